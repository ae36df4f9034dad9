import assert from 'node:assert/strict';
import { impliedVolatility, price, priceMany, solve } from 'freebound';
import { scaleOf } from '../support/pricing.mjs';
import { assertFinite, outcomeOf, witness } from './promise.mjs';

export const put = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};

const bermudan = { ...put, contract: { ...put.contract, exercise: { type: 'bermudan', times: [0.5] } } };

export const nextPriceIsUnharmed = witness(() => priceMany([put, bermudan], { tolerance: 1e-2 }));

/** What a contract is worth at least and at most under any model, as far as its terms alone tell. */
function boundsOf({ contract, market, credit }) {
  const { type, right, strike, maturity, barrier } = contract;
  if (['forward', 'piecewise-linear', 'chooser'].includes(type)) return [-Infinity, Infinity];
  if (barrier || credit || Array.isArray(market.spot)) return [0, Infinity];
  const isAmerican = type === 'vanilla' && contract.exercise === 'american';
  const least = isAmerican ? Math.max((right === 'call' ? 1 : -1) * (market.spot - strike), 0) : 0;
  const growth = (rate = 0) => Math.exp(Math.max(-rate, 0) * maturity) || Infinity;
  const share = market.spot * growth(market.dividendYield) * growth(market.borrowFee);
  if (type === 'digital') return [0, contract.pays === 'asset' ? share : (contract.cash ?? 1) * growth(market.rate)];
  if (type !== 'vanilla') return [0, Infinity];
  if (right === 'put') return [least, strike && strike * growth(market.rate)];
  return [least, share];
}

function checkValuation(valuation, request, { relativeTolerance, greekTolerance }) {
  assertFinite(valuation);
  const { price: value, errorEstimate, converged } = valuation;
  const tolerance = relativeTolerance * scaleOf(request);
  const isConsistent = converged ? errorEstimate <= tolerance : errorEstimate > tolerance || greekTolerance > 0;
  assert.ok(errorEstimate >= 0 && isConsistent, `converged is ${converged}`);
  const [least, most] = boundsOf(request);
  const slack = 2 * Math.max(errorEstimate, tolerance) + 1e-12 * Math.abs(value);
  const isPossible = request.model.type === 'borrow-lend' || (value >= least - slack && value <= most + slack);
  assert.ok(isPossible, `${value} ± ${errorEstimate} is not from ${least} to ${most}`);
}

export const ROUTES = {
  price: (request, options) =>
    outcomeOf(
      () => price(request, options),
      (valuation) => checkValuation(valuation, request, options),
    ),
  priceMany: (request, options) =>
    outcomeOf(
      () => {
        const [before, result, after] = priceMany([bermudan, request, bermudan], options);
        const alone = price(bermudan, options);
        assert.deepEqual([before, after], [alone, alone], 'a neighbour in the book was harmed');
        return result;
      },
      (valuation) => checkValuation(valuation, request, options),
    ),
  solve: (request, options) =>
    outcomeOf(
      () => solve(request, options),
      (solution) => {
        checkValuation(solution.valuation, request, options);
        assertFinite(solution.grid, 'grid');
        for (const read of ['at', 'isExercised', 'exerciseBoundary']) outcomeOf(() => solution[read]({}));
      },
    ),
  impliedVolatility: (request, { relativeTolerance, maxWork }) =>
    outcomeOf(() => {
      const options = { relativeTolerance, maxWork };
      return impliedVolatility(request, 1.01 * price(request, options).price, options);
    }),
};

/** A call by a random route, with little work allowed. */
export function drawCall(random, request) {
  const isFlat = request.model?.type === 'black-scholes' && typeof request.model.volatility === 'number';
  const route = random.pick(['price', 'price', 'priceMany', 'solve', isFlat ? 'impliedVolatility' : 'price']);
  const options = {
    relativeTolerance: random.pick([1e-2, 1e-3, 1e-3, 1e-4, 1e-15]),
    maxWork: random.pick([1, 1e5, 1e6, 1e6]),
    ...(random.chance(0.2) && { greeks: ['vega', 'rho'] }),
    ...(random.chance(0.05) && { greeks: ['yieldRho', 'vanna', 'volga', 'charm'] }),
    ...(random.chance(0.05) && { greekTolerance: 1e-2 }),
  };
  return { route, request, options };
}

export function tryCall({ route, request, options }) {
  nextPriceIsUnharmed();
  const outcome = ROUTES[route](request, options);
  nextPriceIsUnharmed();
  return outcome;
}

// The ways to a request's price that share no code with the package.
//
// A solver is laid out for one request, and can then solve that or a slightly shifted one on the same grids:
//   name, kind
//   solve(request, fineness)   a reading: `at(spot, centre)` is the value at `spot` of the smooth branch through
//                              `centre`, and any `side(spot)` says what is exercised there, or NaN beside a boundary
//   work(fineness)             roughly the node-steps of that
//   accuracy                   for a formula, its error as a share of the scale
//   lengths                    for a model that the package does not list, the distances over which the value bends
import { withSpot } from '../support/pricing.mjs';
import { autocallableSolver } from './autocallable.mjs';
import { averageSolver, numeraireSolver } from './grid/asian.mjs';
import { bondSolver } from './grid/bond.mjs';
import { assetSolvers, pairSolver } from './grid/options.mjs';
import { IDENTITIES } from './identities.mjs';
import { CLOSED_FORM_ACCURACY, closedForm } from './index.mjs';
import { TRIPLE_ACCURACY } from './several-assets.mjs';

function formulaSolver(base) {
  const known = closedForm(base);
  if (known === undefined) return undefined;
  const { contract, market, model } = base;
  const assets = contract.underlying === 'geometric' ? 1 : [market.spot].flat().length;
  const isDoubleIntegral = assets === 3 && !contract.barrier;
  const terms = assets === 2 && model.jumps ? 10 + 3 * model.jumps.intensity * contract.maturity : 1;
  return {
    name: 'closed form',
    kind: 'closed form',
    accuracy: isDoubleIntegral ? 10 * TRIPLE_ACCURACY : CLOSED_FORM_ACCURACY,
    work: () => (isDoubleIntegral ? 2e7 : 1e5 * terms),
    solve: (request) => ({
      at: (spot) => (request === base && spot === market.spot ? known : (closedForm(withSpot(request, spot)) ?? NaN)),
    }),
  };
}

function gridSolvers(request) {
  const { contract, market, model, credit } = request;
  const isLinear = ['black-scholes', 'local-volatility', 'merton', 'kou', 'heston', 'bates', 'svcj'].includes(
    model.type,
  );
  if (model.type === 'marshall-olkin' || market.asset === 'future' || (credit && !isLinear)) return [];
  if (Array.isArray(market.spot))
    return market.spot.length === 2 && model.type === 'black-scholes' && !credit
      ? [pairSolver(request) ?? []].flat()
      : [];
  if (contract.type === 'convertible') return [bondSolver(request)];
  if (contract.type !== 'asian') return assetSolvers(request);
  if (credit || !isLinear) return [];
  const hasCash = market.dividends?.some(({ amount }) => amount > 0);
  if (!contract.exercise && !hasCash && ['black-scholes', 'heston'].includes(model.type))
    return [numeraireSolver(request)];
  return model.v0 === undefined ? [averageSolver(request)] : [];
}

/** A solver for the simpler side of an identity, as one for the other. */
function through(identity, name, solver) {
  function solve(request, fineness) {
    const equal = identity(request, fineness);
    if (!equal) return { at: () => NaN };
    const { spotOf, unitOf } = equal;
    const { at, side } = solver.solve(equal.request, fineness);
    return {
      at(spot, centre = spot) {
        const own = spotOf(spot);
        return unitOf(spot) * at(own, centre === spot ? own : spotOf(centre));
      },
      side: side && ((spot) => side(spotOf(spot))),
    };
  }
  return { ...solver, name: `${name}, by ${solver.name}`, kind: 'identity', solve };
}

/** The solvers for a request whose times are in years, the best first. */
export function witnessesOf(request) {
  if (request.contract.type === 'autocallable') return [autocallableSolver(request) ?? []].flat();
  const formula = formulaSolver(request);
  if (formula) return [formula];
  const reduced = Object.entries(IDENTITIES).flatMap(([name, identity]) => {
    const equal = identity(request, 16);
    return equal ? witnessesOf(equal.request).map((solver) => through(identity, name, solver)) : [];
  });
  return reduced.length > 0 ? reduced : gridSolvers(request).map((solver) => ({ ...solver, kind: 'solver' }));
}

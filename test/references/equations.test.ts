// The accuracy benchmark trusts these formulas, so each is checked by another route, without the pricer.
import { describe, expect, it } from 'vitest';
import { endsOf, equationOf } from '../../bench/accuracy/equation.mjs';
import { equationMenus } from '../../bench/accuracy/families/equations.mjs';
import { createRandom } from '../../bench/accuracy/random.mjs';
import { withSpot } from '../../bench/support/pricing.mjs';
import { BONDS } from '../../bench/truth/equations/diffusions.mjs';
import { FORMULA_ACCURACY, equationValue, equationWitnesses } from '../../bench/truth/equations/index.mjs';
import { jumpExponent, jumpMoments } from '../../bench/truth/equations/levy.mjs';
import { gamma } from '../../bench/truth/equations/special.mjs';
import { payoffOf } from '../../bench/truth/equations/terms.mjs';
import { closedForm } from '../../bench/truth/index.mjs';
import { presentValue } from '../../bench/truth/payoff.mjs';
import { integrate } from '../../bench/truth/quadrature.mjs';
import { aged } from '../../bench/truth/shifts.mjs';

function casesOf(menu: string, count: number) {
  const { draw } = equationMenus.find(({ name }) => name === `equation-${menu}`);
  return Array.from({ length: count }, (_, k) => draw(createRandom(menu, k)).request);
}

const paying = (terms, payoff: object) => ({ ...terms, contract: { maturity: terms.contract.maturity, ...payoff } });

function expectValue(terms, expected: number, scale = terms.scale) {
  expect(Math.abs(equationValue(terms) - expected) / scale, JSON.stringify(terms)).toBeLessThan(FORMULA_ACCURACY);
}

/** The terms of the equation now and at the start, by differences of the truth. They should add up to nothing. */
function termsOfEquation(terms): number[] {
  const [{ solve }] = equationWitnesses(terms);
  const { factors, correlation = 0, discount, cashFlow = 0, maturity } = equationOf(terms);
  const start = factors.map((factor) => factor.start);
  const at = (field) => (typeof field === 'function' ? field(...start, 0) : field);
  const steps = terms.deviations.map((deviation: number) => 5e-4 * deviation);
  function value(moves: number[][] = [], years = 0) {
    const point = start.map((x, i) => moves.reduce((sum, [j, sign]) => sum + (i === j ? sign * steps[i] : 0), x));
    const spot = point.length > 1 ? point : point[0];
    return solve(aged(terms, years)).at(terms.isSwapped ? point.reverse() : spot);
  }
  if (terms.isSwapped) steps.reverse();
  const slope = (i: number, ...moves) => (value([[i, 1], ...moves]) - value([[i, -1], ...moves])) / (2 * steps[i]);
  const bend = (i: number, j: number) => (slope(i, [j, 1]) - slope(i, [j, -1])) / (2 * steps[j]);
  const moment = 1e-5 * maturity;
  return [
    (4 * value([], moment) - 3 * value() - value([], 2 * moment)) / (2 * moment),
    at(cashFlow) - at(discount) * value(),
    ...factors.flatMap((own, i) => [
      at(own.drift) * slope(i),
      ...factors.map(
        (other, j) => ((i === j ? 1 : correlation) * at(own.volatility) * at(other.volatility) * bend(i, j)) / 2,
      ),
    ]),
  ];
}

describe('the truth of an equation', () => {
  it.each([
    ...['cev', 'bachelier', 'bachelier-barrier', 'vasicek', 'cir', 'commodity', 'power'].map((menu) => [menu, 20]),
    ...['digital', 'jumping-coefficient', 'cash-flow', 'steps', 'spread'].map((menu) => [menu, 12]),
    ['heston', 4],
  ] as [string, number][])('satisfies the equation that the solver is given: %s', (menu, count) => {
    for (const terms of casesOf(menu, count)) {
      const parts = termsOfEquation(terms);
      const size = Math.max(...parts.map(Math.abs), (0.01 * terms.scale) / terms.contract.maturity);
      expect(Math.abs(parts.reduce((sum, part) => sum + part)) / size, JSON.stringify(terms)).toBeLessThan(1e-3);
    }
  });

  it.each(['cev', 'bachelier', 'vasicek', 'cir', 'commodity', 'power', 'jumping-coefficient'])(
    'tends to the payoff: %s',
    (menu) => {
      for (const terms of casesOf(menu, 10)) {
        const { contract, market, scale } = terms;
        const brief = { ...terms, contract: { ...contract, maturity: 1e-8 * contract.maturity } };
        expectValue(brief, payoffOf(contract).pays(market.spot), (1e-5 * scale) / FORMULA_ACCURACY);
      }
    },
  );

  it('is the rebate on a barrier', () => {
    for (const terms of casesOf('bachelier-barrier', 20)) {
      const [factor] = equationOf(terms).factors;
      for (const end of endsOf(factor).filter(Number.isFinite))
        expectValue(withSpot(terms, end), (factor.lower ?? factor.upper).value(end, 0));
    }
  });

  it("agrees with a lognormal barrier on the exponential of Bachelier's factor", () => {
    for (const terms of casesOf('bachelier-barrier', 20)) {
      const [{ maturity, barrier }, { spot, rate }, [unit]] = [terms.contract, terms.market, terms.deviations];
      const sides = ['lower', 'upper'].filter((side) => side in barrier);
      const digital = (map: (x: number) => number) => ({
        ...{ type: 'digital', right: 'call', strike: map(spot), maturity },
        barrier: { type: 'out', ...Object.fromEntries(sides.map((side) => [side, map(barrier[side])])) },
      });
      const volatility = terms.model.volatility / unit;
      const expected = closedForm({
        contract: digital((x) => Math.exp((x - spot) / unit)),
        market: { spot: 1, rate, dividendYield: rate - terms.model.drift / unit - volatility ** 2 / 2 },
        model: { type: 'black-scholes', volatility },
      });
      expectValue({ ...terms, contract: digital((x) => x) }, expected!, 1);
    }
  });

  it('keeps the forward under CEV, where some paths are absorbed', () => {
    for (const terms of casesOf('cev', 40)) {
      const { spot, dividendYield = 0 } = terms.market;
      const expected = spot * Math.exp(-dividendYield * terms.contract.maturity);
      expectValue(paying(terms, { type: 'forward', strike: 0 }), expected);
    }
  });

  it.each(['vasicek', 'cir'])('values a later bond as a longer one: %s', (menu) => {
    for (const terms of casesOf(menu, 40)) {
      const later = paying(terms, { type: 'forward', strike: 0, on: BONDS[menu](terms.model, 3) });
      const longer = { ...terms, contract: { type: 'bond', maturity: terms.contract.maturity + 3 } };
      expectValue({ ...later, scale: 0.01 }, equationValue(longer));
    }
  });

  it('keeps the mass where a coefficient jumps, and without a drift the mean', () => {
    for (const terms of casesOf('jumping-coefficient', 30)) {
      const discount = Math.exp(-terms.market.rate * terms.contract.maturity);
      expectValue(paying(terms, { type: 'bond' }), discount, 1);
      if (!terms.model.pull) expectValue(paying(terms, { type: 'forward', strike: terms.market.spot }), 0);
    }
  });

  it.each(['variance-gamma', 'cgmy', 'merton'])(
    'has the transform of the density that the solver is given: %s',
    (menu) => {
      for (const terms of casesOf(menu, 10)) {
        const [{ jumps }, { density }] = [terms.model, equationOf(terms).jumps];
        const size = jumps.C ? 1 / Math.min(jumps.G, jumps.M) : Math.hypot(jumps.mean, jumps.stdDev);
        const { mean, variance } = jumpMoments(jumps);
        const breaks = [-110, -30, -10, -3, -1, 0, 1, 2, 4];
        function total(term: (share: number) => number) {
          const both = (share: number) => term(share) * density(share * size) + term(-share) * density(-share * size);
          return integrate((u) => size * Math.exp(u) * both(Math.exp(u)), breaks, 0.01, 1e-11);
        }
        const [real, imaginary] = jumpExponent(jumps, [0, 1 / size]);
        const sineLessLine = (x: number) => (Math.abs(x) < 1e-3 ? -(x ** 3) / 6 : Math.sin(x) - x);
        const errors = [real + total((x) => 2 * Math.sin(x / 2) ** 2), imaginary - mean / size - total(sineLessLine)];
        expect((Math.hypot(...errors) * size ** 2) / variance, JSON.stringify(jumps)).toBeLessThan(1e-8);
      }
    },
  );

  it.each(['cgmy', 'merton'])(
    'gives a call under additive jumps as an integral of digitals on the exponential: %s',
    (menu) => {
      const terms = casesOf(menu, 24).find(({ model }) => model.kind === 'proportional' && model.volatility > 0);
      const { drift, volatility, jumps } = terms.model;
      const convexity = volatility ** 2 / 2 + jumpExponent(jumps, [1, 0])[0] - jumpMoments(jumps).mean;
      const inLogs = withSpot({ ...terms, model: { ...terms.model, kind: 'additive', drift: drift - convexity } }, 0);
      const call = (own, type: string, strike: number) => equationValue(paying(own, { type, right: 'call', strike }));
      const width = terms.deviations[0] / terms.market.spot;
      const digitals = integrate((k) => call(terms, 'digital', terms.market.spot * Math.exp(k)), [0, width], 1, 1e-10);
      expect(call(inLogs, 'vanilla', 0) - call(inLogs, 'vanilla', width)).toBeCloseTo(digitals, 10);
    },
  );

  const proportional = (menu: string) =>
    casesOf(menu, 24).filter(({ contract, model }) => model.kind === 'proportional' && contract.type !== 'range');

  it("agrees with Merton's series", () => {
    for (const terms of proportional('merton')) {
      const { contract, market, model } = terms;
      const dividendYield = market.rate - model.drift;
      expectValue(
        terms,
        closedForm({ contract, market: { ...market, dividendYield }, model: { ...model, type: 'merton' } })!,
      );
    }
  });

  it('agrees with variance gamma as a normal law on a gamma clock', () => {
    for (const terms of proportional('variance-gamma')) {
      const [{ maturity }, { spot, rate }, { drift, volatility, jumps }] = [terms.contract, terms.market, terms.model];
      const [{ C, G, M }, strike] = [jumps, spot + terms.deviations[0]];
      const [shape, growth] = [C * maturity, 1 / M - 1 / G + 1 / (G * M)];
      if (shape > 100) continue;
      const put = (clock: number) =>
        presentValue([{ from: 0, to: strike, constant: strike, slope: -1 }], spot, {
          discount: Math.exp(-rate * maturity),
          growth: Math.exp(drift * maturity + growth * clock) * (1 - growth) ** shape,
          variance: volatility ** 2 * maturity + (2 * clock) / (G * M),
        });
      const density = (clock: number) => Math.exp((shape - 1) * Math.log(clock) - clock) / gamma(shape);
      const mean = integrate(
        (clock) => (put(clock) - put(0)) * density(clock),
        [0, shape, 3 * shape + 60],
        spot,
        1e-13,
      );
      expectValue(paying(terms, { type: 'vanilla', right: 'put', strike }), put(0) + mean);
    }
  });
});

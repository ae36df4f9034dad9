import { describe, expect, it } from 'vitest';
import { asOneAsset } from '../../bench/truth/index.mjs';
import { price, solve } from '../../src/index';
import { basketOf, exactly, expectWithin, onLattice, requestOf } from '../support';
import { survivalInWedge } from './wedge';

const geometric = (contract, market = {}, model = {}) =>
  basketOf({ contract: { underlying: 'geometric', ...contract }, market: { spot: [100, 100], ...market }, model });

function expectHonest(request, truth, options?) {
  const found = price(request, options);
  expect(found).toMatchObject({ converged: true, diagnostics: { method: 'lattice' } });
  expectWithin(found.price, truth, found.errorEstimate);
  return found;
}

function expectGreeksNear(found, truth, shares) {
  for (const [name, share] of Object.entries<number>(shares)) {
    const [own, exact] = [found, truth].map((each) => [each[name]].flat(2));
    exact.forEach((each, i) => expectWithin(own[i], each, share * Math.max(...exact.map(Math.abs), 1e-3)));
  }
}

describe('with a deviation of 4 and more', () => {
  const wide = (contract, volatility) =>
    basketOf({
      contract: { maturity: 4, ...contract },
      market: { spot: [100, 100], rate: 0 },
      model: { volatility, correlation: 0.5 },
    });

  it('a forward on a basket is worth nothing at the money', () => {
    expectHonest(wide({ type: 'forward', strike: 100, underlying: { weights: [0.5, 0.5] } }, [2, 0.6]), 0);
  });

  it.each([
    [1.75, 87.65108509],
    [3, 99.40322008],
  ])("an exchange option at a volatility of %d has Margrabe's value, and a vega", (volatility, truth) => {
    const request = wide({ right: 'call', strike: 0, underlying: { weights: [1, -1] } }, [volatility, 0.6]);
    const found = expectHonest(onLattice(request), truth, { greeks: ['vega'] });
    expectGreeksNear(found, price(request, { greeks: ['vega'] }), { vega: 0.01 });
  });
});

describe('where the rounding of Fourier steps shows', () => {
  // Nothing pays for early exercise, and the second asset has next to no weight.
  const call = { type: 'vanilla', right: 'call', strike: 100, maturity: 7 };
  const exercise = { type: 'bermudan', times: [3.5, 7] };
  const jumps = { intensity: 0.2, mean: [-0.2, -0.28], stdDev: [0.3, 0.25], correlation: 0.7 };

  it.each([
    [0.9, 2e-3],
    [1.2, 0.1],
  ])("a call on one of two assets at a volatility of %d has Merton's value, vega and rho", (volatility, share) => {
    const options = { greeks: ['vega', 'rho'], tolerance: 0.02 };
    const found = price(
      {
        contract: { ...call, exercise, underlying: { weights: [1, 1e-9] } },
        market: { spot: [100, 100], rate: 0.03, dividendYield: [0, 0.02] },
        model: { type: 'merton', volatility: [volatility, 0.9 * volatility], correlation: -0.85, jumps },
      },
      options,
    );
    const model = { type: 'merton', volatility, jumps: { intensity: 0.2, mean: -0.2, stdDev: 0.3 } };
    const truth = price({ contract: call, market: { spot: 100, rate: 0.03 }, model }, options);
    expect(found.converged).toBe(true);
    expectWithin(found.price, truth.price, found.errorEstimate);
    expectWithin(found.rho, truth.rho, share * truth.rho);
    expectWithin(found.vega[0], truth.vega, share * truth.vega);
  });
});

describe('on the lattice, a geometric mean beside a barrier', () => {
  it.each([
    ['far below', { strike: 110, barrier: { type: 'in', lower: 65 } }],
    ['just below', { right: 'call', barrier: { type: 'out', lower: 99.3 } }],
    ['just above', { barrier: { type: 'in', upper: 100.8, rebate: 2 } }],
    ['to be touched', { type: 'digital', right: 'put', strike: 96.3, cash: 100, exercise: 'american' }],
  ])('%s has the value and the delta of the formula', (_, contract) => {
    const request = geometric(contract);
    expectGreeksNear(expectHonest(onLattice(request), exactly(request)), price(request), { delta: 3e-3, gamma: 0.06 });
  });

  it('is right between the probes of a range', () => {
    const request = geometric({ right: 'call', maturity: 0.1, strike: 90, barrier: { type: 'out', lower: 97 } });
    const solution = solve(onLattice(request));
    expect(solution.valuation.converged).toBe(true);
    for (let first = 94; first < 96; first += 0.07) {
      const spot = [first, 100];
      expectWithin(solution.at({ spot }).price, exactly({ ...request, market: { ...request.market, spot } }), 0.01);
    }
  });

  it('is exercised just short of it', () => {
    const request = geometric({ right: 'call', exercise: 'american', barrier: { type: 'out', upper: 120 } });
    expectHonest(onLattice(request), price(asOneAsset(request)).price, { tolerance: 2e-3 });
  });
});

describe('a barrier on the least or the greatest is survived as a wedge is', () => {
  const noTouch = (underlying, distances, correlation) => {
    const volatility = [0.2, 0.4, 0.3].slice(0, distances.length);
    return {
      contract: {
        type: 'piecewise-linear',
        spots: [1, 2],
        payoffs: [30, 30],
        maturity: 1,
        underlying,
        barrier: { type: 'out', lower: 100 },
      },
      market: {
        spot: volatility.map((each, i) => 100 * Math.exp(each * distances[i])),
        rate: 0,
        dividendYield: volatility.map((each) => -(each ** 2) / 2),
      },
      model: { type: 'black-scholes', volatility, correlation },
    };
  };

  it.each([
    ['min', 0.1, 0.05, 0.8],
    ['min', 0.9, 0.2, -0.6],
    ['max', 0.3, 0.15, 0.4],
    ['max', 0.8, -0.3, -0.2],
  ])('%s, %d and %d deviations away, at a correlation of %d', (underlying, x, y, correlation) => {
    const truth = 30 * survivalInWedge(x, y, correlation, underlying === 'max');
    expectHonest(noTouch(underlying, [x, y], correlation), truth);
  });

  it('on the worst of three', () => {
    const correlation = [
      [1, 0.5, 0],
      [0.5, 1, 0],
      [0, 0, 1],
    ];
    const truth = 30 * survivalInWedge(1.7, 1.3, 0.5, false) * survivalInWedge(1.6, 7, 0, false);
    expectHonest(noTouch('min', [1.7, 1.3, 1.6], correlation), truth);
  });
});

describe('an American on the lattice', () => {
  it.each([0.02, 0.1, 0.3])('has its Greeks %d deviations short of the boundary', (distance) => {
    const atTheMoney = asOneAsset(geometric({ exercise: 'american' }));
    const critical = price(atTheMoney).exerciseBoundary * Math.exp(distance * atTheMoney.model.volatility);
    const request = geometric({ exercise: 'american' }, { spot: [critical, critical] });
    const options = { greeks: ['vega', 'rho'] } as const;
    const truth = price(request, options);
    const found = expectHonest(onLattice(request), truth.price, options);
    expectGreeksNear(found, truth, { delta: 3e-3, gamma: 0.03, vega: 0.03, rho: 0.03 });
  });

  it('sees a layer far thinner than a cell, where drift leads', () => {
    const request = geometric(
      { maturity: 4.3, exercise: 'american' },
      { rate: 0.309 },
      { volatility: [0.0931, 0.132], correlation: -1 },
    );
    expectHonest(onLattice(request), 0.02286415);
  });

  it('on three assets is its payoff, without doubt, where it is exercised at once', () => {
    const contract = { strike: 150, exercise: 'american', underlying: { weights: [0.3, 0.3, 0.4] } };
    const found = expectHonest(
      basketOf({ contract, market: { spot: [100, 100, 100] }, model: { volatility: 0.25 } }),
      50,
    );
    expect(found.errorEstimate).toBeLessThan(1e-3);
  });
});

describe('what is one asset is priced as one', () => {
  const market = { spot: [100, 95], dividendYield: [0.06, 0.02] };
  const greeks = ['vega', 'rho', 'yieldRho'] as const;

  it.each([
    ['a geometric mean', geometric({ exercise: 'american' }, market)],
    [
      'an exchange',
      basketOf({
        contract: { right: 'call', strike: 0, exercise: 'american', underlying: { weights: [-2, 2.5] } },
        market,
      }),
    ],
    [
      'an exchange of futures',
      basketOf({ contract: { strike: 0, underlying: { weights: [1, -1] } }, market: { asset: 'future' } }),
    ],
  ])('%s, with the Greeks of the lattice', (_, request) => {
    const found = price(request, { greeks, greekTolerance: 1e-3 });
    const lattice = price(onLattice(request), { greeks, tolerance: 5e-4 });
    expect(found.converged).toBe(true);
    expect(found.diagnostics.nodes.length).toBeLessThan(2);
    expectWithin(found.price, lattice.price, 1e-3);
    expectGreeksNear(found, lattice, { delta: 1e-3, gamma: 5e-3, theta: 5e-3, vega: 5e-3, rho: 5e-3, yieldRho: 5e-3 });
    expect(found.greekErrors?.gamma).toHaveLength(2);
  });

  it('over ranges too', () => {
    const contract = { right: 'call', strike: 0, underlying: { weights: [1, -1] } };
    const { price: found, delta } = solve(basketOf({ contract })).at({ spot: [109, 87] });
    const volatility = Math.sqrt(0.04 + 0.09 - 0.12 * 0.4);
    const truth = exactly(
      requestOf({ contract: { right: 'call', strike: 87 }, market: { spot: 109, rate: 0 }, model: { volatility } }),
    );
    expectWithin(found, truth, 1e-3);
    expectWithin(109 * delta[0] + 87 * delta[1], truth, 1e-3);
  });
});

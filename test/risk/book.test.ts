import { describe, expect, it } from 'vitest';
import { PricingError } from '../../src/index';
import { revalue } from '../../src/risk/index';
import { american, blackScholes, DIVIDENDS, request, revalueOne, vanilla } from './support';

const heston = { type: 'heston', v0: 0.04, kappa: 2, theta: 0.04, volOfVol: 0.4, correlation: -0.6 };

describe('a book', () => {
  it('that is hedged by parity changes with nothing but the rate', () => {
    const positions = [
      { request: request(vanilla('call')), quantity: 10 },
      { request: request(vanilla('put')), quantity: -10 },
      { spot: 100, quantity: -10 },
    ];
    const { base, change, total } = revalue(positions, [
      { spotReturn: -0.3, volatilityShift: 0.1 },
      { rateShift: 0.01 },
    ]);
    expect([base[2], change[2], change[5]]).toEqual([-1000, 300, 0]);
    expect(total[0]).toBeCloseTo(0, 10);
    expect(total[1]).toBeCloseTo(1000 * (Math.exp(-0.05) - Math.exp(-0.06)), 10);
  });

  it('may be empty, and so may the scenarios', () => {
    expect([...revalue([], [{}]).total]).toEqual([0]);
    expect(revalueOne(request(vanilla('call')), []).base[0]).toBeCloseTo(10.4505836, 6);
  });

  it('loses nothing else to a bad position', () => {
    const good = { request: request(american), quantity: 1 };
    const bad = [
      { request: { ...request(american, {}, blackScholes(20)), id: 'p' }, quantity: 1 },
      { request: request(american) },
      { spot: -1, quantity: 1, id: 'shares' },
      { ...request(american), quantity: 1 },
      null,
    ];
    const { base, change, total, errorEstimate, errors } = revalue([good, ...bad], [{ spotReturn: 0.1 }]);
    expect(errors.map(({ position, scenario, error }) => [position, scenario, error.path, error.id])).toEqual([
      [1, undefined, 'model.volatility', 'p'],
      [2, undefined, 'positions[2].quantity', undefined],
      [3, undefined, 'positions[3].spot', 'shares'],
      [4, undefined, 'positions[4].contract', undefined],
      [5, undefined, 'positions[5]', undefined],
    ]);
    expect(change[0]).toBe(revalue([good], [{ spotReturn: 0.1 }]).change[0]);
    expect([base[1], change[1], total[0], errorEstimate[0]]).toEqual([NaN, NaN, NaN, NaN]);
  });

  it('loses nothing else to a scenario that one position cannot take', () => {
    const escrowed = request(american, { dividends: DIVIDENDS, dividendModel: 'escrowed' }, blackScholes(1));
    const scenarios = [
      { spotReturn: -0.99 },
      { spotReturn: -1 },
      { rateShift: 0.99 },
      { volatilityShift: 9.5 },
      { spotReturn: -0.1 },
    ];
    const { change, total, errors } = revalue(
      [
        { request: escrowed, quantity: 1 },
        { spot: 100, quantity: 1 },
      ],
      scenarios,
    );
    expect(errors.map(({ scenario, error }) => [scenario, error.path])).toEqual([
      [0, 'market.dividends'],
      [1, 'market.spot'],
      [2, 'market.rate'],
      [3, 'model.volatility'],
    ]);
    expect([...total].map(Number.isNaN)).toEqual([true, true, true, true, false]);
    expect(change[3]).toBe(-100);
  });
});

describe('bad arguments', () => {
  const many = (length) => Array(length).fill({});
  it.each([
    [[{}, []], 'positions'],
    [[[], { spotReturn: 0.1 }], 'scenarios'],
    [[[], [{}, { spotReturn: -10 }]], 'scenarios[1].spotReturn'],
    [[[], [{ spot: 0.1 }]], 'scenarios[0].spot'],
    [[[], [{ days: -1 }]], 'scenarios[0].days'],
    [[[], [{ volatilityShift: NaN }]], 'scenarios[0].volatilityShift'],
    [[[], [{ rateShift: 0.01, window: { min: 2, max: 1 } }]], 'scenarios[0].window.min'],
    [[[], [{ days: 1, window: { min: 0, max: 1 } }]], 'scenarios[0].window'],
    [[[], [], { greeks: ['vega'] }], 'options.greeks'],
    [[[], [], { greekTolerance: 0.01 }], 'options.greekTolerance'],
    [[[], [], { tolerance: 1, relativeTolerance: 1 }], 'options.relativeTolerance'],
    [[many(1e4), many(1e4)], 'scenarios'],
  ])('are refused by name: %#', (args, path) => {
    expect(() => revalue(...args)).toThrow(PricingError);
    expect(() => revalue(...args)).toThrow(expect.objectContaining({ path }));
  });
});

describe('limits on work and time', () => {
  const scenarios = [{ spotReturn: -0.1 }, { volatilityShift: 0.1 }];

  it('leave a rough result whose estimate holds', () => {
    const held = request(american, {}, heston);
    const good = revalueOne(held, scenarios, { tolerance: 1e-2 });
    const rough = revalueOne(held, scenarios, { tolerance: 1e-6, maxWork: 1e5 });
    expect(rough.converged).toBe(false);
    for (const k of [0, 1])
      expect(Math.abs(rough.total[k] - good.total[k])).toBeLessThan(rough.errorEstimate[k] + good.errorEstimate[k]);
  });

  it('end a position that would take for ever', () => {
    const options = { tolerance: 1e-10, maxWork: 1e15, timeLimit: 200 };
    const { converged, errors } = revalueOne(request(american, {}, heston), scenarios, options);
    expect(!converged || errors.length > 0).toBe(true);
    for (const { error } of errors) expect(error.path).toBe('options.timeLimit');
  });
});

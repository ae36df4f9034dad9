import { describe, expect, it } from 'vitest';
import { type Point, solve } from '../../src/index';
import { errorOf } from '../request/helpers';
import { exactly, expectWithin, onGrid, requestOf } from '../support';

const TOLERANCE = 1e-4;
const spotRange = { min: 70, max: 130 };
const SPOTS = [70, 81.3, 99.99, 100, 117.7, 130];
const american = requestOf({ contract: { exercise: 'american' } });

describe('Solution.at', () => {
  it('meets the tolerance over the spots and times asked for, on both sides of a dividend', () => {
    const seenFrom = (spot: number, time: number) =>
      requestOf({ contract: { maturity: 1 - time }, market: { spot, dividends: [{ time: 0.25 - time, amount: 4 }] } });
    const solution = solve(seenFrom(100, 0), { tolerance: TOLERANCE, spotRange, timeRange: { min: 0, max: 0.5 } });
    expect(solution.valuation.converged).toBe(true);
    for (const time of [0, 0.013, 0.2499, 0.25, 0.377, 0.5]) {
      for (const spot of SPOTS)
        expectWithin(solution.at({ spot, time }).price, exactly(seenFrom(spot, time)), TOLERANCE);
    }
  });

  it('gives what a new solve would for an American put', () => {
    const solution = solve(american, { tolerance: TOLERANCE, spotRange, timeRange: { min: 0.3, max: 0.4 } });
    for (const spot of [70, 88, 117.7]) {
      const later = requestOf({ contract: { exercise: 'american', maturity: 0.67 }, market: { spot } });
      const [actual, expected] = [solution.at({ spot, time: 0.33 }), onGrid(later, { tolerance: 1e-5 })];
      expectWithin(actual.price, expected.price, TOLERANCE);
      for (const greek of ['delta', 'gamma', 'theta'] as const) {
        expectWithin(actual[greek], expected[greek], 2e-3 * Math.abs(expected[greek]));
      }
    }
  });

  it("defaults to the request's spot and now, even outside the ranges", () => {
    const solution = solve(requestOf(), { spotRange: { min: 120, max: 130 }, timeRange: { min: 0.2, max: 0.3 } });
    expect(solution.valuation).toMatchObject(solution.at({}));
    expectWithin(solution.at({}).price, exactly(requestOf()), 1e-3);
  });

  it('gives the rebate or the plain contract beyond a barrier', () => {
    const beyond = (type: string) =>
      solve(requestOf({ contract: { barrier: { type, lower: 95, rebate: 2 } } }), { tolerance: TOLERANCE }).at({
        spot: 92,
      });
    expect(beyond('out')).toEqual({ price: 2, delta: 0, gamma: 0, theta: 0 });
    expectWithin(beyond('in').price, exactly(requestOf({ market: { spot: 92 } })), TOLERANCE);
  });

  it('covers a tenth either side of the spot by default, rounding included', () => {
    const solution = solve(requestOf());
    for (const spot of [90, 110, 110 + 1e-12]) {
      expectWithin(solution.at({ spot }).price, exactly(requestOf({ market: { spot } })), 1e-3);
    }
  });

  it.each<[object, string]>([
    [{ spot: 89.9 }, 'point.spot'],
    [{ spot: 110.1 }, 'point.spot'],
    [{ spot: NaN }, 'point.spot'],
    [{ spot: '100' }, 'point.spot'],
    [{ time: 0.01 }, 'point.time'],
    [{ spto: 100 }, 'point.spto'],
  ])('refuses %o, as does isExercised', (point, path) => {
    const solution = solve(american);
    for (const read of [solution.at, solution.isExercised]) {
      expect(errorOf(() => read(point as Point))).toMatchObject({ code: 'invalid-input', path });
    }
  });
});

describe('solve', () => {
  it('refuses a timeRange past maturity', () => {
    const error = errorOf(() => solve(requestOf({ id: 'late' }), { timeRange: { min: 0, max: 1.01 } }));
    expect(error).toMatchObject({ code: 'invalid-input', path: 'options.timeRange.max', id: 'late' });
  });

  it("does not claim to converge up to a digital's maturity", () => {
    const digital = requestOf({ contract: { type: 'digital', right: 'call', strike: 100 } });
    const convergesUpTo = (max: number) =>
      solve(digital, { tolerance: 1e-3, timeRange: { min: 0, max }, maxWork: 1e6 }).valuation.converged;
    expect([convergesUpTo(0.5), convergesUpTo(1)]).toEqual([true, false]);
  });
});

describe('the exercise region', () => {
  it('of a put lies below a boundary that rises to the strike', () => {
    const solution = solve(american, { tolerance: TOLERANCE, spotRange, timeRange: { min: 0, max: 0.8 } });
    const history = solution.exerciseBoundary();
    expect([history[0].time, history.at(-1)?.time]).toEqual([0, 1]);
    // The history comes from a solve of its own.
    expectWithin(history[0].spots[0], solution.valuation.exerciseBoundary!, 0.01);
    expectWithin(history.at(-1)?.spots[0], 100, 1e-9);
    history.forEach(({ time, spots }, k) => {
      expect(spots).toHaveLength(1);
      if (k > 0) expect(time).toBeGreaterThan(history[k - 1].time);
      if (k > 0) expect(spots[0]).toBeGreaterThanOrEqual(history[k - 1].spots[0]);
      if (time > 0.8) return;
      expect([0.995, 1.005].map((ratio) => solution.isExercised({ spot: ratio * spots[0], time }))).toEqual([
        true,
        false,
      ]);
    });
  });

  it('meets the value smoothly, with the gamma that the equation gives', () => {
    const solution = solve(american, { tolerance: 1e-5, spotRange });
    const boundary = solution.valuation.exerciseBoundary!;
    const { delta, gamma } = solution.at({ spot: 1.001 * boundary });
    const expectedGamma = (2 * 0.05 * 100) / (0.2 * boundary) ** 2;
    expectWithin(gamma, expectedGamma, 0.01 * expectedGamma);
    expectWithin(delta, -1 + 0.001 * boundary * expectedGamma, 5e-4);
  });

  it('of a put has two boundaries when the yield is below a negative rate', () => {
    const market = { rate: -0.01, dividendYield: -0.06 };
    const request = requestOf({ contract: { exercise: 'american' }, market, model: { volatility: 0.1 } });
    const solution = solve(request, { spotRange: { min: 10, max: 110 } });
    const { spots } = solution.exerciseBoundary()[0];
    expect(spots).toHaveLength(2);
    expect(spots[0]).toBeGreaterThan(100 / 6);
    const points = [0.98 * spots[0], 1.02 * spots[0], 0.98 * spots[1], 1.02 * spots[1]];
    expect(points.map((spot) => solution.isExercised({ spot }))).toEqual([false, true, true, false]);
  });

  it('of a Bermudan is there on its dates only', () => {
    const bermudan = requestOf({ contract: { exercise: { type: 'bermudan', times: [0.5] } } });
    const solution = solve(bermudan, { tolerance: 1e-2, spotRange, timeRange: { min: 0, max: 0.6 } });
    expect([0, 0.49, 0.5, 0.51].map((time) => solution.isExercised({ spot: 75, time }))).toEqual([
      false,
      false,
      true,
      false,
    ]);
    const [spot] = solution.exerciseBoundary().find(({ time }) => time === 0.5)!.spots;
    expectWithin(exactly(requestOf({ contract: { maturity: 0.5 }, market: { spot } })), 100 - spot, 1e-2);
  });

  it('of a European is empty', () => {
    const solution = solve(requestOf(), { spotRange });
    expect([solution.exerciseBoundary(), solution.isExercised({ spot: 70 })]).toEqual([[], false]);
  });

  it("is the caller's to change", () => {
    const solution = solve(american);
    const before = structuredClone(solution.exerciseBoundary());
    solution.exerciseBoundary()[0].spots.pop();
    expect(solution.exerciseBoundary()).toEqual(before);
  });
});

describe('Solution.grid', () => {
  it("holds today's values at increasing spots, even after other solves", () => {
    const solution = solve(requestOf(), { tolerance: TOLERANCE, spotRange });
    solve(american, { tolerance: 1e-5 });
    const { axes, values } = solution.grid;
    const [{ nodes }] = axes;
    expect(axes).toMatchObject([{ name: 'spot' }]);
    expect(values).toHaveLength(nodes.length);
    expect(nodes.every((spot, i) => spot > (nodes[i - 1] ?? 0) && Number.isFinite(values[i]))).toBe(true);
    const covered = [...nodes.entries()].filter(([, spot]) => spot >= 70 && spot <= 130);
    expect(covered.length).toBeGreaterThan(10);
    for (const [i, spot] of covered) expectWithin(values[i], exactly(requestOf({ market: { spot } })), TOLERANCE);
  });
});

it.each([0.2, 0.6])(
  'finds no early exercise of a Bermudan call without dividends, at a volatility of %f',
  (volatility) => {
    const slices = solve({
      contract: {
        type: 'vanilla',
        right: 'call',
        strike: 100,
        maturity: 1,
        exercise: { type: 'bermudan', times: [0.25, 0.5] },
      },
      market: { spot: 100, rate: 0.05 },
      model: { type: 'black-scholes', volatility },
    }).exerciseBoundary();
    expect(slices.filter(({ spots }) => spots.length)).toEqual([{ time: 1, spots: [100] }]);
  },
);

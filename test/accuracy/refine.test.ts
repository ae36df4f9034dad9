import { describe, expect, it } from 'vitest';
import { type Approximation, Extrapolation } from '../../src/accuracy/extrapolation';
import { type Refinable, refine } from '../../src/accuracy/refine';
import { type Job, runTask } from '../../src/accuracy/task';
import { LocalValues } from '../../src/numerics/samples';
import { errorOf } from '../request/helpers';
import { expectWithin } from '../support';

type Level = Approximation & Job & { index: number };
type ErrorLaw = (cell: number, spot: number) => number;

const EXACT = 5;
const smooth: ErrorLaw = (h) => h ** 2 + h ** 4;

function readingOf(approximation: Approximation): LocalValues {
  const local = new LocalValues();
  approximation.read(0, 0, local);
  return local;
}

/** Refines a sequence whose level k costs 4^k and errs by `law` of the cell 2^-k. */
function refineLevels(law: ErrorLaw, tolerance: number, maxWork = 1e15, changes: Partial<Refinable<Level>> = {}) {
  const solved: number[] = [];
  const runner = (jobs: Level[]) => void solved.push(...jobs.map(({ index }) => index));
  const refinable: Refinable<Level> = {
    work: (index) => 4 ** index,
    level: (index) => ({ index, runner, read: (spot, _, out) => void (out.value = EXACT + law(2 ** -index, spot)) }),
    probes: () => ({ spots: [0, 1], times: [0] }),
    irregularShare: 0,
    errorFloor: 0,
    size: 10,
    ...changes,
  };
  const { best, errorEstimate } = runTask(refine(refinable, { tolerance, maxWork, bumps: [] }));
  return { solved, errorEstimate, error: Math.abs(readingOf(best).value - EXACT) };
}

describe('refine', () => {
  it('removes an error of second order with three levels', () => {
    expect(refineLevels((h) => 3 * h * h, 1e-12)).toEqual({ solved: [0, 1, 2], errorEstimate: 0, error: 0 });
  });

  it.each<[string, ErrorLaw]>([
    ['orders 2 and 4', smooth],
    ['orders 2 and 3', (h) => h ** 2 - 0.5 * h ** 3],
    ['order 1.5', (h) => h ** 1.5],
    ['order 1', (h) => h],
    ['order 0.5', (h) => 0.01 * h ** 0.5],
  ])('meets the tolerance, with an estimate that bounds an error of %s', (_, law) => {
    for (const tolerance of [1e-2, 1e-3, 1e-4]) {
      const { error, errorEstimate } = refineLevels(law, tolerance);
      expect(error).toBeLessThanOrEqual(errorEstimate);
      expect(errorEstimate).toBeLessThanOrEqual(tolerance);
    }
  });

  it('solves each level once, and no more than it needs', () => {
    // The extrapolation errs by -4 h^4 and changes by 60 h^4, which is below 1e-4 from h = 1/32 on.
    expect(refineLevels(smooth, 1e-4).solved).toEqual([0, 1, 2, 3, 4, 5]);
  });

  it('is not fooled by levels that agree at one probe', () => {
    expect(refineLevels((h, spot) => spot * smooth(h, spot), 1e-4).solved).toHaveLength(6);
  });

  it('counts the irregular share of the last difference, and the error floor', () => {
    const { errorEstimate } = refineLevels((h) => h * h, 1, 1e15, { irregularShare: 0.25, errorFloor: 0.5 });
    expectWithin(errorEstimate, 0.25 * (1 / 4 - 1 / 16) + 0.5, 1e-15);
  });

  it('gives up on a tolerance below the error that all levels share', () => {
    const { solved, errorEstimate } = refineLevels(smooth, 1e-12, 1e15, { errorFloor: 1e-4 });
    expect(solved).toHaveLength(6);
    expect(errorEstimate).toBeGreaterThanOrEqual(1e-4);
  });

  it('stops before the level that would exceed maxWork', () => {
    expect(refineLevels(smooth, 1e-12, 1 + 4 + 16 + 64).solved).toEqual([0, 1, 2, 3]);
    const { solved, error, errorEstimate } = refineLevels(smooth, 1e-12, 1 + 4 + 16 + 63);
    expect(solved).toEqual([0, 1, 2]);
    expect(errorEstimate).toBeGreaterThanOrEqual(error);
    expect(errorEstimate, 'below the error of the level before').toBeLessThan(smooth(1 / 2));
  });

  it('vouches for nothing with fewer than three levels', () => {
    const { solved, error, errorEstimate } = refineLevels(smooth, 1e-3, 5);
    expect([solved, error]).toEqual([[0, 1], smooth(0.5, 0)]);
    expect(errorEstimate).toBeGreaterThanOrEqual(10);
  });

  it('refuses a refinement whose first level is out of reach', () => {
    const error = errorOf(() => refineLevels(smooth, 1e-3, 1e15, { work: () => Infinity }));
    expect(error).toMatchObject({ code: 'limit-exceeded', path: 'options.maxWork' });
  });
});

it('extrapolates the value and its derivatives, but not across the exercise boundary', () => {
  const level = (size: number, region: number): Approximation => ({
    read: (_spot, _time, out) => void Object.assign(out, { value: size, slope: 2 * size, curvature: 3 * size, region }),
  });
  const from = (coarse: Approximation) => readingOf(new Extrapolation(level(2, 0), coarse));
  expect(from(level(5, 0))).toMatchObject({ value: 1, slope: 2, curvature: 3 });
  expect(from(level(5, 1))).toMatchObject({ value: 2, slope: 4, curvature: 6 });
});

// Which of an equation's functions to scan along a factor, at which places of the other and at which times.
import { coefficientsOf, terminalOf, type Terms } from '../terms';
import type { PointFunction, UserFunction } from '../user-function';
import type { Condition } from './walk';

const MOST_DATES = 64;

export interface ScanSetting {
  /** Places of the other factor, its start first: a few for coefficients, and for what is paid ever closer ones. */
  lines: readonly Condition[];
  raster: (closeness: number) => readonly Condition[];
  /** The places of both factors on the first raster. */
  grid: () => readonly Float64Array[];
  times: readonly number[];
  /** How far each factor moves. */
  scales: readonly number[];
  /** The tolerance, if one is given. */
  negligible: number;
}

export interface Target {
  of: PointFunction;
  linesAt: ScanSetting['raster'];
  times: readonly number[];
  /** Its changes are judged against at least this size. */
  leastSize: number;
  /** What turns its values into cash, if it is paid. */
  toCash?: number;
  isCoefficient?: boolean;
  /** For a barrier's value where jumps land: the side on which they do. */
  beyond?: number;
}

/** Whether a function changes with exactly one of two factors, on a grid. A few lines then show all of it. */
function followsOneFactor(of: PointFunction, time: number, [xs, ys]: readonly Float64Array[]): boolean {
  const [first, line] = [xs.slice(), xs.slice()];
  of.along(0, first, ys[0], time);
  let [takesX, takesY] = [false, false];
  for (const y of ys) {
    line.set(xs);
    of.along(0, line, y, time);
    for (let i = 0; i < line.length; i++) {
      takesX ||= line[i] !== line[0];
      takesY ||= line[i] !== first[i];
    }
  }
  return takesX !== takesY;
}

/** The first is the value at maturity. */
export function targetsOf(terms: Terms, k: number, { lines, raster, grid, times, scales }: ScanSetting): Target[] {
  const { maturity, factors, exercise, payoff, cashFlow, discount, correlation, jumps } = terms;
  const linesFor = (of: PointFunction, when: readonly number[]): Target['linesAt'] =>
    of.takesSecond && when.length === 1 && followsOneFactor(of, when[0], grid()) ? () => lines : raster;
  const final = terminalOf(terms);
  const terminal = { of: final, linesAt: linesFor(final, [maturity]), times: [maturity], leastSize: 0, toCash: 1 };
  const targets: Target[] = [terminal];
  const add = (of: UserFunction, own: Partial<Target>): void => {
    if (of.isConstant) return;
    const when = own.times ?? (of.isTimed ? times : [0]);
    targets.push({ ...terminal, of, times: when, linesAt: own.linesAt ?? linesFor(of, when), ...own });
  };
  for (const own of coefficientsOf(terms)) {
    const drifting = factors.findIndex(({ drift }) => drift === own);
    const leastSize =
      drifting >= 0 ? scales[drifting] / maturity : own === discount ? 1 / maturity : +(own === correlation);
    const scope = own === cashFlow ? { toCash: maturity } : { toCash: undefined, linesAt: () => lines };
    add(own, { ...scope, leastSize, isCoefficient: true });
  }
  if (exercise?.times && exercise.value.isTimed && exercise.times.length <= MOST_DATES)
    for (const time of exercise.times) add(exercise.value, { times: [time] });
  else if (exercise && (exercise.value !== payoff || payoff.isTimed)) add(exercise.value, {});
  for (const end of factors.length > 1 ? factors[1 - k].ends : [])
    if (end?.value) add(end.value, { linesAt: () => [{ at: end.at, action: 0 }] });
  if (jumps) factors[k].ends.forEach((end, beyond) => end?.value && add(end.value, { beyond }));
  return targets;
}

// A table of one request's price on ever finer grids.
import { DEFAULT_MAX_WORK } from '../accuracy/refine';
import { PricingError } from '../errors/pricing-error';
import { timed, unlessLate } from '../errors/time-limit';
import { price } from '../pricing/price';
import type { Valuation } from '../pricing/results';
import { invalid } from '../request/invalid';
import type { Method, Options } from '../request/options';
import type { PricingRequest, Spots } from '../request/public-types';
import { readWithOneTolerance } from '../request/read-options';
import { common, quote } from '../request/schema/options';
import { fields, optional } from '../request/shapes/fields';
import { wholeNumber } from '../request/shapes/settings';
import { read } from '../request/shapes/shape';
import type { Solver } from '../solver/method';
import { commonOptions } from '../solver/options/builder-options';
import type { GridSize, LevelSize } from '../solver/scheme';
import { FIXED_LEVEL, levelSizes } from './common/method-of';
import type { Sizing, Studied } from './common/study';

/** The tolerances set only what all levels share: where the domain is cut, and where iterations stop. */
export interface ConvergenceOptions extends Pick<Options, 'tolerance' | 'relativeTolerance'> {
  /** The count of rows. Default: five, or as many as `maxWork` allows. */
  levels?: number;
  /** The first level's. Default: the method's own `grid`, or else the one at which it starts to refine. */
  grid?: GridSize;
  /** The true price, for `error` and `order`. */
  reference?: number;
  /** For all levels together. Default: that of `price`, or ten times as much if `levels` is given. */
  maxWork?: number;
  /** Milliseconds for the whole table, which then ends with the last row that was finished. Default: none. */
  timeLimit?: number;
}

/** One grid's own results, not extrapolated. A figure that needs earlier rows, or would divide by zero, is absent. */
export interface ConvergenceRow<Spot extends Spots = number>
  extends GridSize, Pick<Valuation<Spot>, 'price' | 'delta' | 'gamma'> {
  /** The price less the one before. */
  change?: number;
  /** The change before over this one: 4 for second order. */
  ratio?: number;
  /** The price less the `reference`. */
  error?: number;
  /** The base-2 logarithm of the size of the error before over this one's. */
  order?: number;
  /** As `diagnostics.iterations`: the sum over all steps. */
  iterations: number;
  milliseconds: number;
}

const USUAL_LEVELS = 5;
const MOST_LEVELS = 30;
const WORK_FOR_GIVEN_LEVELS = 10 * DEFAULT_MAX_WORK;

const optionsShape = fields<ConvergenceOptions>({
  levels: optional(wholeNumber(1, MOST_LEVELS)),
  grid: commonOptions(1, 3).grid,
  reference: optional(quote),
  tolerance: common.tolerance,
  relativeTolerance: common.relativeTolerance,
  maxWork: common.maxWork,
  timeLimit: common.timeLimit,
});

/**
 * Prices a request by a recipe or a builder's method on one grid after another, each a level finer.
 * @throws {PricingError} as `price` does. Levels beyond `maxWork` are refused before any is solved.
 */
export function convergence<Spot extends Spots>(
  request: PricingRequest<Spot>,
  method: Method,
  options?: ConvergenceOptions,
): ConvergenceRow<Spot>[] {
  return [...convergenceRows(request, method, options)];
}

/** The same, a row at a time. */
export function* convergenceRows<Spot extends Spots>(
  request: PricingRequest<Spot>,
  method: Method,
  input?: ConvergenceOptions,
): Generator<ConvergenceRow<Spot>> {
  const solver = read(common.method, method, 'method');
  const options = readWithOneTolerance(optionsShape, input);
  const { tolerance, relativeTolerance, reference, levels } = options;
  const { maxWork = levels ? WORK_FOR_GIVEN_LEVELS : DEFAULT_MAX_WORK } = options;
  // Only the scheme knows its grids, and only once it has seen the problem: so the first solve lists them.
  let sizes: LevelSize[] = [];
  const end = performance.now() + (options.timeLimit ?? Infinity);
  let before: ConvergenceRow<Spot> | undefined;
  for (let level = 0; level === 0 || level < sizes.length; level++) {
    const studied = withStudy(solver, (sizing, own) => {
      if (sizes.length === 0) sizes = sizesOf(sizing, options.grid ?? own ?? sizing.coarsest, levels, maxWork);
      return sizes[level];
    });
    const start = performance.now();
    const solve = (): Valuation<Spot> => price(request, { method: studied, tolerance, relativeTolerance, maxWork });
    let valuation: Valuation<Spot> | undefined;
    try {
      valuation = timed(options.timeLimit, () => (level > 0 ? unlessLate(solve, end) : solve()));
    } catch (error) {
      if (level > 0 && error instanceof PricingError)
        error.message += ` This is level ${level + 1}, with ${describe(sizes[level])}. Those before it were solved.`;
      throw error;
    }
    if (!valuation) return;
    const milliseconds = performance.now() - start;
    if (sizes.length === 0) throw invalid('method', 'solves on no grid. Use a recipe or a builder.');
    const { cells, steps } = sizes[level];
    const { delta, gamma, diagnostics } = valuation;
    yield (before = {
      cells: [...cells],
      steps,
      price: valuation.price,
      delta,
      gamma,
      ...compared(valuation.price, before, reference),
      iterations: diagnostics.iterations,
      milliseconds,
    });
  }
}

function withStudy(solver: Solver, study: Studied['study']): Solver {
  const solves = Object.entries(solver).filter(([key]) => key.startsWith('solve')) as [
    string,
    (problem: unknown, goal: Studied) => unknown,
  ][];
  const studied = solves.map(([key, solve]): [string, typeof solve] => [
    key,
    (problem, goal) => solve(problem, { ...goal, study }),
  ]);
  return { name: solver.name, ...Object.fromEntries(studied) };
}

const describe = ({ cells, steps }: GridSize): string => `${cells.join(' x ')} cells and ${steps} steps`;

function sizesOf(sizing: Sizing, first: GridSize, levels: number | undefined, maxWork: number): LevelSize[] {
  const axes = sizing.coarsest.cells.length;
  if (first.cells.length !== axes)
    throw invalid('options.grid.cells', `must have a count for each axis, of which this request has ${axes}.`);
  const sizeAt = levelSizes(sizing, first);
  const sizes: LevelSize[] = [];
  for (let work = 0; sizes.length < (levels ?? USUAL_LEVELS);) {
    const size = sizeAt(FIXED_LEVEL + sizes.length);
    if ((work += sizing.work(size)) <= maxWork) sizes.push(size);
    else if (levels === undefined && sizes.length > 0) break;
    else {
      const cause = work < Infinity ? `brings the work to ${work.toPrecision(2)} node-steps` : 'needs too much memory';
      const less = sizes.length > 0 ? `Ask for no more levels than ${sizes.length}` : 'Start on a coarser grid';
      const advice = work < Infinity ? `${less}, or raise maxWork.` : `${less}.`;
      const message = `Level ${sizes.length + 1}, with ${describe(size)}, ${cause}. ${advice}`;
      throw new PricingError('limit-exceeded', message, 'options.maxWork');
    }
  }
  return sizes;
}

type Comparisons = Pick<ConvergenceRow, 'change' | 'ratio' | 'error' | 'order'>;

function compared(value: number, before?: Comparisons & { price: number }, reference = NaN): Comparisons {
  const change = value - (before?.price ?? NaN);
  const error = value - reference;
  const ratio = (before?.change ?? NaN) / change;
  const order = Math.log2(Math.abs((before?.error ?? NaN) / error));
  const figures = Object.entries({ change, ratio, error, order });
  return Object.fromEntries(figures.filter(([, figure]) => Number.isFinite(figure)));
}

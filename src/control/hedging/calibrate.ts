import { PricingError } from '../../errors/pricing-error';
import { timed } from '../../errors/time-limit';
import { type ControlArena, controlKernels } from '../../wasm/control';
import { common } from '../../request/schema/options';
import { wholeNumber } from '../../request/shapes/settings';
import type { Vector } from '../../numerics/matrices';
import { between } from '../../request/schema/quantities';
import { fields, optional } from '../../request/shapes/fields';
import { read } from '../../request/shapes/shape';
import { onProgress } from '../../request/progress';
import { Random } from '../random';
import { fitted, meanSquare, type PairErrors } from './best-fit';
import { dupirePricer } from './dupire';
import { sample } from './metropolis';
import { type Quotes, readQuotes } from './quotes';
import { SplineSurface } from './spline-surface';
import type { Calibration, CalibrationOptions, CalibrationProblem } from './types';

/** The fineness of the accurate solve that corrects the quick one. */
const FINENESS = 8;
/** Of the quotes against the prior, round by round. The later rounds are only for a fit that is still poor. */
const WEIGHTS = [1, 1, 3, 10, 10];
const LEAST_ROUNDS = 2;
const GOOD_MEAN_SQUARE = 0.5;

const optionsShape = fields<CalibrationOptions>({
  confidence: optional(between('a share', 0.01, 0.999, 'Write 0.95 for 95%.')),
  priorDeviation: optional(between('a deviation of the logarithm of the volatility', 0.01, 2)),
  knots: optional(
    fields<NonNullable<CalibrationOptions['knots']>>({
      spots: optional(wholeNumber(4, 20)),
      times: optional(wholeNumber(2, 12)),
    }),
  ),
  samples: optional(wholeNumber(1000, 1e7)),
  seed: optional(wholeNumber(0, 2 ** 31 - 1)),
  onProgress,
  timeLimit: common.timeLimit,
});

/**
 * Fits a local volatility to quotes, and bounds it at each point by sampling the surfaces that fit them too.
 * @throws {PricingError} if the input is invalid, or with code `no-solution` if no surface fits.
 */
export function calibrateVolatility(problem: CalibrationProblem, options: CalibrationOptions = {}): Calibration {
  const valid = read(optionsShape, options, 'options');
  return timed(valid.timeLimit, () => calibrated(problem, valid));
}

function calibrated(problem: CalibrationProblem, valid: CalibrationOptions): Calibration {
  const { confidence = 0.95, priorDeviation = 0.5, knots = {}, samples = 20_000, seed = 1 } = valid;
  const market = readQuotes(problem);
  const spline = new SplineSurface(market, knots.spots ?? 9, knots.times ?? 8, priorDeviation);
  return controlKernels.use((arena) => {
    const { best, prices, misfit, errorsOf } = fit(arena, market, spline);
    const { kept, acceptance } = sample(errorsOf, best, samples, new Random(seed), (done, total) =>
      valid.onProgress?.({ done, total }),
    );
    const tables = kept.map((parameters) => spline.tabulate(parameters));
    const bestFit = spline.tabulate(best);
    const [min, max] = [bestFit.slice(), bestFit.slice()];
    const beyond = Math.floor(((1 - confidence) / 2) * tables.length);
    bestFit.forEach((own, k) => {
      const sorted = Float64Array.from(tables, (table) => table[k]).sort();
      min[k] = Math.min(sorted[beyond], own);
      max[k] = Math.max(sorted[tables.length - 1 - beyond], own);
    });
    const bounds = { min: spline.surfaceOf(min), max: spline.surfaceOf(max) };
    return { bestFit: spline.surfaceOf(bestFit), bounds, prices, misfit, acceptance };
  });
}

/** The quick solve's error hardly depends on the surface, so a fine solve at the best fit corrects it for all. */
function fit(
  arena: ControlArena,
  market: Quotes,
  spline: SplineSurface,
): Pick<Calibration, 'prices' | 'misfit'> & { best: Vector; errorsOf: PairErrors } {
  const { quotes } = market;
  const [quick, fine] = [1, FINENESS].map((fineness) => dupirePricer(arena, market, spline, fineness));
  let corrections = quotes.map(() => 0);
  const errorsOf: PairErrors = (first, second) =>
    quick(spline.tabulate(first), spline.tabulate(second)).map((prices) =>
      prices.map((price, i) => (price + corrections[i] - quotes[i].middle) / quotes[i].spread),
    );
  let best: Vector = new Array<number>(spline.size).fill(0);
  for (let round = 1; ; round++) {
    best = fitted(errorsOf, best, WEIGHTS[round - 1]);
    const table = spline.tabulate(best);
    const [prices] = fine(table, table);
    corrections = quick(table, table)[0].map((price, i) => prices[i] - price);
    const [errors] = errorsOf(best, best);
    const square = meanSquare(errors);
    const isLast = round === WEIGHTS.length;
    if (round >= LEAST_ROUNDS && square < (isLast ? 1 : GOOD_MEAN_SQUARE))
      return { best, prices, misfit: Math.sqrt(square), errorsOf };
    if (isLast) throw noFit(errors.map(Math.abs));
  }
}

function noFit(errors: Vector): PricingError {
  const worst = errors.indexOf(Math.max(...errors));
  const miss = `The best surface found misses quotes[${worst}] by ${errors[worst].toPrecision(3)} spreads.`;
  const advice = 'Look for an arbitrage among them, widen their spreads, or raise options.knots.';
  return new PricingError('no-solution', `quotes cannot be fitted within their spreads. ${miss} ${advice}`, 'quotes');
}

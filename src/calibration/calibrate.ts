// Fits a model of jumps or stochastic volatility to quotes.
import type { ListedOptions } from '../chain/index';
import { PricingError } from '../errors/pricing-error';
import { endOfImprovements, timed } from '../errors/time-limit';
import type { Market, Model } from '../request/public-types';
import { fields, isRecord, optional } from '../request/shapes/fields';
import { list } from '../request/shapes/lists';
import { passing, text } from '../request/shapes/scalars';
import { wholeNumber } from '../request/shapes/settings';
import { read } from '../request/shapes/shape';
import type * as Kind from '../request/types';
import { mustBe } from '../request/wording';
import { corrected, fitOf, type StandIn } from './corrections';
import { ForwardEuropeans } from './forward-europeans';
import { leastSquares } from './least-squares';
import { Parameters } from './parameters';
import { factorsOf, type Point } from './point';
import { pointsOf } from './points';
import { QuotedChain } from './quoted-chain';
import { fitSettings } from './settings';
import type { CalibrationSettings, Fit, Quotes } from './types';

const MOST_ITERATIONS = 1000;
const LEAST_GAIN = 1e-6;
/** The transform's own error in a volatility, below which there is nothing to fit. */
const NOISE = 1e-8;
/** Of `slope` times `varianceMean`. From 1 the mean jump is infinite. */
const MOST_VARIANCE_SHIFT = 0.99;
/** A later start's fit replaces an earlier one's if its sum of squares is less than this share. */
const CLEARLY_LESS = 0.95;
/** Progress counts on this many more steps. */
const STEPS_AHEAD = 10;

const settingsShape = fields<CalibrationSettings>({
  ...fitSettings,
  fixed: optional(list(text("a parameter's name"), "a list of parameters' names")),
  bounds: optional(passing(isRecord, (input) => mustBe('an object such as { kappa: { min: 1, max: 5 } }', input))),
  maxIterations: optional(wholeNumber(1)),
});

/**
 * Moves the parameters of `start` to a least weighted sum of squared errors in implied volatility.
 * @throws {PricingError} if the input is invalid, or with code `no-solution` if too few quotes can be used.
 */
export function calibrate<Start extends Model>(
  start: Start,
  options: ListedOptions,
  quotes: Quotes,
  market: Market<number>,
  settings: CalibrationSettings = {},
): Fit<Extract<Kind.Model<number>, { type: Start['type'] }>> {
  const valid = read(settingsShape, settings, 'settings');
  const parameters = new Parameters(start, valid);
  return timed(valid.timeLimit, () => {
    const quoted = new QuotedChain(options, quotes, market);
    quoted.checkTakes(parameters.modelAt(parameters.start));
    const points = pointsOf(quoted, valid.weights).flat();
    const count = new Set(points.map(({ time, moneyness }) => `${time} ${moneyness}`)).size;
    const needed = Math.max(parameters.start.length, 1);
    if (count < needed) throw quoted.tooFew(`${count} different options that can be used, but the fit needs ${needed}`);

    let done = 0;
    const deadline = endOfImprovements();
    const goesOn = (): boolean => {
      if (done === (valid.maxIterations ?? MOST_ITERATIONS) || performance.now() > deadline) return false;
      valid.onProgress?.({ done, total: done + STEPS_AHEAD });
      done++;
      return true;
    };
    const standIn = europeanStandIn(parameters, points, goesOn);
    const isExact = points.every(({ row }) => !quoted.listing.american[row] && quoted.sumsOf(row).cashDates === 0);
    const trial = isExact ? standIn(new Float64Array(points.length)) : corrected(standIn, points, quoted);
    valid.onProgress?.({ done, total: done });
    return fitOf(trial, points, quoted) as Fit<never>;
  });
}

/** Europeans on the quotes' forwards. Each fit starts from the last, and from the first starts too. */
function europeanStandIn(parameters: Parameters, points: readonly Point[], goesOn: () => boolean): StandIn {
  const { lower, upper } = parameters;
  const europeans = new ForwardEuropeans(points);
  const factors = factorsOf(points);
  let last = parameters.start;
  return (corrections) => {
    const residualsAt = (unknowns: readonly number[], scales?: readonly number[]): Float64Array => {
      const model = parameters.modelAt(unknowns);
      const residuals = europeans.volatilitiesUnder(model);
      for (let k = 0; k < residuals.length; k++)
        residuals[k] = (residuals[k] + corrections[k] - points[k].volatility) * (scales ? scales[k] : 1);
      const hasMean = model.type !== 'svcj' || model.jumps.slope * model.jumps.varianceMean < MOST_VARIANCE_SHIFT;
      return hasMean ? residuals : residuals.fill(NaN);
    };
    const residualsOf = (sets: readonly (readonly number[])[]) => sets.map((set) => residualsAt(set, factors));
    const floor = last.length > 0 ? points.length * NOISE ** 2 : Infinity;
    const squares = { residualsOf, lower, upper, gain: LEAST_GAIN, floor, goesOn };
    // Rough corrections may have led the last fit into a corner that it cannot leave.
    const fits = [...new Set([last, ...parameters.starts])].map((from) => leastSquares(squares, from));
    const { parameters: found, converged } = fits.reduce((a, b) =>
      a.sum <= floor || !(b.sum < CLEARLY_LESS * a.sum) ? a : b,
    );
    const residuals = residualsAt((last = found));
    if (residuals.some(Number.isNaN)) {
      const message = 'start gives some of the options no volatility. Start nearer to the quotes, with some diffusion.';
      throw new PricingError('numerical-failure', message, 'start');
    }
    return { model: parameters.modelAt(found), residuals, converged };
  };
}

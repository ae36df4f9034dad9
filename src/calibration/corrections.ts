// Fits by a quick stand-in for the pricer, such as Europeans for Americans. Each round prices the quotes properly under
// the last fit, and moves the stand-in's residuals by what they missed.
import { createChain } from '../chain/index';
import { unlessLate } from '../errors/time-limit';
import { clamp } from '../numerics/floats';
import type { Model } from '../request/types';
import { ForwardEuropeans } from './forward-europeans';
import type { Point } from './point';
import type { QuotedChain } from './quoted-chain';
import { rootMeanSquare } from './statistics';
import type { Fit } from './types';

/** One fit by the stand-in. */
export interface Trial {
  model: Model<number>;
  /** The stand-in's, with the corrections. */
  residuals: Float64Array;
  converged: boolean;
}

/** `corrections` are added to the stand-in's residuals, point by point. */
export type StandIn = (corrections: Float64Array) => Trial;

const MOST_ROUNDS = 12;
/** From this round on, corrections that settle slowly are extrapolated, by at most so many times their last move. */
const HASTE = { round: 4, most: 3 };
/** Rounds end once the corrections move by less than this, or than this share of the misfit. */
const ACCURACY = { least: 3e-5, share: 0.05 };
/** The pricer's error is well within its tolerance, which may therefore be this many times the accuracy. */
const LOOSENESS = 3;
/** Options that share a tolerance have maturities within this factor. */
const BAND = 9;
/** Residuals above this are found by inversion, if the model has this share of the quote's time value. */
const SMALL_RESIDUAL = 2e-3;
const CLEAR = 0.3;
/** Of the forward: a price that is clear of the default tolerance. */
const CLEAR_PRICE = 1e-6;

/** With the pricer's own residuals, unless the time ran out before there were any. */
export function corrected(standIn: StandIn, points: readonly Point[], quoted: QuotedChain): Trial {
  const weights = points.map(({ weight }) => weight);
  const corrections = forDividends(points, quoted);
  let best: Trial | undefined;
  let last: Round | undefined;
  for (let round = 1; ; round++) {
    const trial = standIn(corrections);
    const accuracy = Math.max(ACCURACY.least, ACCURACY.share * rootMeanSquare(trial.residuals, weights));
    const residuals = unlessLate(() => residualsOf(trial.model, points, quoted, LOOSENESS * accuracy));
    if (!residuals) return { ...(best ?? trial), converged: false };
    const isPriced = !residuals.some(Number.isNaN);
    residuals.forEach((residual, k) => Number.isNaN(residual) && (residuals[k] = trial.residuals[k]));
    const missed = residuals.map((residual, k) => residual - trial.residuals[k]);
    const isSettled = rootMeanSquare(missed, weights) < accuracy;
    if (isSettled) return { model: trial.model, residuals, converged: trial.converged && isPriced };
    if (!best || rootMeanSquare(residuals, weights) < rootMeanSquare(best.residuals, weights))
      best = { model: trial.model, residuals, converged: false };
    if (round === MOST_ROUNDS || !trial.converged) return best;
    const now = { missed, wanted: corrections.map((each, k) => each + missed[k]) };
    corrections.set(last && round >= HASTE.round ? extrapolated(last, now, weights) : now.wanted);
    last = now;
  }
}

/** What a round's corrections missed, and their sum with that. */
type Round = Record<'missed' | 'wanted', Float64Array>;

/** By Anderson's method: the mix of two rounds that would miss least. Large dividends make plain rounds slow. */
function extrapolated(last: Round, now: Round, weights: readonly number[]): Float64Array {
  let [along, length] = [0, 0];
  now.missed.forEach((each, k) => {
    const fall = last.missed[k] - each;
    along += weights[k] * each * fall;
    length += weights[k] * fall * fall;
  });
  const share = clamp(along / length || 0, -0.5, HASTE.most);
  return now.wanted.map((each, k) => each + share * (each - last.wanted[k]));
}

/** What cash dividends alone call for: the same volatility on the spot gives a European a higher one on the forward. */
function forDividends(points: readonly Point[], quoted: QuotedChain): Float64Array {
  const corrections = new Float64Array(points.length);
  if (points.every(({ row }) => quoted.sumsOf(row).cashDates === 0)) return corrections;
  const options = {
    strike: points.map(({ row }) => quoted.listing.strike[row]),
    maturity: points.map(({ time }) => time),
    right: points.map(({ moneyness }) => (moneyness < 0 ? 'put' : 'call')),
  };
  const { price } = createChain(options, quoted.market).price(points.map(({ volatility }) => volatility));
  const onForward = points.map(({ row }, k) => price[k] / quoted.sumsOf(row).discount / quoted.forwardOf(row));
  const volatilities = new ForwardEuropeans(points).volatilitiesAt(onForward);
  return corrections.map((_, k) => (onForward[k] > CLEAR_PRICE ? points[k].volatility - volatilities[k] || 0 : 0));
}

/** For points in order of maturity. `accuracy` is in volatility at the money. NaN where the pricer fails. */
function residualsOf(
  model: Model<number>,
  points: readonly Point[],
  quoted: QuotedChain,
  accuracy: number,
): Float64Array {
  const prices = new Float64Array(points.length);
  for (let first = 0, end = 0; first < points.length; first = end) {
    while (end < points.length && points[end].time <= BAND * points[first].time) end++;
    const rows = points.slice(first, end).map(({ row }) => row);
    const tolerance = accuracy * quoted.terms.market.spot * Math.sqrt(points[first].time / (2 * Math.PI));
    prices.set(quoted.chainOf(rows, tolerance).price(model).price, first);
  }
  // An option's volatility moves with its price much as that of a European with the same vega does. That serves small
  // residuals, and prices so near their bounds that a true inversion would be slow or have no one answer.
  const europeans = new ForwardEuropeans(points);
  const { price, vega } = europeans.valuesAt(points.map(({ volatility }) => volatility));
  const moved = points.map((point, k) => price[k] + ((prices[k] - quoted.mid(point.row)) * vega[k]) / point.vega);
  const residuals = europeans.volatilitiesAt(moved).map((volatility, k) => volatility - points[k].volatility);
  const large = [...points.keys()].filter(
    (k) => Math.abs(residuals[k]) > SMALL_RESIDUAL && moved[k] > CLEAR * price[k],
  );
  const { volatility } = quoted.chainOf(large.map((k) => points[k].row)).impliedVolatility(large.map((k) => prices[k]));
  large.forEach((k, at) => (residuals[k] = volatility[at] - points[k].volatility || residuals[k]));
  return residuals;
}

/** The result of a fit, without the points that are left out by now. */
export function fitOf({ model, residuals, converged }: Trial, points: readonly Point[], quoted: QuotedChain): Fit {
  const byRow = new Map(points.map(({ row }, k) => [row, residuals[k]]));
  const all = new Float64Array(quoted.listing.size).fill(NaN);
  const used = quoted.used.map((row) => (all[row] = byRow.get(row) as number));
  return { model, residuals: all, rms: rootMeanSquare(used), converged, leftOut: quoted.leftOut };
}

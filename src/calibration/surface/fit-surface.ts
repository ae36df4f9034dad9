// Fits a local volatility to quotes, a maturity at a time. Whatever a diffusion prices is free of arbitrage.
import type { ListedOptions } from '../../chain/index';
import { PricingError } from '../../errors/pricing-error';
import { endOfImprovements, timed } from '../../errors/time-limit';
import { sinhAxis } from '../../numerics/mesh/sinh-axis';
import { Axis } from '../../numerics/samples';
import { BOUNDS } from '../../request/limits';
import type { Market } from '../../request/public-types';
import { fields } from '../../request/shapes/fields';
import { read } from '../../request/shapes/shape';
import type { LocalVolatilityModel, Model } from '../../request/types';
import { corrected, fitOf, type StandIn } from '../corrections';
import type { Point } from '../point';
import { pointsOf } from '../points';
import { QuotedChain } from '../quoted-chain';
import { fitSettings } from '../settings';
import type { FitSettings, Quotes, SurfaceFit } from '../types';
import { CallMarch, type Span } from './call-march';
import { ImpliedSurface } from './implied-surface';
import { levelOf, Slice } from './slice';

const FEWEST_QUOTES = 3;
const MOST_MATURITIES = 500;
/** The spacings of the surface's spots and of the solver's strikes, as shares of their distance from the money. */
const SPACING = { spots: 0.1, strikes: 0.03 };
/** Within the first maturity's standard deviation, or this if it is more, they are even. */
const LEAST_WIDTH = 1e-3;
/** How far the solver's strikes reach beyond the quotes', in standard deviations at the money and at most. */
const REACH = { deviations: 12, most: 20 };
/** The implied surface is solved with this many times the strikes and steps, and the most reach, as any time may be read. */
const READING_FINENESS = 3;
/** A quote is stale if the fit misses it by this many times the noise, and by this much beyond its spread. */
const STALE = { surprise: 10, gap: 0.02 };
/** A slice takes over in this share of its time or the last one's, so that a short burst of volatility hardly spills. */
const RAMP = 0.02;
/** The time of the last row, as a multiple of the last maturity. */
const LAST_ROW = 2;
const DIGITS = 7;
/** Progress counts on this many rounds. */
const USUAL_ROUNDS = 2;

const settingsShape = fields<FitSettings>(fitSettings);

const short = (value: number): number => Number(value.toPrecision(DIGITS));

/**
 * Fits a smooth local volatility to quotes, with the market's curves and dividends and each option's exercise.
 * @throws {PricingError} if the input is invalid, or with code `no-solution` if too few quotes can be used.
 */
export function fitSurface(
  options: ListedOptions,
  quotes: Quotes,
  market: Market<number>,
  settings: FitSettings = {},
): SurfaceFit {
  const { weights, timeLimit, onProgress } = read(settingsShape, settings, 'settings');
  return timed(timeLimit, () => {
    const quoted = new QuotedChain(options, quotes, market);
    quoted.checkTakes({ type: 'local-volatility' });
    const smiles = pointsOf(quoted, weights);
    const points = smiles.flat();
    if (points.length < FEWEST_QUOTES)
      throw quoted.tooFew(`${points.length} options that can be used, but a surface needs ${FEWEST_QUOTES}`);
    if (smiles.length > MOST_MATURITIES) {
      const message = `options.maturity has ${smiles.length} different times, but a surface takes at most ${MOST_MATURITIES}.`;
      throw new PricingError('limit-exceeded', message, 'options.maturity');
    }

    const { spots, marcherOf } = layoutOf(smiles, quoted);
    const slices = smiles.map((smile) => new Slice(smile, spots, quoted.forwardOf(smile[0].row)));
    const ends = smiles.map(([{ time }]) => time);
    const marcher = marcherOf(1, REACH.deviations);
    const deadline = endOfImprovements();
    let done = 0;
    const standIn: StandIn = (corrections) => {
      const total = Math.max(done + slices.length, USUAL_ROUNDS * slices.length) + 1;
      const residuals = new Float64Array(points.length);
      let [calls, first] = [marcher.payoff, 0];
      for (const [k, slice] of slices.entries()) {
        onProgress?.({ done: done++, total });
        const { length } = slice.points;
        const before = k > 0 ? slices[k - 1].volatilities : undefined;
        const span: Span = { from: ends[k - 1] ?? 0, rampEnd: rampEndOf(ends, k), to: ends[k], calls, before };
        slice.fit(marcher, span, corrections.subarray(first, first + length), () => performance.now() < deadline);
        residuals.set(slice.residuals, first);
        first += length;
        calls = marcher.callsAt(span, slice.volatilities, span.to);
      }
      return { model: modelOf(slices, ends, spots), residuals, converged: slices.every(({ converged }) => converged) };
    };
    const trial = corrected(standIn, points, quoted);
    leaveOutStale(slices, trial.residuals, quoted);
    onProgress?.({ done, total: done });
    const model = trial.model as LocalVolatilityModel<number>;
    const surface = new ImpliedSurface(model, marcherOf(READING_FINENESS, Infinity), quoted.terms);
    const impliedVolatility: SurfaceFit['impliedVolatility'] = (strike, maturity) => surface.at(strike, maturity);
    return { ...fitOf(trial, points, quoted), model, impliedVolatility };
  });
}

/** The spots of the surface, and the solver at a fineness and a reach in standard deviations. */
function layoutOf(
  smiles: readonly Point[][],
  quoted: QuotedChain,
): { spots: Axis; marcherOf: (fineness: number, reach: number) => CallMarch } {
  const { terms } = quoted;
  const { spot } = terms.market;
  const deviations = smiles.map((smile) => levelOf(smile) * Math.sqrt(smile[0].time));
  const width = Math.max(Math.min(...deviations, 1), LEAST_WIDTH);
  /** Around the money, over each maturity's strikes and some deviations more, in the logarithm of a unit. */
  const axisOf = (spacing: number, margin: (deviation: number) => number, unitOf: (row: number) => number) => {
    const ends = smiles.flatMap((smile, k) => {
      const centre = Math.log(quoted.forwardOf(smile[0].row) / unitOf(smile[0].row));
      const [low, high] = [smile[0].moneyness, smile[smile.length - 1].moneyness];
      return [centre + Math.min(low, 0) - margin(deviations[k]), centre + Math.max(high, 0) + margin(deviations[k])];
    });
    const [min, max] = [Math.min(...ends, -width), Math.max(...ends, width)];
    const cells = Math.ceil((Math.asinh(max / width) - Math.asinh(min / width)) / spacing);
    return sinhAxis({ min, max, centre: 0, width, centreAt: 'node' }, cells).map(Math.exp);
  };
  const spots = new Axis(
    axisOf(
      SPACING.spots,
      (deviation) => Math.min(deviation, 1),
      () => spot,
    ).map((each) => short(spot * each)),
  );
  const unitOf = (row: number): number => spot * quoted.sumsOf(row).growth;
  return {
    spots,
    marcherOf: (fineness, reach) => {
      const margin = (deviation: number): number => Math.min(reach * deviation, REACH.most);
      return new CallMarch(terms, spots, axisOf(SPACING.strikes / fineness, margin, unitOf), fineness);
    },
  };
}

/** Of slice `k`, among slices that last until `ends`. */
function rampEndOf(ends: readonly number[], k: number): number {
  return k > 0 ? ends[k - 1] + RAMP * Math.min(ends[k] - ends[k - 1], ends[k - 1] - (ends[k - 2] ?? 0)) : 0;
}

/**
 * Each slice has a row at its maturity, and one where it has taken over from the last. Beyond them all comes their mean
 * variance over the later half of the time, since a short last slice says little of what follows.
 */
function modelOf(slices: readonly Slice[], ends: readonly number[], spots: Axis): Model<number> {
  const horizon = ends[ends.length - 1];
  const shares = ends.map((end, k) => Math.max(end - Math.max(ends[k - 1] ?? 0, horizon / 2), 0) / (horizon / 2));
  const beyond = spots.nodes.map((_, j) =>
    Math.sqrt(slices.reduce((sum, { volatilities }, k) => sum + shares[k] * volatilities[j] ** 2, 0)),
  );
  const tables = [...slices.map(({ volatilities }) => volatilities), beyond];
  const rows = [...ends, Math.min(LAST_ROW * horizon, BOUNDS.years)].flatMap((end, k, all) => {
    if (!(end > (ends[k - 1] ?? 0))) return [];
    const times = k > 0 ? [rampEndOf(all, k), end] : [end];
    return times.map((time) => ({ time, values: Array.from(tables[k], short) }));
  });
  const volatility = {
    spots: [...spots.nodes],
    times: rows.map(({ time }) => time),
    values: rows.map(({ values }) => values),
  };
  return { type: 'local-volatility', volatility };
}

function leaveOutStale(slices: readonly Slice[], residuals: Float64Array, quoted: QuotedChain): void {
  let first = 0;
  for (const slice of slices) {
    const own = residuals.subarray(first, (first += slice.points.length));
    slice.surprises(own).forEach((surprise, k) => {
      const { row, spread } = slice.points[k];
      if (surprise > STALE.surprise && Math.abs(own[k]) > spread + STALE.gap) quoted.leaveOut(row, 'stale');
    });
  }
}

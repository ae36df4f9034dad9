// Prices a row as `price` would.
import { SLIDING_SPEED, SlidingSolver } from '../engines/sliding-grid/refinement';
import { PricingError } from '../errors/pricing-error';
import { checkTime, timed, unconverge } from '../errors/time-limit';
import { Field, type Rows } from '../wasm/chain';
import { core } from '../wasm/core';
import type { PiecewiseMarket } from '../wasm/sliding-grid';
import type { Spectrum } from '../solver/fourier/spectrum';
import { RATE_BUMP, RELATIVE_VOLATILITY_BUMP } from '../pricing/greeks/bumps';
import { Pricing } from '../pricing/pricing';
import type { Valuation } from '../pricing/results';
import type { Options } from '../request/options';
import type { Model } from '../request/types';
import type { Moment } from './moment';
import { fieldOf, isConstant, requestOf, slidingOptionOf } from './row';
import { codeOf } from './status';
import type { ChainGreek } from './types';

export type Settings = Options & { tolerance: number };

export type Reading = Record<'price' | 'errorEstimate' | 'delta' | 'gamma' | 'theta', number> &
  Partial<Record<ChainGreek, number>>;

export function writeRow(rows: Rows, row: number, reading: Reading, converged: boolean): void {
  rows.price[row] = reading.price;
  rows.errorEstimate[row] = reading.errorEstimate;
  rows.delta[row] = reading.delta;
  rows.gamma[row] = reading.gamma;
  rows.theta[row] = reading.theta;
  rows.vega[row] = reading.vega ?? NaN;
  rows.rho[row] = reading.rho ?? NaN;
  rows.status[row] = codeOf(converged ? 'ok' : 'not-converged');
}

export function leaveUnpriced(rows: Rows, row: number, status: 'expired' | 'failed'): void {
  rows.status[row] = codeOf(status);
  rows.price[row] = rows.errorEstimate[row] = rows.delta[row] = rows.gamma[row] = rows.theta[row] = NaN;
  rows.vega[row] = rows.rho[row] = NaN;
}

/** A shortcut for the bulk of a listed chain, which shares each expiry's pieces. Returns whether it priced the row. */
export function slideRow(
  rows: Rows,
  row: number,
  moment: Moment,
  { tolerance, greeks, timeLimit = Infinity }: Settings,
): boolean {
  const volatility = rows.volatility[row];
  if (isConstant(rows, row, moment) || !(fieldOf(rows, row, Field.riskySpot) > 0)) return false;
  const option = slidingOptionOf(rows, row, moment);
  const { sign, spot, strike } = option;
  const market = { pieces: moment.piecesTo(rows.expiry[row]), varianceScale: volatility * volatility };
  return core.use((arena) => {
    const solver = new SlidingSolver(arena, option, market);
    const refined = solver.atSpot(tolerance, SLIDING_SPEED * timeLimit);
    if (!refined) return false;
    const { slice, errorEstimate } = refined;
    const { value, slope, curvature, exercised } = slice.read(spot);
    const change = (moved: PiecewiseMarket): number => (exercised ? 0 : solver.grid.march(moved).atSpot - slice.atSpot);
    const diffusion = 0.5 * (volatility * (spot - slice.escrow)) ** 2 * curvature;
    const carry = fieldOf(rows, row, Field.shortRate) * value - fieldOf(rows, row, Field.drift) * spot * slope;
    const payoff = sign * (spot - strike);
    rows.price[row] = exercised ? payoff : Math.max(value, option.american ? payoff : 0, 0);
    rows.errorEstimate[row] = errorEstimate;
    rows.delta[row] = exercised ? sign : slope;
    rows.gamma[row] = curvature;
    rows.theta[row] = exercised ? 0 : carry - diffusion;
    if (greeks?.includes('vega')) {
      const bump = RELATIVE_VOLATILITY_BUMP * volatility;
      rows.vega[row] = change({ ...market, varianceScale: (volatility + bump) ** 2 }) / bump;
    }
    if (greeks?.includes('rho'))
      rows.rho[row] = change({ ...market, pieces: moment.piecesTo(rows.expiry[row], RATE_BUMP) }) / RATE_BUMP;
    rows.status[row] = codeOf('ok');
    return true;
  });
}

/** `spectra` are shared by the rows of a call. */
export function solveRow(
  rows: Rows,
  row: number,
  moment: Moment,
  model: Model<number>,
  options: Options,
  spectra?: Spectrum[],
): void {
  try {
    const solve = (): Valuation<number> => {
      const pricing = new Pricing(requestOf(rows, row, moment, model), options, undefined, spectra);
      pricing.goal.boundary = false;
      return pricing.alone();
    };
    const valuation = timed(options.timeLimit, solve, unconverge);
    writeRow(rows, row, valuation, valuation.converged);
  } catch (error) {
    // What the model or the market does not support is no fault of the row.
    if (error instanceof PricingError && error.code === 'unsupported') throw error;
    // A time limit around the whole call, such as a fit's, ends all the rows.
    checkTime();
    leaveUnpriced(rows, row, 'failed');
  }
}

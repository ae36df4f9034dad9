// The implied volatility of a row that neither Black's formula nor a patch serves.
import { SLIDING_SPEED, SlidingSolver } from '../engines/sliding-grid/refinement';
import { PricingError } from '../errors/pricing-error';
import { checkTime, timed, timeLeft, unconverge } from '../errors/time-limit';
import { Field, type Rows } from '../wasm/chain';
import { core, type CoreArena } from '../wasm/core';
import type { PiecewiseMarket } from '../wasm/sliding-grid';
import { BlackOption } from '../pricing/implied/black-option';
import { blackGauge } from '../pricing/implied/gauge';
import { invert } from '../pricing/implied/implied-volatility';
import { hardlyDepends } from '../pricing/implied/no-solution';
import type { ImpliedVolatility } from '../pricing/results';
import type { Moment } from './moment';
import { blackScholesAt, fieldOf, isConstant, requestOf, slidingOptionOf } from './row';
import { Secants } from './secants';
import { codeOf } from './status';

/** Prices are found to these shares of the quote's distance from its lower bound, if that of the tolerance is looser. */
const MARGIN_SHARE = { wished: 1e-2, needed: 0.25 };
const TOLERANCE_SHARE = 0.9;
/** The search runs on grids with this share of the least steps. */
const ROUGH_FINENESS = 0.7;
const MOST_ROUGH_SOLVES = 12;
const MOST_FINE_SOLVES = 8;
/** A distance below this share of the tolerance is undetermined if it takes more than these node-steps to resolve. */
const SLIGHT = { share: 0.05, work: 1e7 };
const NEARBY = 0.1;
/** Nearer than this to the European's upper bound, an American may pass it. */
const MOST_SHARE = 0.95;
const ROUNDING = 1e-12;
/** The last step needs no solve to check it if it is within this share of that distance. It errs by this share of itself. */
const LAST_STEP = 0.02;
const STEP_DOUBT = 0.05;
/** A slope from rough grids serves where the option is this near to a European. Otherwise the fine grid is bumped. */
const NEAR_EUROPEAN = 0.12;
const BUMP = 1e-4;

export function invertRow(rows: Rows, row: number, moment: Moment, tolerance: number, timeLimit?: number): void {
  const quote = rows.quote[row];
  try {
    const find = (): ImpliedVolatility =>
      (isConstant(rows, row, moment)
        ? undefined
        : core.use((arena) => onSlidingGrid(arena, rows, row, moment, tolerance))) ??
      invert(requestOf(rows, row, moment, blackScholesAt(0.2)), quote, { tolerance });
    const { volatility, errorEstimate, vega, converged } = timed(timeLimit, find, unconverge);
    rows.implied[row] = volatility;
    rows.impliedError[row] = errorEstimate;
    rows.impliedVega[row] = vega;
    rows.status[row] = converged ? codeOf('ok') : codeOf('not-converged');
  } catch (error) {
    // A time limit around the whole call, such as a fit's, ends all the rows.
    checkTime();
    rows.status[row] = codeOf(causeOf(error, quote, rows.least[row]));
  }
}

function causeOf(error: unknown, quote: number, least: number): 'failed' | 'above-bound' | 'undetermined' {
  if (!(error instanceof PricingError && error.code === 'no-solution')) return 'failed';
  const { bound = NaN } = error;
  return bound < quote && bound - least > (quote - least) / 2 ? 'above-bound' : 'undetermined';
}

/** Secants on rough grids, then mostly one solve to the tolerance. Undefined if the general search must do it. */
function onSlidingGrid(
  arena: CoreArena,
  rows: Rows,
  row: number,
  moment: Moment,
  tolerance: number,
): ImpliedVolatility | undefined {
  const quote = rows.quote[row];
  const least = rows.least[row];
  const margin = quote - least;
  const option = slidingOptionOf(rows, row, moment);
  const pieces = moment.piecesTo(rows.expiry[row]);
  const marketAt = (volatility: number): PiecewiseMarket => ({ pieces, varianceScale: volatility * volatility });
  const discount = fieldOf(rows, row, Field.discount);
  const share = discount * fieldOf(rows, row, Field.forward);
  const black = new BlackOption(share, discount * option.strike, option.sign, Math.sqrt(option.maturity));
  const premium = Math.max(least - black.intrinsic - ROUNDING * (option.spot + option.strike), 0);
  if (!(margin + premium < MOST_SHARE * black.most)) return undefined;
  const gauge = blackGauge(black, least, premium);
  const target = gauge.of(quote);
  const wish = Math.min(TOLERANCE_SHARE * tolerance, MARGIN_SHARE.wished * margin);
  const needed = Math.min(TOLERANCE_SHARE * tolerance, MARGIN_SHARE.needed * margin);

  const search = new Secants(target, black.volatilityAt(margin + premium));
  for (let solves = 0; solves < MOST_ROUGH_SOLVES && !search.isSettled; solves++) {
    const price = new SlidingSolver(arena, option, marketAt(search.volatility)).roughly(ROUGH_FINENESS, wish);
    if (!search.advance(gauge.of(price))) return undefined;
  }
  const solver = new SlidingSolver(arena, option, marketAt(search.volatility));
  const isSlight = margin < SLIGHT.share * tolerance && solver.leastFineness > 0;
  const refined = solver.atSpot(needed, isSlight ? SLIGHT.work : SLIDING_SPEED * timeLeft(), wish);
  if (!refined && isSlight) throw hardlyDepends(quote, search.volatility);
  if (!refined) return undefined;
  // The plan, and its estimate, serve the volatilities nearby too.
  const fine = new Secants(target, search.volatility);
  let slope = Math.abs(search.slope - 1) < NEAR_EUROPEAN ? search.slope : NaN;
  for (let solves = 0; solves < MOST_FINE_SOLVES; solves++) {
    const { volatility } = fine;
    if (!(Math.abs(volatility / search.volatility - 1) < NEARBY)) break;
    const price = solves === 0 ? refined.slice.atSpot : solver.grid.march(marketAt(volatility)).atSpot;
    const level = gauge.of(price);
    const miss = Math.abs(price - quote);
    const doubt = refined.errorEstimate + STEP_DOUBT * miss;
    const isNear = miss <= LAST_STEP * margin;
    if (!(isNear && slope > 0)) {
      slope = (gauge.of(solver.grid.march(marketAt(volatility * (1 + BUMP))).atSpot) - level) / (BUMP * volatility);
    }
    if (!fine.advance(level, slope)) break;
    if (!(isNear && slope > 0 && doubt <= tolerance)) continue;
    const vega = slope / gauge.slopeAt(quote);
    // The price bends within the interval, the more so where the doubt is much of the margin.
    const errorEstimate = ((1.1 + (4 * doubt) / margin) * doubt) / vega;
    return { volatility: volatility + (target - level) / slope, errorEstimate, vega, converged: true };
  }
  return undefined;
}

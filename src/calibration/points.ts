// Turns quotes into points of a smile: a volatility, and how well the quote tells it.
import { copyNumbers } from '../chain/columns';
import { STATUS } from '../chain/index';
import { invalid } from '../request/invalid';
import { mustBe } from '../request/wording';
import { LEAST_PRICE } from './forward-europeans';
import type { Point } from './point';
import type { QuotedChain } from './quoted-chain';
import { leaveOutCalendarBreaks, leaveOutSmileBreaks } from './screen';
import { median } from './statistics';

/** A quote whose half spread is more than this share of its volatility says too little. */
const WIDEST_SPREAD = 0.25;
/** So does an American in the money with less than this share of the greatest time value of its maturity. */
const LEAST_TIME_VALUE = 0.1;
/** The greatest counts as no more than this many times the usual, in case it is a slip. */
const OUTSIZED = 10;
/** No fit is held to a narrower half spread, so that a few tight or locked quotes do not decide it. */
const LEAST_SPREAD = 1e-3;

/** The points of the quotes that a fit should use, by maturity and then by strike. Leaves the others out of `quoted`. */
export function pointsOf(quoted: QuotedChain, givenWeights: object | undefined): Point[][] {
  const weights = givenWeights && readWeights(givenWeights, quoted);
  for (const smile of quoted.byMaturity(quoted.used)) leaveOutIntrinsic(smile, quoted);
  const rows = quoted.used;
  const implied = quoted.chainOf(rows).impliedVolatility(rows.map((row) => quoted.mid(row)));
  const points = new Map<number, Point>();
  rows.forEach((row, k) => {
    const status = STATUS[implied.status[k]];
    if (status === 'below-bound' || status === 'above-bound') return quoted.leaveOut(row, 'arbitrage');
    const [time, vega] = [quoted.timeOf(row), implied.vega[k]];
    const volatility = quoted.givenVolatility?.[row] ?? implied.volatility[k];
    const moneyness = Math.log(quoted.listing.strike[row] / quoted.forwardOf(row));
    const spread = (quoted.ask[row] - quoted.bid[row]) / 2 / vega;
    if (!(vega > 0 && spread < WIDEST_SPREAD * volatility && Number.isFinite(moneyness)))
      return quoted.leaveOut(row, 'undetermined');
    const weight = weights?.[row] ?? 1 / (1 + (spread / LEAST_SPREAD) ** 2);
    return points.set(row, { row, time, moneyness, volatility, vega, spread, weight });
  });
  const smiles = (): Point[][] =>
    quoted.byMaturity(quoted.used).map((smile) => smile.map((row) => points.get(row) as Point));
  for (const smile of smiles()) leaveOutSmileBreaks(smile, quoted);
  leaveOutCalendarBreaks(smiles(), quoted);
  return smiles();
}

/** Leaves out the quotes of one maturity that are at or below what the option is worth with no volatility. */
function leaveOutIntrinsic(rows: readonly number[], quoted: QuotedChain): void {
  const { american } = quoted.listing;
  const least = rows.map((row) => quoted.leastOf(row));
  const most = rows.reduce((greatest, row, k) => Math.max(greatest, quoted.bid[row] - least[k]), 0);
  const typical = median(rows.map((row, k) => quoted.bid[row] - least[k]).filter((value) => value > most / 100));
  rows.forEach((row, k) => {
    const share = least[k] > 0 && american[row] ? LEAST_TIME_VALUE : 0;
    const floor = 2 * LEAST_PRICE * quoted.sumsOf(row).discount * quoted.forwardOf(row);
    if (quoted.ask[row] < least[k] - quoted.tolerance) quoted.leaveOut(row, 'arbitrage');
    else if (!(quoted.bid[row] - least[k] > Math.max(floor, share * Math.min(most, OUTSIZED * typical))))
      quoted.leaveOut(row, 'undetermined');
  });
}

function readWeights(given: object, quoted: QuotedChain): Float64Array {
  const weights = new Float64Array(quoted.listing.size);
  copyNumbers(given, 'settings.weights', 'weights', weights);
  for (const row of quoted.used) {
    if (!(weights[row] >= 0 && weights[row] < Infinity))
      throw invalid(`settings.weights[${row}]`, mustBe('a weight of zero or more', weights[row]));
    if (weights[row] === 0) quoted.leaveOut(row, 'missing');
  }
  return weights;
}

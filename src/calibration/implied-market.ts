// Finds the borrow fee at which the calls and the puts of each maturity have the same volatility.
import type { ListedOptions } from '../chain/index';
import { PricingError } from '../errors/pricing-error';
import { clamp } from '../numerics/floats';
import { BOUNDS } from '../request/limits';
import type { Market } from '../request/public-types';
import { QuotedChain } from './quoted-chain';
import { median, midMean } from './statistics';
import type { ImpliedMarket, Quotes } from './types';

/** The strikes nearest the money that count, for each maturity. Early exercise matters least there. */
const MOST_PAIRS = 10;
/** Of those, only strikes within so many standard deviations count, and always the nearest. */
const FURTHEST = 1;
/** The lesser time value of a pair must be this share of the greater. */
const LEAST_BALANCE = 0.1;
const MOST_ROUNDS = 40;
/** The limits of a move, as multiples of a European's. */
const GAIN = { least: 0.7, most: 3 };
/** A forward is found once it moves by less than this share of the spreads. */
const SPREAD_SHARE = 0.02;

interface Pillar {
  time: number;
  /** Rows of a call and a put on each of some strikes, nearest the money first. */
  pairs: [call: number, put: number][];
  /** By the parity of Europeans, and how far off that may be. */
  parity: { forward: number; error: number };
  fee: number;
  /** Whether the fee is more than a first guess. */
  isFound?: boolean;
  /** The fee of the round before, and the move of the log forward that it called for. */
  last?: { fee: number; move: number };
}

/**
 * Reads forwards from calls and puts, Americans and cash dividends included, and states them as a `borrowFee` curve.
 * @throws {PricingError} if the input is invalid, or with code `no-solution` if no strike has both a call and a put.
 */
export function impliedMarket(options: ListedOptions, quotes: Quotes, market: Market<number>): ImpliedMarket {
  const given = new QuotedChain(options, quotes, market);
  if (given.terms.market.asset === 'future') {
    const message = 'market.asset is "future", whose spot is its forward, so there is no borrow fee to find.';
    throw new PricingError('unsupported', message, 'market.asset');
  }
  const { bid, ask } = given;
  const withFee = (borrowFee: Market<number>['borrowFee']): QuotedChain =>
    new QuotedChain(options, { bid, ask }, { ...market, borrowFee });
  const feeless = withFee(undefined);
  let pillars = given.byMaturity(given.used).flatMap((rows) => pillarOf(rows, feeless) ?? []);
  if (pillars.length === 0) throw given.tooFew('no strike with both a call and a put, which a forward needs');
  let isSettled = false;
  // The fees before a maturity move its Americans too, so all are looked at again once none is open.
  for (let round = 0, open = pillars; round < MOST_ROUNDS && !isSettled; round++) {
    const moved = improve(open, withFee(curveOf(pillars, given)), given.tolerance);
    isSettled = moved.length === 0 && open === pillars;
    open = moved.length > 0 ? moved : pillars;
  }
  pillars = pillars.filter(({ isFound, fee }) => isFound || isAtLimit(fee));
  if (pillars.length === 0)
    throw given.tooFew('no American call and put on one strike that both have a clear volatility');

  const found = withFee(curveOf(pillars, given));
  const reached = pillars.map(({ pairs }) => found.forwardOf(pairs[0][0]));
  const missed = pillars.map(
    ({ fee, parity }, k) => isAtLimit(fee) && Math.abs(reached[k] - parity.forward) > parity.error,
  );
  const forwards = pillars.map(({ time, parity }, k) => ({ time, forward: missed[k] ? parity.forward : reached[k] }));
  return { market: found.market, forwards, converged: isSettled && !missed.includes(true), leftOut: given.leftOut };
}

/** A further pillar keeps the forward fee between the last two maturities, which may be close, from going on beyond them. */
function curveOf(pillars: readonly Pillar[], { listing }: QuotedChain): Market<number>['borrowFee'] {
  const times = pillars.map(({ pairs }) => listing.maturities[listing.expiry[pairs[0][0]]].time);
  const values = pillars.map(({ fee }) => fee + 0);
  const { time, fee } = pillars[pillars.length - 1];
  const isExtended = pillars.length > 1 && 2 * time < BOUNDS.years;
  return isExtended ? { times: [...times, 2 * time], values: [...values, fee + 0] } : { times, values };
}

/** With the fee that the parity of Europeans gives. `rows` are of one maturity, in order of strike. */
function pillarOf(rows: readonly number[], quoted: QuotedChain): Pillar | undefined {
  const { strike, sign } = quoted.listing;
  const puts = new Map(rows.filter((row) => sign[row] < 0).map((row) => [strike[row], row]));
  const gapOf = ([call, put]: readonly number[]): number => quoted.mid(call) - quoted.mid(put);
  const pairs = rows
    .flatMap((call): Pillar['pairs'] => {
      const put = puts.get(strike[call]);
      return sign[call] > 0 && put !== undefined ? [[call, put]] : [];
    })
    .sort((a, b) => Math.abs(gapOf(a)) - Math.abs(gapOf(b)))
    .slice(0, MOST_PAIRS);
  const { time, discount } = quoted.sumsOf(rows[0]);
  const forward = median(pairs.map((pair) => strike[pair[0]] + gapOf(pair) / discount));
  const fee = Math.log(quoted.forwardOf(rows[0]) / forward) / time;
  if (!Number.isFinite(fee)) return undefined;
  // A straddle at the money is worth 0.8 standard deviations.
  const deviation = median(pairs.slice(0, 3).map(([call, put]) => quoted.mid(call) + quoted.mid(put))) / 0.8;
  const distanceOf = ([call]: readonly number[]): number => Math.abs(strike[call] - forward);
  pairs.sort((a, b) => distanceOf(a) - distanceOf(b));
  return {
    time,
    pairs: pairs.filter((pair, k) => k < 3 || distanceOf(pair) < FURTHEST * deviation),
    parity: { forward, error: Math.max(quoted.tolerance, spreadOf(pairs, quoted)) },
    fee: bounded(fee),
  };
}

const bounded = (fee: number): number => clamp(fee, -BOUNDS.rate, BOUNDS.borrowFee);

const isAtLimit = (fee: number): boolean => fee === -BOUNDS.rate || fee === BOUNDS.borrowFee;

const spreadOf = (pairs: Pillar['pairs'], { bid, ask }: QuotedChain): number =>
  median(pairs.flat().map((row) => ask[row] - bid[row]));

/** A step of Newton's method for every fee, with a European's slope. Returns the pillars that it moved far. */
function improve(pillars: readonly Pillar[], quoted: QuotedChain, tolerance: number): Pillar[] {
  const timeValueOf = (row: number): number => quoted.mid(row) - quoted.leastOf(row);
  // An American that is nearly worth its exercise value has no clear volatility.
  const clear = pillars.map(({ pairs }) =>
    pairs.filter((pair) => Math.min(...pair.map(timeValueOf)) > LEAST_BALANCE * Math.max(...pair.map(timeValueOf))),
  );
  const rows = clear.flat(2);
  const { volatility, vega } = quoted.chainOf(rows, tolerance).impliedVolatility(rows.map((row) => quoted.mid(row)));
  let at = 0;
  return pillars.filter((pillar, k) => {
    const { time, pairs, fee } = pillar;
    const { discount, growth } = quoted.sumsOf(pairs[0][0]);
    const byCarry = discount * growth * quoted.terms.market.spot;
    const moves = clear[k]
      .map(() => (at += 2))
      .map((end) => ((volatility[end - 1] - volatility[end - 2]) * Math.min(vega[end - 1], vega[end - 2])) / byCarry)
      .filter(Number.isFinite);
    pillar.isFound = moves.length > 0 || pairs.flat().every((row) => !quoted.listing.american[row]);
    const move = midMean(moves) || 0;
    // Where early exercise makes the slope less, successive moves show by how much.
    const { last } = pillar;
    const gain = last ? clamp(((fee - last.fee) * time) / (last.move - move) || 1, GAIN.least, GAIN.most) : 1;
    pillar.last = { fee, move };
    pillar.fee = bounded(fee + (gain * move) / time);
    return Math.abs(pillar.fee - fee) * time * byCarry > Math.max(tolerance, SPREAD_SHARE * spreadOf(pairs, quoted));
  });
}

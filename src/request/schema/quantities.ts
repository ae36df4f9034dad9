import { BOUNDS } from '../limits';
import { refused } from '../shapes/refusals';
import { quantity, text } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { pick } from '../shapes/unions';
import type { Time } from '../types';
import { rounded } from '../wording';

const MOST_MONEY = BOUNDS.money.toExponential();

export function percentage(value: number): string | undefined {
  return value === 0 ? undefined : `Is it a percentage? Write ${rounded(value / 100)} for ${value}%.`;
}

/** A spot, a barrier or a digital's cash: what other prices are measured against. */
export const level = quantity({
  allowed: `a positive number (${BOUNDS.smallestLevel} to ${MOST_MONEY})`,
  min: BOUNDS.smallestLevel,
  max: BOUNDS.money,
});

export const amount = quantity({ allowed: `a number from 0 to ${MOST_MONEY}`, min: 0, max: BOUNDS.money });

export const signedAmount = quantity({
  allowed: `a number from -${MOST_MONEY} to ${MOST_MONEY}`,
  min: -BOUNDS.money,
  max: BOUNDS.money,
});

/** A decimal from 0 to `max`. */
export function decimal(noun: string, max: number): Shape<number> {
  const slip = (value: number) => (value > 0 ? percentage(value) : undefined);
  return quantity({ allowed: `${noun} from 0 to ${max}`, min: 0, max, slip });
}

export const fraction = decimal('a fraction', 1);

export const volatility = decimal('a volatility', BOUNDS.volatility);

export const probability = decimal('a probability', 1);

export const between = (noun: string, min: number, max: number, slip?: string): Shape<number> =>
  quantity({ allowed: `${noun} from ${min} to ${max}`, min, max, slip: () => slip });

export const correlation = quantity({ allowed: 'a correlation from -1 to 1', min: -1, max: 1, slip: percentage });

export const variance = between('a variance', 0, BOUNDS.volatility ** 2, 'A volatility of 20% is a variance of 0.04.');

export const rate = quantity({
  allowed: `a rate from -${BOUNDS.rate} to ${BOUNDS.rate}`,
  min: -BOUNDS.rate,
  max: BOUNDS.rate,
  slip: percentage,
});

export const borrowFee = quantity({
  allowed: `a fee from -${BOUNDS.rate} to ${BOUNDS.borrowFee}`,
  min: -BOUNDS.rate,
  max: BOUNDS.borrowFee,
  slip: percentage,
});

export const intensity = between('a number of jumps a year', 0, 1000);
export const jumpMean = between(
  'the mean of the logarithm of a jump,',
  -5,
  5,
  'Is it a percentage? A fall of 10% is about -0.1.',
);
export const jumpDeviation = between('the standard deviation of the logarithm of a jump,', 0, 3, 'Is it a percentage?');

export const needsSeveral = refused(() => 'needs several assets, but market.spot is no list.');

function timeSlip(value: number): string {
  if (value < 0) return 'That is in the past.';
  if (value > 366 * BOUNDS.years) return 'Is it a date or a timestamp? A number counts years from now.';
  return `Is it in days? ${value} days are ${Number((value / 365).toPrecision(4))} years.`;
}

/** Years from now, no fewer than `min`. */
export function yearsFrom(min: number, orElse = ''): Shape<number> {
  const allowed = `a number of years from ${min} to ${BOUNDS.years}${orElse}`;
  return quantity({ allowed, min, max: BOUNDS.years, slip: timeSlip });
}

/** Its content is judged later, against the valuation date and the day count. */
export const date = text('an ISO 8601 date such as "2027-06-18"');

function timeFrom(min: number): Shape<Time> {
  const years = yearsFrom(min, ' or an ISO 8601 date');
  return pick<Time>((input) => (typeof input === 'string' ? date : years));
}

export const time = timeFrom(-BOUNDS.years);

export const maturity = timeFrom(0);

/** Where a list would give one value for each asset. */
export function ofOneAsset<T>(shape: Shape<T>, advice: string): Shape<T> {
  const several = refused(() => `is a list, but market.spot is one number. ${advice}`);
  return pick((input) => (Array.isArray(input) ? several : shape));
}

export const flat = (shape: Shape<number>): Shape<number> => ofOneAsset(shape, 'Give one number.');

export const spot = level;

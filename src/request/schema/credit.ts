import type * as Kind from '../credit-types';
import { LIMITS } from '../limits';
import { type Entries, fields, optional } from '../shapes/fields';
import { lengthOf, list } from '../shapes/lists';
import { limited } from '../shapes/refusals';
import { oneOf } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { variant } from '../shapes/unions';
import type { Time } from '../types';
import { amount, decimal, fraction, level, maturity, rate, time } from './quantities';

export const events = <T>(item: Shape<T>, allowed: string): Shape<readonly T[]> =>
  limited(list(item, allowed), (input) =>
    lengthOf(input) > LIMITS.bondEvents
      ? `has ${lengthOf(input)} entries; the limit is ${LIMITS.bondEvents}.`
      : undefined,
  );

const coupon = fields<Kind.Coupon>({ time, amount, accrualStart: optional(time) });
const window: Entries<Kind.RedemptionWindow> = { from: time, to: time, cleanPrice: level };
const windows = <T>(item: Shape<T>) => optional(events(item, 'a list of { from, to, cleanPrice }'));
const trigger = optional(decimal('a multiple of the conversion price', 10));

export const convertible = fields<Kind.ConvertibleContract>({
  type: oneOf(['convertible']),
  maturity,
  face: level,
  redemption: optional(level),
  conversionRatio: amount,
  conversion: optional(fields<{ from?: Time; to?: Time }>({ from: optional(time), to: optional(time) })),
  dividendPassThrough: optional(fields<{ threshold: number }>({ threshold: amount })),
  coupons: optional(events(coupon, 'a list of { time, amount }')),
  calls: windows(fields<Kind.CallWindow>({ ...window, trigger })),
  puts: windows(fields(window)),
});

const party: Entries<Kind.Party> = { hazardRate: decimal('a rate', 1), recovery: fraction };

export const credit = variant<Kind.Credit>({
  'tsiveriotis-fernandes': fields<Kind.SpreadCredit>({
    type: oneOf(['tsiveriotis-fernandes']),
    spread: decimal('a spread', 1),
  }),
  'ayache-forsyth-vetzal': fields<Kind.HazardCredit>({
    type: oneOf(['ayache-forsyth-vetzal']),
    ...party,
    stockDrop: fraction,
  }),
  xva: fields<Kind.BilateralCredit>({
    type: oneOf(['xva']),
    own: fields(party),
    counterparty: fields(party),
    fundingSpread: rate,
  }),
});

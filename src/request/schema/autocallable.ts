import type { AutocallableContract, EmbeddedPut, Observation } from '../note-types';
import { fields, optional } from '../shapes/fields';
import { list } from '../shapes/lists';
import { oneOf, quantity } from '../shapes/scalars';
import { flag } from '../shapes/settings';
import type { Shape } from '../shapes/shape';
import { events } from './credit';
import { amount, flat, level, maturity, percentage, time } from './quantities';

const performance = (min: number): Shape<number> =>
  quantity({ allowed: `a share of initialSpot from ${min} to 10`, min, max: 10, slip: percentage });
const bound = optional(performance(0));

const observation = fields<Observation>({ time, callLevel: bound, coupon: optional(amount), couponLevel: bound });

const put = fields<EmbeddedPut>({
  strike: performance(1e-6),
  barrier: bound,
  watch: optional(oneOf(['maturity', 'continuous'])),
  knockedIn: optional(flag),
});

export const autocallableOn = (isOnSeveral: boolean): Shape<AutocallableContract> =>
  fields<AutocallableContract>({
    type: oneOf(['autocallable']),
    face: level,
    maturity,
    initialSpot: isOnSeveral ? list(level, 'a list with a spot for each asset') : flat(level),
    observations: events(observation, 'a list of { time, callLevel, coupon, couponLevel }'),
    memory: optional(flag),
    unpaidCoupons: optional(amount),
    put: optional(put),
  });

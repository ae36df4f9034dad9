import { PricingError } from '../../errors/pricing-error';
import { invalid } from '../invalid';
import type { AutocallableContract } from '../note-types';
import type { BasketRequest, SpotRequest } from '../types';
import { type Calendar, INSTANT } from './calendar';
import type { Draft } from './draft';
import { requireOneEach } from './pillars';
import { byMaturity, resolveTerms } from './terms';

/** Returns the maturity, and leaves the observations in order. */
export function resolveAutocallable(
  note: Draft<AutocallableContract>,
  { market: { spot }, model }: Draft<SpotRequest> | Draft<BasketRequest>,
  calendar: Calendar,
): number {
  const { observations, initialSpot, put } = note;
  if (/uncertain|leland|borrow/.test(model.type))
    throw new PricingError(
      'unsupported',
      `An autocallable needs a linear model, and "${model.type}" is none.`,
      'model.type',
    );
  if (Array.isArray(spot)) requireOneEach(initialSpot as number[], 'contract.initialSpot', spot.length, 'assets');
  if (note.unpaidCoupons && !note.memory) throw invalid('contract.unpaidCoupons', 'needs memory to be true.');
  if (put?.watch && put.barrier === undefined) throw invalid('contract.put.watch', 'needs a barrier.');
  const maturity = resolveTerms(note, 'contract', calendar);
  const pathOf = (i: number): string => `contract.observations[${i}].time`;
  const times = observations.map((each, i) => (each.time = byMaturity(each.time, pathOf(i), calendar, maturity)));
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  note.observations = order.map((i, k) => {
    if (times[i] - times[order[k - 1]] <= INSTANT)
      throw invalid(pathOf(i), `is also ${pathOf(order[k - 1])}. Merge the two.`);
    return observations[i];
  });
  return maturity;
}

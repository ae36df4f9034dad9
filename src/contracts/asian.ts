import type { Averaging } from '../problem/average';
import type { AsianContract } from '../request/types';
import { exerciseSchedule } from './schedules';

export function averagingOf(contract: AsianContract<number>): Averaging {
  const { maturity, right, strike, fixings, accrued } = contract;
  const later = fixings?.filter((time) => time > 0).sort((a, b) => a - b);
  return {
    maturity,
    sign: right === 'call' ? 1 : -1,
    strike,
    fixings: later,
    fixingsNow: (fixings?.length ?? 0) - (later?.length ?? 0),
    past: {
      average: accrued?.average ?? 0,
      weight: !accrued ? 0 : 'years' in accrued ? accrued.years : accrued.fixings,
    },
    exercise: exerciseSchedule(contract, 0),
  };
}

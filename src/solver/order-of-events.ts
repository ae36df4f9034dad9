// What happens to a claim on a date, for values of any kind: functions of the spot, fields on a lattice, or numbers at one
// point. Forwards in time a continuous barrier that is breached comes first, then exercise, then the date's observations.
import type { BasketDate } from '../problem/basket';
import type { BarrierRule, Claim, Coupon, Ending, Schedule } from '../problem/problem';
import { appliesOn, type EventDate, kindOn } from '../problem/timeline';

/** Each operation acts where its rule is breached, and may work in place. */
export interface ClaimAlgebra<Value> {
  absorb(value: Value, rule: BarrierRule, outcome: Ending): Value;
  pay(value: Value, rule: BarrierRule, coupon: Coupon): Value;
  exercise(value: Value): Value;
}

/** Applies in their order the rules that are in force on a date, or only those with one `kind` of schedule. */
export function observe<Value>(
  { barriers }: Claim,
  date: BasketDate,
  value: Value,
  algebra: ClaimAlgebra<Value>,
  kind?: Schedule['kind'],
): Value {
  for (const rule of barriers) {
    const { schedule, outcome } = rule;
    const own = kindOn(schedule, date);
    // An observation follows the date's dividends.
    if (own !== (kind ?? own) || (own === 'dated' && date.side === 'cum') || !appliesOn(schedule, date)) continue;
    value = outcome.kind === 'coupon' ? algebra.pay(value, rule, outcome) : algebra.absorb(value, rule, outcome);
  }
  return value;
}

/** The holder's decision, which a continuous barrier forestalls. */
export const decide = <Value>(
  claim: Claim,
  date: EventDate,
  value: Value,
  algebra: ClaimAlgebra<Value>,
  mayExercise: boolean,
): Value => observe(claim, date, mayExercise ? algebra.exercise(value) : value, algebra, 'continuous');

export const isExercisable = ({ exercise }: Claim, date: EventDate): boolean =>
  exercise !== undefined && appliesOn(exercise.schedule, date);

/** A claim's value on a date, from that of holding it on. */
export const crossDate = <Value>(claim: Claim, date: EventDate, held: Value, algebra: ClaimAlgebra<Value>): Value =>
  decide(claim, date, observe(claim, date, held, algebra, 'dated'), algebra, isExercisable(claim, date));

// An autocallable as claims. Its value is linear in the coupons that have been missed, since no decision depends on them. So
// memory takes one more claim however many dates there are: the arrears, which pay 1 with the next coupon that is paid.
import { fromLines } from '../problem/piecewise-linear';
import type { BarrierRule, Claim } from '../problem/problem';
import { reached } from '../problem/timeline';
import type { AutocallableContract, Observation } from '../request/note-types';

/** A spot that is written as a level times the initial one must reach that level, in spite of rounding. */
const HAIR = 1e-13;

/** What an observation does at or above which performances. One that names no coupon pays none, nor any that were missed. */
export const levelsOf = ({
  callLevel = Infinity,
  coupon,
  couponLevel,
}: Observation<number>): { call: number; paid: number } => ({
  call: callLevel * (1 - HAIR),
  paid: (couponLevel ?? (coupon === undefined ? Infinity : 0)) * (1 - HAIR),
});

/** The performance at or below which the put comes in: minus infinity if there is none, and infinity if it is in. */
export const knockInOf = ({ put }: AutocallableContract<number>): number =>
  put ? (put.knockedIn ? Infinity : (put.barrier ?? Infinity) * (1 + HAIR)) : -Infinity;

/** With several assets the claims are on the least performance. */
export function autocallableClaims(note: AutocallableContract<number>): Claim[] {
  const { face, maturity, initialSpot, memory, unpaidCoupons = 0, put } = note;
  const unit = typeof initialSpot === 'number' ? initialSpot : 1;
  let unpaid = unpaidCoupons;
  const dates = note.observations
    .filter(({ time }) => time > 0)
    .map((observation) => {
      const { call, paid } = levelsOf(observation);
      const amount = (observation.coupon ?? 0) + unpaid;
      unpaid = 0;
      return { time: observation.time, call: unit * call, paid: unit * paid, amount };
    });
  // An observation at maturity is part of the payoff.
  const last = dates.find(({ time }) => reached(maturity, time)) ?? { call: Infinity, paid: Infinity, amount: 0 };
  const early = dates.filter((date) => date !== last);
  const claims: Claim[] = [];
  /** `lineAt` gives the slope and the intercept of the payoff from a spot on. It changes only at the `levels`. */
  const add = (barriers: BarrierRule[], levels: number[], lineAt: (spot: number) => number[]): number => {
    const knots = [...new Set(levels.filter((level) => level > 0 && level < Infinity))].sort((a, b) => a - b);
    const lines = [0, ...knots].map(lineAt);
    const payoff = fromLines(knots, ...([0, 1].map((k) => lines.map((line) => line[k])) as [number[], number[]]));
    return claims.push({ start: 0, maturity, reward: { kind: 'payoff', payoff }, barriers, isPaidOnDate: true }) - 1;
  };
  const above = (level: number, time: number, outcome: BarrierRule['outcome']): BarrierRule[] =>
    level < Infinity
      ? [{ lower: -Infinity, upper: level || -Infinity, schedule: { kind: 'dated', times: [time] }, outcome }]
      : [];
  const cash = (amount: number) => ({ kind: 'cash', amount, isExercise: false }) as const;

  const hasArrears = memory && early.some(({ paid, amount }) => paid > 0 && amount > 0);
  if (hasArrears) {
    const rules = early.flatMap(({ time, call, paid }) =>
      call < paid
        ? [...above(call, time, cash(0)), ...above(paid, time, { kind: 'coupon', amount: 1 })]
        : above(paid, time, cash(1)),
    );
    add(rules, [last.paid], (spot) => [0, +(spot >= last.paid)]);
  }
  // Going backwards, the call comes before the coupon.
  const rules = early.flatMap(({ time, call, paid, amount }) => [
    ...above(call, time, cash(face)),
    ...(amount > 0
      ? above(hasArrears ? 0 : paid, time, { kind: 'coupon', amount, claim: hasArrears ? 0 : undefined })
      : []),
  ]);
  const strike = unit * (put?.strike ?? 0);
  const addNote = (barriers: BarrierRule[], inBelow: number): number => {
    const lossBelow = Math.min(inBelow, strike, last.call);
    return add(barriers, [lossBelow, last.paid], (spot) => {
      const coupon = spot >= last.paid ? last.amount : 0;
      return spot < lossBelow ? [face / strike, coupon] : [0, face + coupon];
    });
  };
  const barrier = unit * knockInOf(note);
  if (put?.watch !== 'continuous' || barrier === Infinity || barrier === 0) addNote(rules, barrier);
  else {
    const outcome = { kind: 'claim', claim: addNote(rules, Infinity) } as const;
    addNote([...rules, { lower: barrier, upper: Infinity, schedule: { kind: 'continuous', from: 0 }, outcome }], 0);
  }
  return claims;
}

// What becomes of each contract as time passes. The spot moves to the scenario's at once and stays there. So a date
// that passes is brought to the new now, where the pricer fixes, observes or decides at whatever spot it is read.
import { bondOf, finalClaimOf } from '../contracts/convertible';
import { paymentOf } from '../contracts/payoffs';
import { exerciseSchedule } from '../contracts/schedules';
import { passedThrough } from '../problem/bond';
import { runsFrom, timelineOf } from '../problem/timeline';
import type { ConvertibleContract } from '../request/credit-types';
import type { Accruing } from '../request/resolve/credit';
import { rollTime } from '../request/resolve/roll';
import type { AsianContract, Barrier, Contract, Dividend, Exercise } from '../request/types';
import { agedNote, sideOfNote } from './aged-note';
import type { AnyContract, Holding } from './holding';

const breaches = ({ lower = -Infinity, upper = Infinity }: Barrier<number>, level: number): boolean =>
  level <= lower || level >= upper;

/** The first observation that has passed. Infinite if none has. */
const firstPassed = (times: readonly number[], years: number): number =>
  times.reduce((first, time) => (time >= 0 && rollTime(time, years) < 0 ? Math.min(first, time) : first), Infinity);

/** The dates that decide for a spot that stays where it is: of a later window, its first. Undefined if it is watched now. */
const observationsOf = ({ times, from = 0, to = 0 }: Barrier<number>): readonly number[] | undefined =>
  times ?? (from > 0 ? [from] : to < 0 ? [] : undefined);

/** Whether the contract's barrier has been touched, if its underlying goes from `today` to a level. */
function touchTest(contract: AnyContract, years: number, today: number): (level: number) => boolean {
  const barrier = 'barrier' in contract ? contract.barrier : undefined;
  const times = barrier && observationsOf(barrier);
  if (!barrier || (times && firstPassed(times, years) === Infinity)) return () => false;
  return (level) => breaches(barrier, level) || (!times && breaches(barrier, today));
}

/** For each level to which the underlying may go from `today`, a whole number. Levels with the same one age the contract alike. */
export function sideTest(contract: AnyContract, years: number, today: number): (level: number) => number {
  if (contract.type === 'autocallable') return sideOfNote(contract, years);
  const isTouched = touchTest(contract, years, today);
  return (level) => +isTouched(level);
}

/** A contract so many years on, if its underlying goes from `today` to a `level`. `dividends` are today's. */
export function aged(
  contract: AnyContract,
  years: number,
  today: number,
  level: number,
  dividends: readonly Dividend<number>[] = [],
  dividendScale = 1,
): Holding {
  if (contract.type === 'autocallable') return agedNote(contract, years, today, level);
  if (contract.type === 'convertible') return agedBond(contract, years, dividends, dividendScale);
  if (contract.type === 'asian') return agedAsian(contract, years, today);
  if (contract.type === 'digital' && runsFrom(exerciseSchedule(contract, 0), 0)) {
    const { right, strike, barrier } = contract;
    const { amount, shares } = paymentOf(contract);
    const isAlive = !barrier || touchTest(contract, 0, today)(today) === (barrier.type === 'in');
    if (isAlive && (right === 'call' ? today >= strike : today <= strike))
      return { contract: undefined, cash: amount + shares * today };
  }
  const { barrier } = contract;
  if (!barrier || !touchTest(contract, years, today)(level))
    return { contract: agedOption(contract, years, 0), cash: 0 };

  const times = observationsOf(barrier);
  const breach = times ? firstPassed(times, years) : -1;
  if (barrier.type === 'in')
    return { contract: agedOption({ ...contract, barrier: undefined }, years, breach), cash: 0 };
  // Up to a dated breach the holder may have exercised.
  const schedule = exerciseSchedule(contract, 0);
  const first = schedule?.kind === 'dated' ? firstPassed(schedule.times, years) : (schedule?.from ?? Infinity);
  return first <= breach
    ? { contract: agedOption({ ...contract, barrier: { ...barrier, times } }, years, 0), cash: 0 }
    : { contract: undefined, cash: barrier.rebate ?? 0 };
}

/** A date as seen `years` on. One that has passed is now, unless it came before `since` and had no effect. */
const dateAfter = (time: number, years: number, since: number): number =>
  time >= Math.max(since, 0) ? Math.max(rollTime(time, years), 0) : rollTime(time, years);

function agedExercise(exercise: Exercise<number> | undefined, years: number, since: number): typeof exercise {
  if (typeof exercise !== 'object') return exercise;
  return exercise.type === 'american'
    ? { ...exercise, from: rollTime(exercise.from, years) }
    : { ...exercise, times: exercise.times.map((time) => dateAfter(time, years, since)) };
}

/** `since` is when the contract comes to life. */
function agedOption<Option extends Contract<number>>(contract: Option, years: number, since: number): Option {
  if (years === 0) return contract;
  const { maturity, exercise, barrier } = contract;
  const later = {
    ...contract,
    maturity: dateAfter(maturity, years, 0),
    exercise: agedExercise(exercise, years, since),
  };
  if (barrier) {
    const { times, from = 0, to = maturity } = barrier;
    later.barrier = {
      ...barrier,
      times: times?.map((time) => dateAfter(time, years, since)),
      from: rollTime(from, years),
      to: dateAfter(to, years, since),
    };
  }
  if (contract.type !== 'chooser') return later;
  return { ...later, choices: contract.choices.map((choice) => agedOption(choice, years, maturity)) };
}

function agedAsian(asian: AsianContract<number>, years: number, spot: number): Holding {
  const { maturity, fixings, accrued } = asian;
  const later = agedOption(asian, years, 0);
  if (fixings) return { contract: { ...later, fixings: fixings.map((time) => dateAfter(time, years, 0)) }, cash: 0 };
  const fresh = Math.min(years, maturity);
  if (fresh === 0) return { contract: later, cash: 0 };
  const weight = fresh + (accrued && 'years' in accrued ? accrued.years : 0);
  const freshShare = fresh / weight;
  const average = freshShare * spot + (1 - freshShare) * (accrued?.average ?? 0);
  return { contract: { ...later, accrued: { average, years: weight } }, cash: 0, freshShare };
}

function agedBond(
  contract: ConvertibleContract<number> & Accruing,
  years: number,
  dividends: readonly Dividend<number>[],
  dividendScale: number,
): Holding {
  if (years === 0) return { contract, cash: 0 };
  const bond = bondOf(contract, undefined);
  const maturity = dateAfter(bond.maturity, years, 0);
  // The day count knows its dates by their times from the old now.
  const written = new Map<number, number>();
  const roll = (time: number): number => {
    written.set(rollTime(time, years), time);
    return rollTime(time, years);
  };
  const between = (...times: [number, number]): number => {
    const [from, to] = times.map((time) => written.get(time) ?? time + years);
    return bond.yearsBetween(from, to);
  };
  const coupons: { time: number; amount: number; accrualStart: number }[] = [];
  let cash = 0;
  // The coupon at maturity is lost by converting, so it is part of what redemption pays.
  let last = 0;
  for (const { start, time, amount } of bond.coupons) {
    if (roll(time) > 0) coupons.push({ time: roll(time), amount, accrualStart: roll(start) });
    else if (rollTime(bond.maturity, time) === 0) last += amount;
    else cash += amount;
  }
  const paid = dividends.flatMap((each) =>
    'amount' in each && each.time > 0 && rollTime(each.time, years) <= 0
      ? { time: each.time, factor: 1, amount: dividendScale * each.amount }
      : [],
  );
  for (const date of timelineOf({ claims: [finalClaimOf(bond)], dynamics: { dividends: paid } }))
    cash += passedThrough(bond, date);
  const agedPeriod = ({ from, to }: { from: number; to: number }) => ({
    from: roll(from),
    to: to < 0 ? roll(to) : Math.max(roll(to), 0),
  });
  const [calls, puts] = [contract.calls, contract.puts].map((windows) =>
    windows?.map((window) => ({ ...window, ...agedPeriod(window), cleanPrice: window.cleanPrice + last })),
  );
  const conversion = agedPeriod(bond.conversion);
  const later = {
    ...contract,
    maturity,
    redemption: bond.redemption + last,
    conversion,
    coupons,
    calls,
    puts,
    calendar: { between },
  };
  return { contract: later, cash };
}

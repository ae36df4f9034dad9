import { constant } from '../problem/piecewise-linear';
import type { BarrierRule, Claim, Schedule } from '../problem/problem';
import type { AutocallableContract } from '../request/note-types';
import type { Barrier, ChooserContract, Contract, DigitalContract, SpotRequest } from '../request/types';
import { autocallableClaims } from './autocallable';
import { paymentOf, payoffOf } from './payoffs';
import { exerciseSchedule, firstMoment, observationSchedule } from './schedules';

const NO_BARRIERS: readonly BarrierRule[] = [];

/** The claims that make up a contract, its own last, on a spot that stays above `lowest`. */
export function claimsOf(contract: Contract<number> | AutocallableContract<number>, lowest = 0): Claim[] {
  if (contract.type === 'autocallable') return autocallableClaims(contract);
  const claims: Claim[] = [];
  addContract(contract, 0, claims, lowest);
  return claims;
}

/** The amount that tolerances are relative to. */
export function scaleOf(contract: SpotRequest<number>['contract'], spot: number | readonly number[]): number {
  if (contract.type === 'convertible' || contract.type === 'autocallable') return contract.face;
  if (contract.type === 'digital' && contract.pays !== 'asset') return contract.cash ?? 1;
  return typeof spot === 'number' ? spot : Math.max(...spot);
}

/** Appends a contract that comes to life at `start`, after all that it depends on. Returns its index. */
function addContract(contract: Contract<number>, start: number, claims: Claim[], lowest: number): number {
  const { barrier, maturity } = contract;
  if (!barrier) return claims.push(plainClaim(contract, start, claims, lowest)) - 1;

  const schedule = observationSchedule(barrier, start, maturity);
  const rebate = barrier.rebate ?? 0;
  if (barrier.type === 'out') {
    const plain = plainClaim(contract, start, claims, lowest);
    const knockOut = barrierRule(barrier, schedule, { kind: 'cash', amount: rebate, isExercise: false });
    return claims.push({ ...plain, barriers: [...plain.barriers, knockOut] }) - 1;
  }
  const claim = claims.push(plainClaim(contract, firstMoment(schedule, maturity), claims, lowest)) - 1;
  const barriers = [barrierRule(barrier, schedule, { kind: 'claim', claim })];
  const reward = { kind: 'payoff', payoff: constant(rebate) } as const;
  return claims.push({ start, maturity, reward, exercise: undefined, barriers }) - 1;
}

/** The contract without its barrier. */
function plainClaim(contract: Contract<number>, start: number, claims: Claim[], lowest: number): Claim {
  const { maturity } = contract;
  const schedule = contract.type === 'asian' ? undefined : exerciseSchedule(contract, start);
  if (contract.type === 'chooser') return chooserClaim(contract, start, schedule, claims, lowest);
  const reward = { kind: 'payoff', payoff: payoffOf(contract, lowest) } as const;
  if (contract.type === 'digital' && schedule?.kind === 'continuous') {
    return { start, maturity, reward, exercise: undefined, barriers: [touch(contract, schedule)] };
  }
  return { start, maturity, reward, exercise: schedule && { schedule, frozen: false }, barriers: NO_BARRIERS };
}

function chooserClaim(
  { maturity, choices, earlyExercise }: ChooserContract<number>,
  start: number,
  schedule: Schedule | undefined,
  claims: Claim[],
  lowest: number,
): Claim {
  const frozen = earlyExercise === 'maturity-payoff';
  const firstChoice = schedule && !frozen ? firstMoment(schedule, maturity) : maturity;
  const reward = {
    kind: 'choice',
    claims: choices.map((choice) => addContract(choice, firstChoice, claims, lowest)),
  } as const;
  return { start, maturity, reward, exercise: schedule && { schedule, frozen }, barriers: NO_BARRIERS };
}

/** An American digital pays when its strike is touched, whether or not waiting would be worth more. */
function touch(digital: DigitalContract<number>, schedule: Schedule): BarrierRule {
  const { right, strike } = digital;
  const level = right === 'call' ? { upper: strike } : { lower: strike };
  return barrierRule(level, schedule, { kind: 'cash', ...paymentOf(digital), isExercise: true });
}

const barrierRule = (
  { lower = -Infinity, upper = Infinity }: Pick<Barrier, 'lower' | 'upper'>,
  schedule: Schedule,
  outcome: BarrierRule['outcome'],
): BarrierRule => ({ lower, upper, schedule, outcome });

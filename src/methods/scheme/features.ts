import { PricingError } from '../../errors/pricing-error';
import { exercisesContinuously, payoffOf, vanillaSign } from '../../problem/analysis';
import { type Absorption, horizonOf, type Problem } from '../../problem/problem';
import { pillarsOf, reached } from '../../problem/timeline';

const hasBarrier = ({ claims }: Problem, test: (barrier: Absorption) => boolean): boolean =>
  claims.some(({ barriers }) => barriers.some(test));

/** All that a problem can have beyond a European call or put under Black-Scholes with a flat rate and yield. */
const FEATURES = {
  'local volatility': ({ dynamics }) => dynamics.volatility.kind === 'local',
  'stochastic volatility': ({ dynamics }) => dynamics.volatility.kind === 'stochastic',
  'normal jumps': ({ dynamics }) => dynamics.jumps?.size.kind === 'normal',
  'double-exponential jumps': ({ dynamics }) => dynamics.jumps?.size.kind === 'exponential',
  'jumps in the variance': ({ dynamics }) => (dynamics.jumps?.varianceMean ?? 0) > 0,
  curves: (problem) => pillarsOf(problem.dynamics).some((time) => time < horizonOf(problem)),
  dividends: (problem) => problem.dynamics.dividends.some(({ time }) => reached(time, horizonOf(problem))),
  choosers: ({ claims }) => claims.some(({ reward }) => reward.kind === 'choice'),
  'knock-ins': (problem) => hasBarrier(problem, ({ outcome }) => outcome.kind === 'claim'),
  'American digitals': (problem) => hasBarrier(problem, ({ outcome }) => outcome.kind === 'cash' && outcome.isExercise),
  'continuous barriers': (problem) => hasBarrier(problem, ({ schedule }) => schedule.kind === 'continuous'),
  'barriers on dates': (problem) => hasBarrier(problem, ({ schedule }) => schedule.kind === 'dated'),
  'American exercise': ({ claims }) => claims.some(exercisesContinuously),
  'Bermudan exercise': ({ claims }) => claims.some(({ exercise }) => exercise?.schedule.kind === 'dated'),
  'payoffs other than calls and puts': ({ claims }) =>
    claims.some((claim) => payoffOf(claim) !== undefined && vanillaSign(payoffOf(claim)) === 0),
} satisfies Record<string, (problem: Problem) => boolean>;

export type Feature = keyof typeof FEATURES;

export const unsupported = (method: string, what: string): PricingError =>
  new PricingError('unsupported', `The method "${method}" does not take ${what}.`, 'options.method');

/** Refuses a problem that has a feature which is not listed, so that no method ignores one that is added later. */
export function acceptOnly(method: string, problem: Problem, accepted: readonly Feature[]): void {
  for (const [feature, isIn] of Object.entries(FEATURES)) {
    if (!accepted.includes(feature as Feature) && isIn(problem)) throw unsupported(method, feature);
  }
}

import { PricingError } from '../../errors/pricing-error';
import { exercisesContinuously, payoffOf, vanillaSign } from '../../problem/analysis';
import { type BasketProblem, paysDividends } from '../../problem/basket';
import { isBond, passedThrough } from '../../problem/bond';
import { type BarrierRule, horizonOf, type Problem } from '../../problem/problem';
import { pillarsOf, reached, timelineOf } from '../../problem/timeline';

type Contract = Pick<Problem, 'claims'>;

const hasBarrier = ({ claims }: Contract, test: (barrier: BarrierRule) => boolean): boolean =>
  claims.some(({ barriers }) => barriers.some(test));

const CONTRACT_FEATURES = {
  autocallables: ({ claims }) => claims.some(({ isPaidOnDate }) => isPaidOnDate),
  choosers: ({ claims }) => claims.some(({ reward }) => reward.kind === 'choice'),
  'knock-ins': (problem) => hasBarrier(problem, ({ outcome }) => outcome.kind === 'claim'),
  'American digitals': (problem) => hasBarrier(problem, ({ outcome }) => outcome.kind === 'cash' && outcome.isExercise),
  'continuous barriers': (problem) => hasBarrier(problem, ({ schedule }) => schedule.kind === 'continuous'),
  'barriers in a window': (problem) =>
    hasBarrier(
      problem,
      ({ schedule }) => schedule.kind === 'continuous' && (!!schedule.opens || schedule.to !== undefined),
    ),
  'American digitals that pay the asset': (problem) =>
    hasBarrier(problem, ({ outcome }) => outcome.kind === 'cash' && !!outcome.shares),
  'barriers on dates': (problem) => hasBarrier(problem, ({ schedule }) => schedule.kind === 'dated'),
  'American exercise': ({ claims }) => claims.some(exercisesContinuously),
  'Bermudan exercise': ({ claims }) => claims.some(({ exercise }) => exercise?.schedule.kind === 'dated'),
  'payoffs other than calls and puts': ({ claims }) =>
    claims.some((claim) => payoffOf(claim) !== undefined && vanillaSign(payoffOf(claim)) === 0),
} satisfies Record<string, (problem: Contract) => boolean>;

/** All that a problem can have beyond a European call or put under Black-Scholes with a flat rate and yield. */
const FEATURES = {
  'uncertain volatility or transaction costs': ({ dynamics }) => dynamics.controls?.kind === 'volatility',
  'unequal borrowing and lending rates': ({ dynamics }) => dynamics.controls?.kind === 'funding',
  xva: ({ dynamics }) => dynamics.controls?.kind === 'credit',
  'xva under a nonlinear model': ({ dynamics }) => dynamics.controls?.kind === 'mixed',
  'local volatility': ({ dynamics }) => dynamics.volatility.kind === 'local',
  'stochastic volatility': ({ dynamics }) => dynamics.volatility.kind === 'stochastic',
  // Each law names itself, so a new one is refused until a scheme lists it.
  jumps: ({ dynamics }) => dynamics.jumps?.law.feature ?? false,
  'jumps in the variance': ({ dynamics }) => (dynamics.jumps?.varianceMean ?? 0) > 0,
  curves: (problem) => pillarsOf(problem.dynamics).some((time) => time < horizonOf(problem)),
  dividends: (problem) => problem.dynamics.dividends.some(({ time }) => reached(time, horizonOf(problem))),
  'soft calls': (problem) => isBond(problem) && problem.bond.calls.some(({ parity, to }) => parity > 0 && to >= 0),
  'a conversion window': (problem) =>
    isBond(problem) && (problem.bond.conversion.from > 0 || problem.bond.conversion.to < problem.bond.maturity),
  'dividend pass-through': (problem) =>
    isBond(problem) && timelineOf(problem).some((date) => passedThrough(problem.bond, date) > 0),
  ...CONTRACT_FEATURES,
} satisfies Record<string, (problem: Problem) => boolean | string>;

/** What a problem may have beyond a call or put on any aggregate of two assets. */
const BASKET_FEATURES = {
  'uncertain volatility': ({ dynamics }) => dynamics.uncertainty?.kind === 'volatility',
  'uncertain jumps': ({ dynamics }) => dynamics.uncertainty?.kind === 'jumps',
  'three assets': ({ spots }) => spots.length > 2,
  'normal jumps': ({ dynamics }) => dynamics.jumps?.law.kind === 'normal',
  'Marshall-Olkin jumps': ({ dynamics }) => dynamics.jumps?.law.kind === 'marshall-olkin',
  curves: ({ claims, dynamics: { rate, yields, variances } }) =>
    [rate, ...yields, ...variances].some(({ changes }) => changes.some((time) => time < horizonOf({ claims }))),
  dividends: paysDividends,
  ...CONTRACT_FEATURES,
} satisfies Record<string, (problem: BasketProblem) => boolean>;

export type Feature = Exclude<keyof typeof FEATURES, 'jumps'> | 'normal jumps' | 'double-exponential jumps';
export type BasketFeature = keyof typeof BASKET_FEATURES;

export const unsupported = (method: string, what: string): PricingError =>
  new PricingError('unsupported', `The method "${method}" does not take ${what}.`, 'options.method');

/** Refuses a problem that has a feature which is not listed, so that no method ignores one that is added later. */
export function acceptOnly(method: string, problem: Problem, accepted: readonly Feature[]): void {
  for (const [name, isIn] of Object.entries(FEATURES)) {
    const found = isIn(problem);
    const feature = typeof found === 'string' ? found : name;
    if (found && !accepted.includes(feature as Feature)) throw unsupported(method, feature);
  }
}

export function acceptOnlyOfBasket(method: string, problem: BasketProblem, accepted: readonly BasketFeature[]): void {
  for (const [feature, isIn] of Object.entries(BASKET_FEATURES)) {
    if (!accepted.includes(feature as BasketFeature) && isIn(problem))
      throw unsupported(method, `${feature}${feature === 'three assets' ? '' : ' on several assets'}`);
  }
}

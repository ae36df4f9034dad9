// How a builder treats a problem whose coefficients are chosen by its solution.
import { payoffOf } from '../../problem/analysis';
import { hasJump } from '../../problem/piecewise-linear';
import { type Dynamics, horizonOf, type Problem, rootOf } from '../../problem/problem';
import { fields, optional } from '../../request/shapes/fields';
import { oneOf } from '../../request/shapes/scalars';
import { type Feature, unsupported } from '../common/features';
import { VOLATILITY_CONTROL } from '../common/calibration';
import { between, flag } from '../../request/shapes/settings';
import type { Discretisation } from '../../solver/scheme';
import type { Integrator } from './stepper';

/** How a step finds the volatility, rate or spread that the solution itself selects. */
export type Control =
  | {
      /** Newton's method: each row takes its best choice for the last iterate. */
      type: 'policy-iteration';
      /** The relative change that ends a step. Needs a fixed grid. Default: 1e-9. */
      tolerance?: number;
      /** Whether a step also ends when the choices repeat, which saves a solve. Default: true. */
      stopOnRepeat?: boolean;
    }
  | {
      /** One matrix serves all passes, and what the choices add to it lags by a pass. */
      type: 'fixed-point';
      /** As for policy iteration. */
      tolerance?: number;
    }
  /** One solve a step, with the choices of the step before. Of first order. */
  | { type: 'lagged' };

/** What a builder's options say of nonlinear problems. */
export interface Nonlinear<Kind = Control> {
  control?: Kind;
  /** Whether the unknown is what credit adds to the risk-free value, where that has a formula. */
  solvesAdjustment?: boolean;
  /** Whether the payoff is projected in L2, which overshoots at a jump. */
  projectsPayoff?: boolean;
}

type Of<Type> = Extract<Control, { type: Type }>;

const tolerance = optional(between(1e-14, 1));

export const controlShapes = {
  'policy-iteration': fields<Of<'policy-iteration'>>({
    type: oneOf(['policy-iteration']),
    tolerance,
    stopOnRepeat: optional(flag),
  }),
  'fixed-point': fields<Of<'fixed-point'>>({ type: oneOf(['fixed-point']), tolerance }),
  lagged: fields<Of<'lagged'>>({ type: oneOf(['lagged']) }),
};

export const CONTROL_FEATURES: Feature[] = [
  'uncertain volatility or transaction costs',
  'unequal borrowing and lending rates',
  'xva',
  'xva under a nonlinear model',
];

/** Whether the choice may depend on gamma, so that ripples bias the value instead of cancelling. */
export const followsGamma = ({ controls }: Dynamics): boolean =>
  controls?.kind === 'volatility' || controls?.kind === 'mixed';

/** Below this `volatilityRatio` an overshoot at a jump hardly decays, and the greater volatility spreads it. */
const LEAST_RATIO = 0.25;

/** The least volatility over the greatest. */
export function volatilityRatio(problem: Problem): number {
  const choices = problem.dynamics.controls?.choices ?? [problem.dynamics];
  const variances = choices.map(({ volatility }) => volatility.mostAccrued(0, horizonOf(problem)));
  return Math.sqrt(Math.min(...variances) / Math.max(...variances));
}

/** What is left of a scheme's order and error bound under a problem's controls. `size` is that of the solution. */
export function accuracyUnder(
  name: string,
  problem: Problem,
  { order, isUndamped, isMonotone }: Integrator,
  { control, projectsPayoff, fixed }: Nonlinear<{ type: string }> & { fixed: boolean },
  { size, errorFloor }: { size: number; errorFloor: number },
): Pick<Discretisation, 'order' | 'errorFloor' | 'irregularShare'> {
  const { dynamics } = problem;
  if (!dynamics.controls) return { order, errorFloor };
  const lags = control?.type === 'lagged';
  if (!followsGamma(dynamics)) return { order: lags ? 1 : order, errorFloor };
  const claim = rootOf(problem);
  const payoff = payoffOf(claim);
  // The first steps from a jump move it by a share of a cell.
  const jumps =
    (payoff && hasJump(payoff)) === true || claim.barriers.some(({ schedule }) => schedule.kind === 'dated');
  const keepsOvershoot = jumps && volatilityRatio(problem) < LEAST_RATIO && (!isMonotone || projectsPayoff === true);
  if (isUndamped && !fixed)
    throw unsupported(name, 'a volatility that depends on gamma: plain Crank-Nicolson converges to a wrong value');
  if (keepsOvershoot && !fixed)
    throw unsupported(name, 'a value that jumps, with volatilities this far apart: that needs a monotone scheme');
  return {
    order: lags || jumps ? 1 : order,
    errorFloor: errorFloor + (isUndamped || keepsOvershoot ? size : 0),
    irregularShare: VOLATILITY_CONTROL.irregularShare[lags && jumps ? 'laggedAtJump' : 'usual'],
  };
}

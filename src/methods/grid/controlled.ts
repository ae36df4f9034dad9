// What a choice among several operators changes on the grid.
import type { Reading } from '../../numerics/samples';
import { gainOf, payoffOf } from '../../problem/analysis';
import { hasJump } from '../../problem/piecewise-linear';
import type { Dynamics, Problem } from '../../problem/problem';

/** Whether the control is of diffusion, which acts at once on what a date leaves and rectifies any overshoot. */
export const controlsDiffusion = ({ controls }: Dynamics): boolean =>
  controls?.choices.some(({ volatility }) => volatility !== controls.choices[0].volatility) ?? false;

/** Whether such a control meets a jump in the solution, which leaves an error of first order in the finest cell and step. */
export const rectifiesJumps = ({ dynamics, claims }: Pick<Problem, 'dynamics' | 'claims'>): boolean =>
  controlsDiffusion(dynamics) &&
  claims.some((claim) => {
    const payoff = payoffOf(claim);
    return (payoff !== undefined && hasJump(payoff)) || claim.barriers.length > 0;
  });

/** Adds to a reading's remainder what the best choice gains over the dynamics that hold the controls. */
export function addControlledRemainder(dynamics: Dynamics, spot: number, time: number, out: Reading): void {
  if (dynamics.controls)
    out.remainder += gainOf(dynamics, spot, time, out) - gainOf({ ...dynamics, controls: undefined }, spot, time, out);
}

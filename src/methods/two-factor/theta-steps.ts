import { type Faces, ImplicitRows } from '../../wasm/implicit';
import type { MethodArena } from '../../wasm/methods';
import type { CompressedRows } from '../../wasm/sparse/layout';
import type { LinearMap } from '../../wasm/sparse/matrix';
import { type Iteration, ThetaStepper } from '../../numerics/two-factor/theta-stepper';
import { payoffOf } from '../../problem/analysis';
import { jumpsAt } from '../../problem/piecewise-linear';
import type { Claim } from '../../problem/problem';
import type { StepFactory } from './claim-march';

export interface ThetaDesign {
  /** The operator at a time, but for its lagged term. */
  rowsAt(time: number): { rows: CompressedRows; faces?: Faces };
  lagged?: LinearMap;
  iteration: Iteration;
  /** The implicit share of a step. Default: see `thetaFor`. */
  theta: number | undefined;
}

/** Crank-Nicolson would not damp the jump of a barrier or a payoff, so claims with one take implicit steps. */
function thetaFor(claim: Claim): number {
  const payoff = payoffOf(claim);
  return claim.barriers.length > 0 || payoff?.knots.some((_, k) => jumpsAt(payoff, k)) ? 1 : 0.5;
}

export const orderOf = (claims: readonly Claim[], theta: number | undefined): number =>
  claims.every((claim) => (theta ?? thetaFor(claim)) === 0.5) ? 2 : 1;

/** Theta steps with sparse solves. */
export class ThetaStepFactory implements StepFactory {
  readonly fixesLength = false;
  readonly floor: number;
  private readonly steppers: ThetaStepper[] = [];

  constructor(
    private readonly arena: MethodArena,
    private readonly design: ThetaDesign,
  ) {
    this.floor = design.iteration.floor;
  }

  prepare(time: number): ReturnType<StepFactory['prepare']> {
    const { arena, design } = this;
    const { rows, faces } = design.rowsAt(time);
    const equation = { rows: new ImplicitRows(arena, rows, faces), lagged: design.lagged };
    const stepper = new ThetaStepper(arena, equation.rows, design.iteration);
    this.steppers.push(stepper);
    return (marching, length) =>
      stepper.step(equation, marching.field, length, design.theta ?? thetaFor(marching.claim), () =>
        marching.constrain(),
      );
  }

  /** Sums a count over all steps so far. */
  total(count: 'iterations' | 'linearIterations'): number {
    return this.steppers.reduce((sum, stepper) => sum + stepper[count], 0);
  }
}

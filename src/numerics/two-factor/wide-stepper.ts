// Implicit steps of u' = best over controls of L u, by policy iteration: Ma (2015), algorithm 4.1.
import type { Arena } from '../../wasm/arena';
import { BiCgStab } from '../../wasm/sparse/bicgstab';
import { factorPattern } from '../../wasm/sparse/factor-pattern';
import { IncompleteLu } from '../../wasm/sparse/ilu';
import { Vector } from '../../wasm/vector';
import { type Control, type WideDesign, type WideKernels, WideRows } from '../../wasm/wide';
import { type Iteration, MOST_ITERATIONS, solveRows, stepFailure } from './theta-stepper';

/**
 * Round the box of a and b with so many intervals on each side, for each of some values of rho. A range that has one
 * value takes no intervals. The best control of a smooth function is on this perimeter (Ma's proposition 2.1).
 */
export function perimeterControls([across, up]: readonly number[], rhos: readonly number[]): Control[] {
  const side = (count: number): number[] => Array.from({ length: count }, (_, k) => k / count);
  const half = [...side(across).map((a) => [a, 0]), ...side(up).map((b) => [1, b])];
  const points = [...half, ...(across * up > 0 ? half.map(([a, b]) => [1 - a, 1 - b]) : [[1, 1]])];
  return rhos.flatMap((rho) => points.map(([a, b]): Control => [a, b, rho]));
}

export class WideStepper {
  readonly rows: WideRows;
  iterations = 0;
  /** `negativeWeights` is the most in any matrix, and `fixedNodes` is of the last. */
  readonly counts = { fixedNodes: 0, negativeWeights: 0, linearIterations: 0 };
  private readonly solver: BiCgStab;
  private readonly vectors: Vector[];
  private factors?: IncompleteLu;
  private releaseFactors?: () => void;
  private steps = 0;

  /** Once steps have begun, nothing that is allocated in the arena lasts. */
  constructor(
    private readonly arena: Arena<WideKernels>,
    private readonly design: WideDesign,
    private readonly iteration: Pick<Iteration, 'tolerance' | 'floor' | 'fill'>,
  ) {
    this.rows = new WideRows(arena, design);
    this.solver = new BiCgStab(arena, this.rows.size);
    this.vectors = [0, 1].map(() => new Vector(arena, this.rows.size));
  }

  /**
   * Solves u - length L u = known. `values` come as a first guess, with the held nodes set. `known` holds the old
   * values or, for a semi-Lagrangian drift, those at the departure point of each node under each control. /
   */
  step(values: Vector, known: Vector, length: number): void {
    const { rows, counts, iteration } = this;
    const [side, change] = this.vectors;
    for (let count = 0; count < MOST_ITERATIONS; count++) {
      const { fixedNodes, negativeWeights } = rows.choose(values, known, length, side);
      counts.fixedNodes = fixedNodes;
      counts.negativeWeights = Math.max(counts.negativeWeights, negativeWeights);
      if (count === 0) this.factor();
      change.copy(values);
      counts.linearIterations += solveRows(this.solver, rows, this.factors, side, values, iteration);
      this.iterations++;
      change.add(-1, values);
      const isLinear = this.design.controls.length === 1;
      if (isLinear || change.largestRelativeTo(values, iteration.floor) < iteration.tolerance) return;
    }
    throw stepFailure(`A time step did not converge in ${MOST_ITERATIONS} iterations`);
  }

  /** The last step again for other values, under the controls that it chose. `side` has an entry for each node. */
  follow(values: Vector, side: Vector): void {
    solveRows(this.solver, this.rows, this.factors, side, values, this.iteration);
  }

  /**
   * Factors only precondition, and the policy moves slowly. So they serve a whole step, and their pattern is renewed
   * whenever the count of steps has grown fourfold.
   */
  private factor(): void {
    if (!this.factors || Math.log2(this.steps) % 2 === 0) {
      this.releaseFactors?.();
      this.releaseFactors = this.arena.mark();
      this.factors = new IncompleteLu(this.arena, factorPattern(this.rows.pattern(), this.iteration.fill, 'natural'));
    }
    this.steps++;
    if (this.factors.factor(this.rows) !== undefined) throw stepFailure('A pivot of the incomplete factors vanished');
  }
}

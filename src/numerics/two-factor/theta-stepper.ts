// One loop serves the limiter (approximate Newton), the obstacle (penalty) and a dense term (fixed point) together:
// Zvan, Forsyth and Vetzal (1998), sections 4 and 5, and Clift (2007), algorithm 2.6.1.
import { PricingError } from '../../errors/pricing-error';
import type { Arena } from '../../wasm/arena';
import type { ImplicitKernels, ImplicitRows, NodeField, Penalty } from '../../wasm/implicit';
import { BiCgStab } from '../../wasm/sparse/bicgstab';
import { factorPattern, type Ordering } from '../../wasm/sparse/factor-pattern';
import { IncompleteLu } from '../../wasm/sparse/ilu';
import type { LinearMap } from '../../wasm/sparse/matrix';
import { Vector } from '../../wasm/vector';

export interface Iteration {
  /** A step ends when no value changes by more than this share of itself, or of `floor` if that is larger. */
  tolerance: number;
  floor: number;
  penalty: Penalty;
  /** The fill level of the incomplete factors that precondition BiCGSTAB. */
  fill: number;
  ordering: Ordering;
}

/** The equation u' = rows(u) + lagged u. The second term is never part of a matrix. */
export interface Equation {
  rows: ImplicitRows;
  lagged?: LinearMap;
  /** If both terms depend on a policy: gives them the one that is best for these values. */
  improve?: (values: Vector) => void;
}

export const MOST_ITERATIONS = 300;
const MOST_LINEAR_ITERATIONS = 1000;
const LINEAR_TOLERANCE_SHARE = 0.1;
/** A limiter can make Newton's method cycle. After so many iterations only half of each update is taken. */
const UNDAMPED_ITERATIONS = 20;
/** A cycle that outlasts so many is broken by taking only a quarter of each. */
const HALVED_ITERATIONS = 60;

/** Steps of the theta method, for equations whose rows share one pattern. */
export class ThetaStepper {
  iterations = 0;
  linearIterations = 0;
  private readonly factors: IncompleteLu;
  private readonly solver: BiCgStab;
  private readonly vectors: Vector[];

  constructor(
    arena: Arena<ImplicitKernels>,
    { jacobian }: ImplicitRows,
    private readonly iteration: Iteration,
  ) {
    this.factors = new IncompleteLu(arena, factorPattern(jacobian.pattern, iteration.fill, iteration.ordering));
    this.solver = new BiCgStab(arena, jacobian.rows);
    this.vectors = Array.from({ length: 4 }, () => new Vector(arena, jacobian.rows));
  }

  /**
   * `theta` is the implicit share. `constrain` is called once the old values have been taken, to set the held nodes and
   * the obstacle; it returns whether there is one.
   */
  step(equation: Equation, field: NodeField, length: number, theta: number, constrain: () => boolean): void {
    const { rows, lagged, improve } = equation;
    const [known, rhs, change, term] = this.vectors;
    const { values } = field;
    const { tolerance, floor, penalty } = this.iteration;
    const weight = theta * length;
    known.copy(values);
    improve?.(values);
    for (const map of theta < 1 ? [rows, lagged] : []) {
      map?.apply(values, term);
      if (map) known.add(length - weight, term);
    }
    const sameMatrix = !constrain() && rows.isLinear && !improve;
    for (let count = 0; count < MOST_ITERATIONS; count++) {
      if (count > 0) improve?.(values);
      // The first lagged term is that of the old values, which the explicit part has just taken.
      if (count > 0 || theta === 1) lagged?.apply(values, term);
      rhs.combine(1, known, lagged ? weight : 0, term);
      rows.linearise(field, weight, penalty, rhs);
      change.copy(values);
      this.solve(rows, rhs, values, count === 0 || !sameMatrix);
      this.iterations++;
      change.add(-1, values);
      if ((sameMatrix && !lagged) || change.largestRelativeTo(values, floor) < tolerance) return;
      if (rows.isLinear || count < UNDAMPED_ITERATIONS) continue;
      if (count >= HALVED_ITERATIONS) values.add(0.75, change);
      else if (count % 2 === 0) values.add(0.5, change);
    }
    throw stepFailure(`A time step did not converge in ${MOST_ITERATIONS} iterations`);
  }

  private solve({ jacobian }: ImplicitRows, rhs: Vector, x: Vector, refactor: boolean): void {
    if (refactor && this.factors.factor(jacobian) !== undefined)
      throw stepFailure('A pivot of the incomplete factors vanished');
    this.linearIterations += solveRows(this.solver, jacobian, this.factors, rhs, x, this.iteration);
  }
}

/** Improves `x` more closely than the iteration around it needs, and returns how many iterations that took. */
export function solveRows(
  solver: BiCgStab,
  matrix: LinearMap,
  factors: LinearMap | undefined,
  rhs: Vector,
  x: Vector,
  { tolerance, floor }: Pick<Iteration, 'tolerance' | 'floor'>,
): number {
  const stopping = { tolerance: LINEAR_TOLERANCE_SHARE * tolerance, floor, maxIterations: MOST_LINEAR_ITERATIONS };
  const { status, iterations } = solver.solve(matrix, factors, rhs, x, stopping);
  if (status !== 'converged')
    throw stepFailure(status === 'breakdown' ? 'BiCGSTAB broke down' : 'BiCGSTAB did not converge');
  return iterations;
}

export const stepFailure = (cause: string): PricingError =>
  new PricingError('numerical-failure', `${cause}. Take more steps, or another method.`, 'options.method');

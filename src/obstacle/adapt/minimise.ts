import { PricingError } from '../../errors/pricing-error';
import { Logarithm } from '../../wasm/blocks/logarithm';
import type { ObstacleArena } from '../../wasm/obstacle';
import { FreeSet } from '../../wasm/relaxation/rows';
import { Vector } from '../../wasm/vector';
import { BlockHierarchy } from '../../numerics/complementarity/block-hierarchy';
import { NewtonMultigrid } from '../../numerics/complementarity/newton-multigrid';
import type { Equation } from '../elements/equation';
import type { Field } from '../elements/field';
import { prolongationsOf } from '../elements/prolongations';
import { System } from '../elements/system';
import { patternOf } from '../mesh/faces';
import type { ObstacleOptions } from '../types';

const SWEEPS = 5;
const REPEATS = 2;
/** The penalty ties each node to its twins, and over-relaxation lets them move together. */
const OMEGA = 1.5;
const MOST_COARSE_SWEEPS = 100;
const MOST_ITERATIONS = 300;
const SLOWEST_RATE = 0.99;
/** A change of this share of the unknowns' size, in the diagonal's norm, is rounding. */
const ROUNDING = 1e-14;

export interface Minimum {
  readonly field: Field;
  /** For each unknown: -1 on the lower bound, 1 on the upper, and otherwise 0. */
  readonly contact: Int8Array;
  readonly energy: number;
  /** The energy without the source and the boundary data. */
  readonly innerEnergy: number;
  /** What the solver has left, in the energy norm. */
  readonly error: number;
  readonly iterations: number;
  /** The mean ratio of an iteration's change to the one before. */
  readonly rate: number;
}

export interface Solving extends Pick<ObstacleOptions, 'partitions' | 'sweeps' | 'solverTolerance' | 'onIteration'> {
  /** Whether only the reaction holds the level of the solution. */
  floats?: boolean;
}

/** Minimises on the mesh of `start`, until the error in the energy norm is within `goal`. */
export function minimise(
  arena: ObstacleArena,
  equation: Equation,
  start: Field,
  goal: number,
  solving: Solving,
): Minimum {
  const { mesh } = start;
  const { partitions = 1, sweeps, onIteration } = solving;
  const [repeats, omega] = sweeps ? [1, 1] : [REPEATS, OMEGA];
  const system = new System(arena, equation, start, patternOf(mesh), { repeats, partitions });
  const { matrix, relaxation, lower, upper, weights } = system;
  const { x, rhs } = relaxation;
  const diagonal = matrix.diagonal();
  const potential = weights && new Logarithm(arena, weights, diagonal);
  const multigrid = new BlockHierarchy(arena, matrix, prolongationsOf(mesh), {
    partitions,
    omega,
    shift: potential?.curvatures,
    // Coarse matrices inherit a penalty that doubles with each level, which slows their sweeps as much.
    sweepsOf: (size) => sweeps ?? Math.min(Math.round(SWEEPS * Math.sqrt(matrix.size / size)), MOST_COARSE_SWEEPS),
  });
  const smoothing = [sweeps ?? SWEEPS, sweeps ?? SWEEPS] as const;
  const solver = new NewtonMultigrid(arena, {
    matrix,
    lower,
    upper,
    potential,
    smoother: relaxation,
    multigrid,
    smoothing,
  });

  const feasible = new FreeSet(arena, x.length, system);
  feasible.mark(x);
  x.copy(feasible.nearest);
  const [change, product] = [feasible.nearest, feasible.marks];
  const squareOf = (vector: Vector): number => {
    matrix.apply(vector, product);
    return vector.dot(product);
  };
  const innerEnergy = (): number => squareOf(x) / 2 + (potential?.valueAt(x) ?? 0);
  const energy = (): number => innerEnergy() - rhs.dot(x) + system.constant;

  let [iterations, first, last, error] = [0, 0, 0, Infinity];
  while (error > goal && iterations < MOST_ITERATIONS) {
    change.copy(x);
    if (solving.floats) solver.shiftLevel();
    solver.step();
    change.combine(1, x, -1, change);
    const size = Math.sqrt(squareOf(change));
    if (!(size < Infinity)) throw new PricingError('numerical-failure', 'The solution overflows: scale the problem.');
    // At a rate r, the error that is left is r / (1 - r) times the change.
    const rate = Math.min(iterations++ > 0 ? size / last : 1, SLOWEST_RATE);
    error = size * Math.max(rate / (1 - rate), 0.2);
    [first, last] = [first || size, size];
    onIteration?.({ unknowns: x.length, iteration: iterations, energy: energy(), change: size });
    if (size <= ROUNDING * x.largest() * Math.sqrt(diagonal.largest() * x.length)) {
      error = size;
      break;
    }
  }
  const { field } = system;
  const [floors, ceilings] = [lower?.view(), upper?.view()];
  const contact = new Int8Array(x.length).map((_, k) => {
    const value = field.values[k];
    return floors && value <= floors[k] ? -1 : ceilings && value >= ceilings[k] ? 1 : 0;
  });
  const rate = iterations > 1 ? (last / first) ** (1 / (iterations - 1)) : 0;
  return { field, contact, energy: energy(), innerEnergy: innerEnergy(), error, iterations, rate };
}

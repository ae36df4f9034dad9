// Solve, estimate, mark and refine. Each solve starts from the last mesh's solution.
import { PricingError } from '../../errors/pricing-error';
import { endOfImprovements, unlessLate } from '../../errors/time-limit';
import { type ObstacleArena, obstacleKernels } from '../../wasm/obstacle';
import type { Equation } from '../elements/equation';
import type { Field } from '../elements/field';
import type { Mesh } from '../mesh/mesh';
import type { MeshOptions } from '../types';
import { type Estimate, estimate } from './estimate';
import { type Minimum, minimise, type Solving } from './minimise';
import { refined } from './refine';
import { withSlivers } from './slivers';

export const DEFAULTS = { tolerance: 1e-3, maxUnknowns: 200_000, cells: 8, degree: 2, refinement: 'hp' } as const;
/** The solver's error may be this share of the mesh's. */
const SOLVER_SHARE = 1e-3;
const MOST_MESHES = 200;
const MOST_BYTES = 1.5e9;

export interface Outcome {
  readonly minimum: Minimum;
  readonly estimate: Estimate;
  readonly error: number;
  readonly converged: boolean;
  readonly meshes: number;
}

/** Five blocks for each element, as many again on coarser levels, and some twenty vectors. */
const bytesOf = ({ cells }: Mesh): number =>
  cells.reduce((sum, { unknowns }) => sum + 8 * unknowns * (7 * unknowns + 20), 0);

export const fits = (mesh: Mesh, maxUnknowns: number): boolean =>
  mesh.unknowns <= maxUnknowns && bytesOf(mesh) <= MOST_BYTES;

/** Runs `work`, and frees what it allocated. */
export function within<T>(arena: ObstacleArena, work: () => T): T {
  const free = arena.mark();
  const result = work();
  free();
  return result;
}

export function adapt(
  equation: Equation,
  start: Field,
  options: MeshOptions & Solving,
  onMesh?: (outcome: Outcome) => void,
): Outcome {
  const {
    tolerance = DEFAULTS.tolerance,
    maxUnknowns = DEFAULTS.maxUnknowns,
    refinement = DEFAULTS.refinement,
  } = options;
  if (!fits(start.mesh, maxUnknowns)) throw tooLarge(start.mesh.unknowns, maxUnknowns);
  const end = endOfImprovements();
  return obstacleKernels.use((arena) => {
    const solve = (guess: Field, expected: number, meshes: number): Outcome => {
      const goal = options.solverTolerance ?? SOLVER_SHARE * expected;
      const minimum = within(arena, () => minimise(arena, equation, guess, goal, options));
      const local = within(arena, () => withSlivers(estimate(arena, equation, minimum.field), equation, minimum));
      const error = local.error + minimum.error;
      if (!(error < Infinity)) throw new PricingError('numerical-failure', 'The error overflows: scale the problem.');
      const outcome = { minimum, estimate: local, error, converged: error <= tolerance, meshes };
      onMesh?.(outcome);
      return outcome;
    };
    const improve = ({ minimum: { field, contact }, estimate: local, meshes }: Outcome): Outcome | undefined => {
      const next = refined(field.mesh, contact, local, refinement);
      return next && fits(next, maxUnknowns) ? solve(field.on(next), local.error, meshes + 1) : undefined;
    };
    for (let outcome = solve(start, tolerance, 1); ;) {
      const next =
        outcome.converged || outcome.meshes === MOST_MESHES ? undefined : unlessLate(() => improve(outcome), end);
      if (!next) return outcome;
      outcome = next;
    }
  });
}

export function tooLarge(unknowns: number, maxUnknowns: number): PricingError {
  const cause =
    unknowns > maxUnknowns ? `more than maxUnknowns, ${maxUnknowns}` : `which need over ${MOST_BYTES / 1e9} GB`;
  const message = `options.cells gives a first mesh of ${unknowns} unknowns, ${cause}. Lower it, or the degree.`;
  return new PricingError('limit-exceeded', message, 'options.cells');
}

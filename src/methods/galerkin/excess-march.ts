import type { MethodArena } from '../../kernels/methods';
import { Vector } from '../../kernels/vector';
import { addCounts } from '../../numerics/complementarity/problem';
import { Pencil } from '../../numerics/pencil';
import { TensorSpace } from '../../numerics/splines/tensor-space';
import { type Dynamics, type Problem, rootOf } from '../../problem/problem';
import { runsFrom } from '../../problem/timeline';
import { changeFloor, type Clock, stopsOf } from '../scheme/time-grid';
import { constrained, unconstrained } from '../stepping/constraint';
import type { Integrator } from '../stepping/stepper';
import { Trail } from '../stepping/trail';
import type { Mesh } from './mesh';
import type { GalerkinOptions } from './options';
import { SplineSolution } from './spline-solution';
import { payoffFactors, termsOf } from './weak-form';

export interface ExcessPlan {
  problem: Problem;
  mesh: Mesh;
  integrator: Integrator;
  options: GalerkinOptions;
}

/**
 * The excess u of the value over the payoff H solves M u' = L u + L H from zero. No basis function is negative, so
 * early exercise asks only that no coefficient is.
 */
export function marchExcess(
  arena: MethodArena,
  { problem, mesh, integrator, options }: ExcessPlan,
  cells: readonly number[],
  clock: Clock,
  dynamics: Dynamics,
): SplineSolution {
  const space = new TensorSpace(mesh.axes(cells));
  const bases = space.axes.map(({ basis }) => basis);
  const payoff = payoffFactors(mesh, options.payoff === 'interpolant' ? bases[0] : undefined);
  const floor = changeFloor(problem);
  const trail = new Trail(arena, space.size, clock, floor);
  const mayExercise = (time: number): boolean => runsFrom(rootOf(problem).exercise?.schedule, time);
  let counts: Record<string, number> | undefined;
  const stops = stopsOf(problem);
  for (let k = stops.length - 1; k > 0; k--) {
    const [late, early] = [stops[k].time, stops[k - 1].time];
    const release = arena.mark();
    const terms = termsOf(dynamics, (late + early) / 2, mesh);
    const pencil = new Pencil(
      arena,
      space.size,
      space.entries(terms),
      space.line ? { kind: 'general', floor } : { kind: 'band' },
    );
    const load = Vector.of(arena, space.load(terms, payoff));
    const implicit = mayExercise(early)
      ? constrained(
          arena,
          pencil,
          new Float64Array(space.size),
          { bounded: 'coefficients', prolongations: () => space.prolongations() },
          floor,
          options.constraint,
        )
      : unconstrained(pencil);
    const addForcing = (_: number, weight: number, target: Vector): void => target.add(weight, load);
    trail.stepBack(integrator.start({ arena, pencil, jumps: undefined, implicit, floor, addForcing }), late, early);
    if (implicit.counts) addCounts((counts ??= {}), implicit.counts);
    release();
  }
  return new SplineSolution(mesh, {
    bases,
    slices: trail.slices((unknowns) => space.coefficientsOf(unknowns.view())),
    state: dynamics.volatility.kind === 'stochastic' ? dynamics.volatility.v0 : undefined,
    isAmerican: mayExercise(0),
    steps: clock.taken,
    iterations: trail.iterations,
    counts,
  });
}

import type { MethodArena } from '../../../wasm/methods';
import { Vector } from '../../../wasm/vector';
import { addCounts } from '../../../numerics/complementarity/problem';
import { TensorSpace } from '../../../numerics/splines/tensor-space';
import type { Dynamics } from '../../../problem/problem';
import { changeOverNewOrOld, rollBack } from '../../common/roll-back';
import { changeFloor, type Clock, eventDatesOf } from '../../common/time-grid';
import { followsGamma } from '../control-options';
import { type ExcessPlan, excessSystem, mayExercise } from './excess-system';
import { replacesPayoff } from './options';
import { SplineSolution } from './spline-solution';
import { payoffCoefficients, payoffFactors } from './weak-form';

/** Takes the excess of the value over the payoff from zero at maturity back to now. */
export function marchExcess(
  arena: MethodArena,
  plan: ExcessPlan,
  cells: readonly number[],
  clock: Clock,
  dynamics: Dynamics,
): SplineSolution {
  const { problem, mesh, integrator, options } = plan;
  const space = new TensorSpace(mesh.axes(cells));
  const bases = space.axes.map(({ basis }) => basis);
  const standIn = payoffCoefficients(arena, mesh, bases[0], options.payoff);
  const payoff = payoffFactors(mesh, bases[0], standIn);
  const added = replacesPayoff(options) ? standIn : undefined;
  let counts: Record<string, number> | undefined;
  const rolled = rollBack(arena, eventDatesOf(problem), clock, {
    u: new Vector(arena, space.size),
    change: changeOverNewOrOld(changeFloor(problem)),
    enter(late, early) {
      const release = arena.mark();
      const system = excessSystem(arena, plan, space, payoff, dynamics, [late.time, early.time]);
      return {
        advance: integrator.start(system, followsGamma(dynamics)),
        valuesOf: (unknowns) =>
          space.coefficientsOf(unknowns.view()).map((each, k) => each + (added?.[Math.floor(k / space.width)] ?? 0)),
        leave() {
          if (system.implicit.counts) addCounts((counts ??= {}), system.implicit.counts);
          release();
        },
      };
    },
  });
  return new SplineSolution(mesh, {
    ...rolled,
    bases,
    includesPayoff: added !== undefined,
    state: dynamics.volatility.kind === 'stochastic' ? dynamics.volatility.v0 : undefined,
    isAmerican: mayExercise(problem, 0),
    counts,
  });
}

import { runEach } from '../../accuracy/task';
import { core } from '../../wasm/core';
import { polynomialWeights } from '../../numerics/differences';
import { clamp } from '../../numerics/floats';
import { Axis, Samples } from '../../numerics/samples';
import type { Dynamics } from '../../problem/problem';
import type { Rerunnable } from '../../solver/method';
import { AverageMarch } from './average-march';
import type { AveragePlan } from './average-plan';
import { AverageSurface } from './average-surface';

/** One level of an Asian option's plan. */
export class AverageRun extends AverageSurface<AveragePlan> implements Rerunnable {
  readonly runner = runEach;
  failure: unknown;

  constructor(
    plan: AveragePlan,
    readonly level: number,
    dynamics: Dynamics = plan.problem.dynamics,
  ) {
    super(
      plan,
      dynamics,
      plan.spots.axis(level),
      plan.averages?.axis(level) ?? new Axis(Float64Array.of(plan.average)),
    );
  }

  under(dynamics: Dynamics): AverageRun {
    return new AverageRun(this.plan, this.level, dynamics);
  }

  run(): void {
    const { axis, plan, level, dynamics } = this;
    const states = plan.variances?.nodes(level) ?? this.averages.nodes;
    core.use((arena) => {
      const march = new AverageMarch(arena, plan, level, dynamics, axis, states);
      march.run();
      const { grid, jumps } = march;
      let values: Float64Array[] = Array.from(states, (_, j) => axis.nodes.map((_spot, i) => grid.get(i, j)));
      let sources = grid.otherTermsByNode(states.length, jumps);
      if (dynamics.volatility.kind === 'stochastic') {
        const { v0 } = dynamics.volatility;
        [values, sources] = [values, sources].map((lanes) => [laneAt(v0, states, lanes)]);
      }
      this.lanes = values.map((lane, j) => new Samples(axis, lane, 1, lane.length - 2, sources.at(j)));
    });
  }
}

/** Interpolates between the lanes at the five nearest variances. */
function laneAt(variance: number, variances: Float64Array, lanes: Float64Array[]): Float64Array {
  const first = clamp(new Axis(variances).nearest(variance) - 2, 0, variances.length - 5);
  const [weights] = polynomialWeights(variances, first, first + 4, variance);
  return lanes[0].map((_, i) => weights.reduce((sum, weight, k) => sum + weight * lanes[first + k][i], 0));
}

import { runEach } from '../../accuracy/task';
import { core } from '../../kernels/core';
import { Axis, Samples } from '../../numerics/samples';
import type { Dynamics } from '../../problem/problem';
import type { Rerunnable } from '../sensitivities';
import { AverageMarch } from './average-march';
import type { AveragePlan } from './average-plan';
import { AverageSurface } from './average-surface';

/** One level of an average's plan. */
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
    const { axis } = this;
    core.use((arena) => {
      const march = new AverageMarch(arena, this.plan, this.level, this.dynamics, axis, this.averages.nodes);
      march.run();
      const { plane, jumps } = march;
      const values = Array.from(this.averages.nodes, (_, j) => axis.nodes.map((_spot, i) => plane.get(i, j)));
      let sources: Float64Array[] = [];
      if (jumps) {
        plane.map(jumps.mean, (mean) => {
          sources = values.map((lane, j) => lane.map((value, i) => jumps.intensity * (mean.get(i, j) - value)));
        });
      }
      this.lanes = values.map((lane, j) => new Samples(axis, lane, 1, lane.length - 2, sources.at(j)));
    });
  }
}

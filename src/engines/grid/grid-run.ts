import type { Job } from '../../accuracy/task';
import type { Contact, Lane } from '../../wasm/batch';
import { type Coupling, type March, runMarches } from '../../numerics/lockstep';
import type { Axis, LocalValues } from '../../numerics/samples';
import { type Dynamics, EXERCISED } from '../../problem/problem';
import type { Rerunnable } from '../../solver/method';
import { addControlledTerms } from '../common/controlled';
import { History } from './history';
import type { GridLevel } from './line';
import { LineMarch } from './line-march';
import { improvedCriticalSpots } from './pasting-point';
import type { GridPlan } from './plan';

/** One level of a grid plan: first a job to run, then the solution to read. */
export interface Run extends GridLevel, Rerunnable, Job {
  /** The solution along the spot, at or next to today's value of any second factor. */
  readonly history: History;
  /** The nodes of the second factor, if there is one. */
  readonly states?: Float64Array;
  todaysCriticalSpots(): number[];
}

/** One level of a one-factor problem. Runs of the same shape share a tridiagonal batch. */
export class GridRun implements March, Run {
  readonly runner = runMarches;
  readonly axis: Axis;
  readonly nodes: Float64Array;
  readonly steps: number;
  readonly contacts: readonly Contact[];
  failure: unknown;
  coupling: Coupling | undefined;
  history = new History();

  constructor(
    readonly plan: GridPlan,
    readonly level: number,
    readonly dynamics: Dynamics = plan.problem.dynamics,
  ) {
    this.axis = plan.mesh.axis(level);
    this.nodes = this.axis.nodes;
    this.steps = plan.stepCount(level);
    this.contacts = plan.contacts;
  }

  under(dynamics: Dynamics): GridRun {
    return new GridRun(this.plan, this.level, dynamics);
  }

  read(spot: number, time: number, out: LocalValues): void {
    this.history.read(spot, time, out);
    addControlledTerms(this.dynamics, spot, time, out);
  }

  todaysCriticalSpots(): number[] {
    const rough = this.history.today.edges(EXERCISED);
    return this.dynamics.jumps ? improvedCriticalSpots(this, this.plan.problem, rough) : rough;
  }

  start(lanes: Lane[]): Iterator<void> {
    const march = new LineMarch(this, lanes);
    this.history = march.lines[0].history;
    const { jumps, setAside } = this.dynamics;
    this.coupling = lanes.length > 1 || this.plan.frame.moving || jumps || setAside ? march : undefined;
    return march.run(march.lines);
  }
}

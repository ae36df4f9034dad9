import { type Contact, type Lane, OBSTACLE, VALUE } from '../../kernels/sheet';
import { floats } from '../../numerics/floats';
import { type March, runMarches } from '../../numerics/lockstep';
import type { Profile } from '../../numerics/profile';
import { Axis, type Reading } from '../../numerics/samples';
import { losingSpots } from '../../problem/analysis';
import type { Dynamics } from '../../problem/problem';
import { Steps } from '../grid/epochs';
import { solvedProfile } from '../grid/solved-profile';
import type { Rerunnable } from '../sensitivities';
import type { StripPlan } from './strip-plan';

const CALL: readonly Contact[] = ['high'];
const PUT: readonly Contact[] = ['low'];
const NONE: readonly number[] = [];

/** One level of a strip. Its values stay in their lane from maturity to now. */
export class StripRun implements March, Rerunnable {
  readonly runner = runMarches;
  readonly nodes: Float64Array;
  readonly steps: number;
  readonly contacts: readonly Contact[];
  failure: unknown;
  /** Today's nodes and solution, once it has run. */
  axis: Axis;
  today!: Profile;

  constructor(
    readonly plan: StripPlan,
    private readonly level: number,
    private readonly dynamics: Dynamics = plan.strip.problem.dynamics,
  ) {
    this.axis = plan.mesh.axis(level);
    this.nodes = this.axis.nodes;
    this.steps = plan.steps << level;
    this.contacts = plan.strip.payoff.slopes[1] > 0 ? CALL : PUT;
  }

  under(dynamics: Dynamics): StripRun {
    return new StripRun(this.plan, this.level, dynamics);
  }

  read(spot: number, _time: number, out: Reading): void {
    this.today.read(spot, out);
  }

  *start([lane]: Lane[]): Iterator<void> {
    const { dynamics, level } = this;
    const { epochs, strip } = this.plan;
    const { payoff, american, dates } = strip;
    const side = this.contacts === CALL ? 1 : 0;
    const slope = payoff.slopes[side];
    const intercept = payoff.intercepts[side];
    // Below where it can bind, the obstacle would only clip the corrections of a call's kinks.
    const binding = !american ? Infinity : side > 0 ? losingSpots(slope, intercept, dynamics).min : 0;
    lane.raiseToLine(slope, intercept, binding);
    lane.setSmoothPasting(binding < Infinity);
    for (let i = epochs.length - 1; i >= 0; i--) {
      const epoch = epochs[i];
      for (let p = epoch.periods.length - 1; p >= 0; p--) {
        const period = epoch.periods[p];
        const rate = dynamics.rate.at(period.from);
        const volatility = dynamics.volatility.at(0, period.from);
        lane.assemble(0, lane.count - 1, volatility, 0, rate - dynamics.yield.at(period.from), rate);
        const steps = new Steps(epoch, period, level);
        // Steps that are even in the time or in its square root grow by equal amounts.
        const first = period.to - steps.time(1);
        lane.setSteps(steps.count, first, steps.time(1) - steps.time(2) - first);
        yield;
      }
      if (i === 0) break;
      lane.slide(dates[i].factor, dates[i].amount);
      if (american) lane.raiseToLine(slope, intercept, binding);
    }
    this.finish(lane);
  }

  private finish(lane: Lane): void {
    const { count } = lane;
    const { reward } = this.plan.strip;
    const outermost = this.contacts === CALL ? count - 2 : 1;
    const touches = lane.get(VALUE, outermost) <= lane.get(OBSTACLE, outermost);
    const axis = (this.axis = new Axis(lane.readNodes(floats(count))));
    const solved = { axis, scale: 1, values: lane.read(VALUE, floats(count)), first: 1, last: count - 2 };
    const exercise = touches && {
      reward,
      obstacle: lane.read(OBSTACLE, floats(count)),
      pinned: NONE,
      lastChances: NONE,
      convex: true,
      dynamics: this.dynamics,
      time: 0,
    };
    this.today = solvedProfile(solved, exercise || undefined);
  }
}

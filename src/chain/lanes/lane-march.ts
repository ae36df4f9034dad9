// Marches the options of an expiry together on one level of their plan, and reads each around the spot.
import { type Period, Steps } from '../../engines/common/date-intervals';
import { volatilityTables } from '../../engines/common/volatility-tables';
import { type Axis, LocalValues, readCubic } from '../../numerics/samples';
import { driftAt, heldTheta } from '../../problem/analysis';
import type { Dynamics } from '../../problem/problem';
import { paysDividend } from '../../problem/timeline';
import { type ChainArena, chainKernels } from '../../wasm/chain';
import { LANES, type LaneJumps, StrikeLanes } from '../../wasm/strike-lanes';
import { waitingMayLose } from '../exercise';
import type { ExpiryPlan } from './expiry-plan';

/** A law of jumps is cut a little further out than the domain, as each jump repeats the error. */
const EXTRA_DEVIATIONS = 1;
/** Levels are compared at the nodes of level 0 up to so many from the spot. */
const PROBE_REACH = 2;

export interface LaneOption {
  /** 1 for a call and -1 for a put. */
  sign: number;
  strike: number;
  isAmerican: boolean;
}

/** What a level gives of one option. */
export interface LaneValue {
  price: number;
  delta: number;
  gamma: number;
  theta: number;
  /** The values at nodes around the spot that all levels share. */
  probes: number[];
  /** Whether the spot is exercised, or a node beside it. The errors of two levels compare only if this does. */
  place: 'held' | 'beside' | 'exercised';
}

/** The options of one right and one style of exercise. */
interface Side {
  sign: number;
  isAmerican: boolean;
  /** The index among all the options of each lane's. */
  members: number[];
  lanes: StrikeLanes;
}

const local = new LocalValues();
const stencil = new Float64Array(4);

/** A value for each option. `dynamics` may be a bumped form of the plan's. */
export function marchLanes(
  plan: ExpiryPlan,
  level: number,
  options: readonly LaneOption[],
  dynamics = plan.problem.dynamics,
): LaneValue[] {
  return chainKernels.use((arena) => {
    const march = new LaneMarch(arena, plan, level, options, dynamics);
    march.run();
    return march.read();
  });
}

const mayExercise = ({ sign, isAmerican }: Side, dynamics: Dynamics, time: number): boolean =>
  isAmerican && waitingMayLose(sign, dynamics, time);

class LaneMarch {
  private readonly axis: Axis;
  private readonly sides: Side[] = [];

  constructor(
    arena: ChainArena,
    private readonly plan: ExpiryPlan,
    private readonly level: number,
    private readonly options: readonly LaneOption[],
    private readonly dynamics: Dynamics,
  ) {
    const { nodes } = (this.axis = plan.axis(level));
    const grid = {
      sources: nodes,
      targets: nodes,
      width: LANES,
      deviations: plan.domain.deviations + EXTRA_DEVIATIONS,
    };
    const jumps: LaneJumps | undefined = dynamics.jumps && {
      intensity: dynamics.jumps.intensity,
      mean: dynamics.jumps.law.meanOn(arena, grid),
    };
    for (const sign of [1, -1]) {
      for (const isAmerican of [true, false]) {
        const members = [...options.keys()].filter(
          (k) => options[k].sign === sign && options[k].isAmerican === isAmerican,
        );
        if (members.length === 0) continue;
        const strikes = members.map((k) => options[k].strike);
        this.sides.push({ sign, isAmerican, members, lanes: new StrikeLanes(arena, nodes, sign, strikes, jumps) });
      }
    }
  }

  run(): void {
    const { dates, dateIntervals } = this.plan;
    for (let i = dates.length - 1; i > 0; i--) {
      for (const { sign, isAmerican, lanes } of paysDividend(dates[i]) ? this.sides : []) {
        // Only a call gains by exercise before a dividend, and at maturity it always does.
        const mayForestall = isAmerican && sign > 0;
        if (mayForestall && i === dates.length - 1) continue;
        lanes.drop(dates[i]);
        if (mayForestall) lanes.exercise();
      }
      const dateInterval = dateIntervals[i - 1];
      for (const period of [...dateInterval.periods].reverse())
        this.cross(period, new Steps(dateInterval, period, this.level));
    }
  }

  read(): LaneValue[] {
    const values: LaneValue[] = [];
    const variance = this.nodeVariance();
    for (const side of this.sides) {
      const jumpTerms = side.lanes.jumpTermsAt(this.plan.spotNode(this.level));
      side.members.forEach((k, lane) => (values[k] = this.readLane(side, lane, variance, jumpTerms[lane])));
    }
    return values;
  }

  private cross({ from }: Period, steps: Steps): void {
    const { dynamics } = this;
    const { volatility } = dynamics;
    const [drift, rate] = [driftAt(dynamics, from), dynamics.rate.at(from)];
    for (const side of this.sides) {
      const { lanes } = side;
      const isBound = mayExercise(side, dynamics, from);
      if (volatility.kind === 'local') lanes.setVolatilities(...volatilityTables(volatility, from, this.axis));
      else lanes.assemble(volatility.at(0, from), 0, drift, rate);
      for (let k = 0; k < steps.count; k++) {
        const [later, time] = [steps.time(k), steps.time(k + 1)];
        if (volatility.kind === 'local') {
          const late = volatility.lateWeight((time + later) / 2);
          lanes.assemble(1 - late, late, drift, rate);
        }
        lanes.step(later - time, isBound);
      }
    }
  }

  /** Today's, as the spot's node has it. Beside a knot of a surface that is not quite the spot's own. */
  private nodeVariance(): number {
    const { volatility } = this.dynamics;
    if (volatility.kind !== 'local') return volatility.at(0, 0) ** 2;
    const [early, late] = volatilityTables(volatility, 0, this.axis).map(
      (each) => each[this.plan.spotNode(this.level)],
    );
    return (early + volatility.lateWeight(0) * (late - early)) ** 2;
  }

  private readLane(side: Side, lane: number, variance: number, jumpTerm: number): LaneValue {
    const { dynamics, level } = this;
    const { sign, lanes } = side;
    const { nodes } = this.axis;
    const { strike } = this.options[side.members[lane]];
    const node = this.plan.spotNode(level);
    const spot = nodes[node];
    const price = lanes.valueAt(lane, node);
    const probes: number[] = [];
    for (let k = -PROBE_REACH; k <= PROBE_REACH; k++) probes.push(lanes.valueAt(lane, node + k * 2 ** level));
    const isBound = mayExercise(side, dynamics, 0);
    const touches = (i: number): boolean => isBound && lanes.valueAt(lane, i) <= sign * (nodes[i] - strike);
    if (touches(node)) return { price, delta: sign, gamma: 0, theta: 0, probes, place: 'exercised' };
    // A cubic from the spot outwards does not reach across the exercise boundary.
    const [below, above] = [touches(node - 1), touches(node + 1)];
    const first = below ? node : above ? node - 3 : node - 1;
    for (let k = 0; k < 4; k++) stencil[k] = lanes.valueAt(lane, first + k);
    readCubic(nodes, first, stencil, 0, below || above ? 4 : 3, spot, local);
    const theta = heldTheta(dynamics, spot, 0, local, variance) - jumpTerm;
    // Across a knot it is the variance times gamma that is smooth.
    const gamma = local.curvature * (variance / (dynamics.volatility.at(spot, 0) ** 2 || variance) || 1);
    return { price, delta: local.slope, gamma, theta, probes, place: below || above ? 'beside' : 'held' };
  }
}

// Marches the options of an expiry together on one level of their plan, and reads each around the spot.
import { type Period, Steps } from '../../engines/common/date-intervals';
import { volatilityTables } from '../../engines/common/volatility-tables';
import { type Axis, LocalValues, readCubic } from '../../numerics/samples';
import { driftAt, heldTheta } from '../../problem/analysis';
import type { Dynamics } from '../../problem/problem';
import { type EventDate, paysDividend } from '../../problem/timeline';
import { type ChainArena, chainKernels } from '../../wasm/chain';
import { LANES, type LaneJumps, StrikeLanes } from '../../wasm/strike-lanes';
import { lateDividendOf, waitingMayLose } from '../exercise';
import type { ExpiryPlan } from './expiry-plan';
import { restriction } from './restriction';

/** A law of jumps is cut a little further out than the domain, as each jump repeats the error. */
const EXTRA_DEVIATIONS = 1;
/** Levels are compared at the nodes of level 0 up to so many from the spot. */
const PROBE_REACH = 2;
/** Back to a dividend shortly before maturity, the options have the nodes of a level so much finer. */
const EXTRA_LEVELS = 2;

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
  axis: Axis;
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

/** Only a call gains by exercise just before a dividend. */
const mayForestall = ({ sign, isAmerican }: Side): boolean => isAmerican && sign > 0;

function payDividend(sides: readonly Side[], date: EventDate): void {
  if (!paysDividend(date)) return;
  for (const side of sides) {
    side.lanes.drop(date);
    if (mayForestall(side)) side.lanes.exercise();
  }
}

class LaneMarch {
  private readonly axis: Axis;
  private readonly sides: Side[] = [];

  constructor(
    private readonly arena: ChainArena,
    private readonly plan: ExpiryPlan,
    private readonly level: number,
    private readonly options: readonly LaneOption[],
    private readonly dynamics: Dynamics,
  ) {
    const axis = (this.axis = plan.axis(level));
    const jumps = this.jumpsOn(axis);
    for (const sign of [1, -1]) {
      for (const isAmerican of [true, false]) {
        const members = [...options.keys()].filter(
          (k) => options[k].sign === sign && options[k].isAmerican === isAmerican,
        );
        if (members.length > 0) this.sides.push(this.sideOn(axis, jumps, { sign, isAmerican, members }));
      }
    }
  }

  run(): void {
    const { plan, sides } = this;
    const last = plan.dates.length - 1;
    const late = lateDividendOf(plan.dates);
    if (late < 0) return this.rollBack(sides, last, 0);
    const axis = plan.axis(this.level + EXTRA_LEVELS);
    const jumps = this.jumpsOn(axis);
    const finer = sides.map((side) => this.sideOn(axis, jumps, side));
    this.rollBack(finer, last, late);
    const coarsening = restriction(axis.nodes, 2 ** EXTRA_LEVELS).product(this.arena);
    sides.forEach(({ lanes }, k) => lanes.takeFrom(finer[k].lanes, coarsening));
    this.rollBack(sides, late, 0);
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

  private jumpsOn({ nodes }: Axis): LaneJumps | undefined {
    const { jumps } = this.dynamics;
    const deviations = this.plan.domain.deviations + EXTRA_DEVIATIONS;
    const grid = { sources: nodes, targets: nodes, width: LANES, deviations };
    return jumps && { intensity: jumps.intensity, mean: jumps.law.meanOn(this.arena, grid) };
  }

  private sideOn(axis: Axis, jumps: LaneJumps | undefined, side: Omit<Side, 'lanes' | 'axis'>): Side {
    const strikes = side.members.map((k) => this.options[k].strike);
    return { ...side, axis, lanes: new StrikeLanes(this.arena, axis.nodes, side.sign, strikes, jumps) };
  }

  /** From just before one date, or from maturity, to just before an earlier one. */
  private rollBack(sides: readonly Side[], later: number, earlier: number): void {
    const { dates, dateIntervals } = this.plan;
    // A call is always exercised before a dividend that falls on its maturity.
    if (later === dates.length - 1)
      payDividend(
        sides.filter((side) => !mayForestall(side)),
        dates[later],
      );
    for (let i = later - 1; i >= earlier; i--) {
      for (const period of [...dateIntervals[i].periods].reverse())
        this.cross(sides, period, new Steps(dateIntervals[i], period, this.level));
      payDividend(sides, dates[i]);
    }
  }

  private cross(sides: readonly Side[], { from }: Period, steps: Steps): void {
    const { dynamics } = this;
    const { volatility } = dynamics;
    const [drift, rate] = [driftAt(dynamics, from), dynamics.rate.at(from)];
    for (const side of sides) {
      const { lanes, axis } = side;
      const isBound = mayExercise(side, dynamics, from);
      if (volatility.kind === 'local') lanes.setVolatilities(...volatilityTables(volatility, from, axis));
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

import type { CoreArena } from '../../kernels/core';
import { Bands } from '../../kernels/jump';
import { MovingPlane } from '../../kernels/moving-plane';
import type { PlaneJumps } from '../../kernels/plane';
import { type Contact, NO_OBSTACLE, OBSTACLE } from '../../kernels/sheet';
import { polynomialWeights } from '../../numerics/differences';
import { clamp } from '../../numerics/floats';
import { project, sample } from '../../numerics/projection';
import type { Axis } from '../../numerics/samples';
import { driftAt } from '../../problem/analysis';
import { type Averaging, payoffInSpot, weightBy } from '../../problem/average';
import type { Drop, Dynamics } from '../../problem/problem';
import { appliesOn, type EventDate, paysDividend } from '../../problem/timeline';
import { linearProfile } from '../date-rules';
import type { Epoch, Period } from '../grid/epochs';
import { jumpMean } from '../grid/jump-means';
import type { AveragePlan } from './average-plan';
import { shareBetween } from './dates';

const FIRST_SHARE = 0.25;

/** Semi-Lagrangian steps (d'Halluin, Forsyth and Labahn 2005), by BDF2 with exercise inside each solve. */
export class AverageMarch {
  readonly plane: MovingPlane;
  readonly jumps: PlaneJumps | undefined;
  private hasObstacles = false;

  constructor(
    arena: CoreArena,
    private readonly plan: AveragePlan,
    private readonly level: number,
    private readonly dynamics: Dynamics,
    private readonly axis: Axis,
    private readonly averages: Float64Array,
  ) {
    const { jumps } = dynamics;
    this.plane = new MovingPlane(arena, axis.nodes, averages, contactOf(plan.problem.averaging, dynamics));
    this.jumps = jumps && {
      intensity: jumps.intensity,
      mean: jumpMean(arena, jumps, axis.nodes, axis.nodes, this.plane.width, plan.domain),
    };
  }

  /** Leaves the value of holding on, just after today's fixings. */
  run(): void {
    const { dates, epochs } = this.plan;
    for (let i = dates.length - 1; i > 0; i--) {
      const fixing = this.plan.problem.averaging.fixings
        ? shareBetween(this.plan.problem, dates[i - 1].time, dates[i].time)
        : 0;
      if (i === dates.length - 1) this.settle(dates[i], fixing);
      else {
        if (fixing > 0) this.plane.transport(fixing);
        if (paysDividend(dates[i])) this.plane.map(this.dropMap(dates[i]));
      }
      if (this.mayExerciseOn(dates[i], dates[i - 1].time)) {
        this.setObstacles(true);
        this.plane.raiseToObstacles();
      }
      const epoch = epochs[i - 1];
      this.setObstacles(this.plan.isOpen(epoch.from));
      for (let p = epoch.periods.length - 1; p >= 0; p--) this.cross(epoch, epoch.periods[p]);
    }
  }

  /** The payoff with the last date's fixing and dividend taken exactly. */
  private settle({ factor, amount }: Drop, fixing: number): void {
    const { axis, plan } = this;
    this.averages.forEach((average, j) => {
      const payoff = linearProfile(payoffInSpot(plan.problem.averaging, (1 - fixing) * average, fixing));
      this.plane.setLane(j, project(payoff.shifted(factor, amount), axis, 1, 1, axis.nodes.length - 2));
    });
    const { strike, fixings } = plan.problem.averaging;
    const kink = this.averages.indexOf(strike as number);
    if (kink < 1 || (fixings && fixing > 0)) return;
    // The Euler-Maclaurin correction for the kink across the lanes.
    const mass = (this.averages[kink + 1] - this.averages[kink - 1]) / 24;
    this.plane.setLane(kink, new Float64Array(axis.nodes.length).fill(mass));
  }

  /** Exercise comes before the date's dividend and fixing. */
  private mayExerciseOn(date: EventDate, earlier: number): boolean {
    const { averaging } = this.plan.problem;
    if (!averaging.exercise || !appliesOn(averaging.exercise, date)) return false;
    const unchanged = date.time === averaging.maturity && !averaging.fixings && !paysDividend(date);
    return !unchanged && (!averaging.fixings || weightBy(averaging, earlier) > 0);
  }

  private cross(epoch: Epoch, period: Period): void {
    const { plane, dynamics } = this;
    const { problem } = this.plan;
    const { from } = period;
    for (const lane of plane.lanes) {
      lane.assemble(
        0,
        lane.count - 1,
        dynamics.volatility.at(0, from),
        0,
        driftAt(dynamics, from),
        dynamics.rate.at(from),
      );
    }
    plane.restart();
    const times = this.plan.stepTimes(epoch, period, this.level);
    // Euler's method starts the period, so its step is kept short.
    times[0] -= FIRST_SHARE * (times[0] - times[1]);
    let later = period.to;
    for (const time of times) {
      if (!problem.averaging.fixings) plane.transport(shareBetween(problem, time, later));
      // Until an average has begun, every lane stands for the same state.
      if (weightBy(problem.averaging, time) === 0) this.setObstacles(false);
      plane.step(later - time, this.jumps);
      later = time;
    }
  }

  private setObstacles(on: boolean): void {
    if (on === this.hasObstacles) return;
    this.hasObstacles = on;
    this.averages.forEach((average, j) => {
      const lane = this.plane.lanes[j];
      lane.fill(OBSTACLE, NO_OBSTACLE);
      if (!on) return;
      const payoff = sample(linearProfile(payoffInSpot(this.plan.problem.averaging, average, 0)), this.axis, 1);
      // Nobody exercises for nothing, and a bound of zero would clip the small negative values of a cubic.
      lane.write(
        OBSTACLE,
        payoff.map((value) => (value > 0 ? value : NO_OBSTACLE)),
      );
    });
  }

  private dropMap({ factor, amount }: Drop) {
    const { axis } = this;
    const { nodes } = axis;
    const top = nodes.length - 2;
    const bands = new Bands();
    for (const spot of nodes) {
      const after = Math.max(factor * spot - amount, 0);
      const cell = axis.cell(after);
      const straight = cell === 0 || cell === top;
      const first = straight ? cell : clamp(cell - 1, 1, top - 3);
      bands.addRow(first, polynomialWeights(nodes, first, first + (straight ? 1 : 3), after)[0]);
    }
    return bands.product(this.plane.arena);
  }
}

/** A high spot lifts the average to come, so a fixed put is exercised there, and a floating put at low spots. */
function contactOf({ sign, strike, exercise }: Averaging, { yield: dividendYield }: Dynamics): Contact {
  if (exercise?.kind !== 'continuous') return 'high';
  if (strike !== 'floating') return sign > 0 ? 'low' : 'high';
  return dividendYield.values.some((value) => value < 0) || sign > 0 ? 'anywhere' : 'low';
}

// The nodes and steps that all the strikes of an expiry share. They follow the spot's paths, and know no strike.
import { assignSteps, type DateInterval, dateIntervalsOf } from '../../engines/common/date-intervals';
import { Frame } from '../../engines/common/frame';
import { hasteOf, noiseOf, reachOf, travelOf } from '../../engines/common/reach';
import { clamp } from '../../numerics/floats';
import { Axis } from '../../numerics/samples';
import { typicalDeviation } from '../../problem/analysis';
import { horizonOf, type Problem } from '../../problem/problem';
import { type EventDate, timelineOf } from '../../problem/timeline';
import { Domain } from '../../solver/domain';
import { NOW } from '../../solver/method';
import { GradedNodes } from '../marches/graded-nodes';

/** Of level 0 at a fineness of 1. */
const SPACING = 0.2;
const STEPS = 8;
/** The weights of the nodes that thin out from the spot to the ends, and of those along the forward's path. */
const WEIGHTS = { spot: 0.5, path: 1.5 };
/** The width of the latter, in deviations. */
const PATH_WIDTH = 1.5;
/** The nodes at the spot are no closer than for this share of the deviation, however soon a dividend comes. */
const LEAST_WIDTH = 0.02;
/** With less, cells would be so short that rounding showed in gamma. */
const LEAST_DEVIATION = 1e-4;
/** In deviations of the diffusion. A forward that travels further needs nodes that move with it. */
const FURTHEST_TRAVEL = 6;
/** On either side of the spot, at level 0. */
const LEAST_CELLS = 6;

export class ExpiryPlan {
  readonly dates: EventDate[];
  readonly dateIntervals: DateInterval[];
  readonly domain: Domain;
  /** Whether fixed nodes suit the problem. If not, there are none. */
  readonly isFit: boolean;
  private readonly spots: GradedNodes;
  private readonly spacing: number;
  private readonly cellsBelow: number;
  private readonly cellsAbove: number;
  private readonly stepCount: number;

  /** `problem` is that of the option with the highest strike, and is American if any is. */
  constructor(
    readonly problem: Problem,
    tolerance: number,
  ) {
    const { spot, dynamics } = problem;
    const dates = (this.dates = timelineOf(problem));
    const dateIntervals = (this.dateIntervals = dateIntervalsOf(problem, dates, NOW));
    const domain = (this.domain = new Domain(problem, spot, tolerance));
    const frame = new Frame(dynamics, dates, spot, false);
    const travel = travelOf(dates, dateIntervals, frame, spot);
    const [lowest, highest] = [Math.log(travel.min), Math.log(travel.max)];
    const diffusionTo = (time: number): number => Math.sqrt(dynamics.volatility.accrued(spot, 0, time));
    const diffusion = diffusionTo(horizonOf(problem));
    this.isFit = diffusion > LEAST_DEVIATION && highest - lowest < FURTHEST_TRAVEL * diffusion;

    const deviation = Math.min(typicalDeviation(problem), 1);
    // A poor guess costs time, never accuracy.
    const fineness = clamp(((spot * deviation) / tolerance / 3e4) ** 0.3, 0.6, 4);
    const nearest = clamp(diffusionTo(dates[1].time), LEAST_WIDTH * deviation, deviation);
    this.spots = new GradedNodes({ at: 0, width: nearest, weight: WEIGHTS.spot }, [
      { at: (lowest + highest) / 2, width: PATH_WIDTH * deviation + (highest - lowest) / 2, weight: WEIGHTS.path },
    ]);
    this.spacing = SPACING / fineness;
    const reach = reachOf(noiseOf(problem, domain), dates, dateIntervals, frame, { min: spot, max: spot }, 0);
    const cellsTo = (end: number): number => {
      const distance = this.spots.uniform(Math.log(clamp(end / spot, domain.negligible, 1 / domain.negligible)));
      return Math.max(Math.ceil(Math.abs(distance) / this.spacing), LEAST_CELLS);
    };
    [this.cellsBelow, this.cellsAbove] = [cellsTo(reach.min), cellsTo(reach.max)];
    assignSteps(problem, dates, dateIntervals, NOW, STEPS * fineness * hasteOf(problem, travel), Math.max(fineness, 1));
    this.stepCount = dateIntervals.flatMap(({ periods }) => periods).reduce((sum, { steps }) => sum + steps, 0);
  }

  /** With a node for zero and one for infinity. */
  axis(level: number): Axis {
    const parts = 2 ** level;
    return this.spots.axis(this.problem.spot, this.spacing / parts, this.cellsBelow * parts, this.cellsAbove * parts);
  }

  /** The index of the node at the spot. */
  spotNode(level: number): number {
    return 1 + this.cellsBelow * 2 ** level;
  }

  nodeCount(level: number): number {
    return (this.cellsBelow + this.cellsAbove) * 2 ** level + 3;
  }

  /** For one option, in node-steps. */
  work(level: number): number {
    return this.nodeCount(level) * this.stepCount * 2 ** level;
  }
}

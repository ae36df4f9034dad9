import { clamp } from '../../numerics/floats';
import { Mesh } from '../../numerics/mesh/mesh';
import { typicalDeviation } from '../../problem/analysis';
import { averageNow, type AverageProblem, paysCash, weightBy } from '../../problem/average';
import { type EventDate, runsFrom } from '../../problem/timeline';
import { Domain } from '../../solver/domain';
import { type DateInterval, dateIntervalsOf, type Period, Steps } from '../common/date-intervals';
import { Frame } from '../common/frame';
import { centreWidth, remoteness } from '../common/mesh-design';
import { noiseOf, reachOf } from '../common/reach';
import { type Goal, NOW } from '../../solver/method';
import { VarianceMesh } from '../../solver/variance-mesh';
import { datesOf } from './dates';

/** The largest rate or intensity times step at level 0. */
const LONGEST_STEP = 0.25;
/** The boundary of a continuous average crosses the characteristics fast, which takes this many times the steps. */
const OPEN_STEPS = 8;
/** Nothing diffuses in the average, so the kink at the strike stays sharp and needs a narrow centre. */
const KINK_WIDTH = 0.25;
/** Of an average, as a share of the time to maturity. Shorter cells would show rounding. */
const SHORTEST_LIFE = 1e-6;
/** The most centres that share a range of averages. */
const MOST_CENTRES = 3;

/** The nodes and steps of every level. Where only spot / average matters, the second axis is free for a variance. */
export class AveragePlan {
  readonly dates: EventDate[];
  readonly dateIntervals: DateInterval[];
  readonly domain: Domain;
  readonly spots: Mesh;
  /** The mesh of the average. Undefined if the value is homogeneous in the spot and the average. */
  readonly averages: Mesh | undefined;
  readonly variances: VarianceMesh | undefined;
  /** Today's average. */
  readonly average: number;
  private readonly steps: number = 0;
  /** At level 0, in the logarithm: a cell of the averages, and how far the kink along their diagonal spreads. */
  private readonly diagonal: { cell: number; spread: number } | undefined;

  constructor(
    readonly problem: AverageProblem,
    goal: Goal,
    readonly fineness: number,
  ) {
    const { spot, dynamics, averaging } = problem;
    const { maturity, strike } = averaging;
    const { volatility, jumps } = dynamics;
    const dates = (this.dates = datesOf(problem));
    const dateIntervals = (this.dateIntervals = dateIntervalsOf(problem, dates, NOW));
    const domain = (this.domain = new Domain(problem, goal.spots.max, goal.tolerance));
    const average = (this.average = averageNow(averaging, spot));
    const { deviation } = domain;
    const covered = [spot, goal.spots.min, goal.spots.max];
    const averages = covered.flatMap((each) =>
      [goal.averages?.min, goal.averages?.max].map((state) => averageNow(averaging, each, state)),
    );
    const proportional = strike === 'floating' && volatility.kind !== 'local' && !paysCash(problem);
    // A negative past weight marks the floating twin of fixed-strike.ts. Its strike moves away from the spot, so the
    // nodes reach as far as it has any value.
    const isTwin = averaging.past.weight < 0;
    // With a single lane, homogeneity reads other averages at other spots, which the mesh must cover.
    const read =
      proportional && !isTwin ? covered.flatMap((each) => averages.map((other) => (each * average) / other)) : covered;
    const start = {
      min: Math.min(...read, proportional ? average : spot),
      max: Math.max(...read, proportional ? average : spot),
    };
    const reach = reachOf(
      noiseOf(problem, domain),
      dates,
      dateIntervals,
      new Frame(dynamics, dates, spot, false),
      start,
      0,
    );
    const least = Math.max(reach.min, domain.negligible * start.min);
    const low = 0.999 * (isTwin ? Math.min(least, (average * start.max) / reach.max) : least);
    const high = 1.001 * (isTwin ? Math.max(reach.max, (average * start.min) / least) : reach.max);

    const diffusion = Math.max(Math.sqrt(volatility.accrued(spot, 0, maturity)), 0.1 * deviation);
    const travel = Math.abs(dynamics.rate.integral(maturity) - dynamics.yield.integral(maturity));
    const width = Math.max(centreWidth(diffusion), travel / 2);
    const around = (values: number[], least: number) => {
      const [min, max] = [Math.min(...values), Math.max(...values)];
      return { at: Math.log(min * max) / 2, width: Math.max(least, Math.log(max / min) / 2) };
    };
    const kink = strike === 'floating' ? average : clamp(strike, low, high);
    const far = remoteness(Math.abs(Math.log(kink / spot)), Math.max(typicalDeviation(problem), 0.1 * deviation));
    const spacing = 0.1 / fineness;
    // A floating strike that has no past yet gets all its value between the first fixing and maturity.
    const isFresh = strike === 'floating' && averaging.past.weight + averaging.fixingsNow === 0;
    const begins = (isFresh && averaging.fixings?.[0]) || 0;
    const life = Math.max(maturity - begins, SHORTEST_LIFE * maturity);
    const kinkWidth = proportional ? (width / 2) * Math.sqrt(life / maturity) : width * far;
    const centres = [around(read, width), { at: Math.log(kink), width: kinkWidth }];
    // A single line is cheap, so it starts finer.
    const isLine = proportional && volatility.kind === 'term';
    this.spots = new Mesh(
      { low, high, centres, requiredNodes: [], preferredNodes: [kink] },
      isLine ? spacing / 2 : spacing,
    );
    if (!proportional) {
      const preferredNodes = strike === 'floating' ? [average] : [strike, average];
      const sharp = { at: Math.log(kink), width: (strike === 'floating' ? 0.5 : KINK_WIDTH) * width * far };
      const range = { low: Math.min(low, ...averages), high: Math.max(high, ...averages) };
      const own = around(averages, 0.6 * width);
      if (begins > 0) this.diagonal = { cell: 1.5 * spacing * width, spread: diffusion * Math.sqrt(life / maturity) };
      // An average that starts now has its exercise boundary close beside the spot, wherever in a range that is.
      const isYoung = this.isOpen(0) && averaging.past.weight === 0;
      const count = isYoung ? Math.min(Math.round(own.width / (0.6 * width)), MOST_CENTRES) : 1;
      const tiles = Array.from({ length: count }, (_, k) => ({
        at: own.at + own.width * ((2 * k + 1) / count - 1),
        width: own.width / count,
      }));
      this.averages = new Mesh(
        { ...range, centres: [...tiles, sharp], requiredNodes: [], preferredNodes },
        1.5 * spacing,
      );
    }
    if (volatility.kind === 'stochastic') {
      const today = { min: volatility.v0, max: volatility.v0 };
      this.variances = new VarianceMesh(volatility, jumps, maturity, today, domain.deviations, fineness);
    }

    for (const dateInterval of dateIntervals) {
      const open = this.isOpen(dateInterval.from);
      const density =
        10 *
        fineness *
        (!open ? 1 : averaging.fixings ? 1.5 : OPEN_STEPS) *
        (this.variances ? 3 : proportional ? 2 : 1);
      dateInterval.root = open && averaging.fixings ? 2 : 1;
      for (const period of dateInterval.periods) {
        const length = period.to - period.from;
        const speed = Math.max(Math.abs(dynamics.rate.at(period.from)), Math.abs(period.drift), jumps?.intensity ?? 0);
        // Each fixing or exercise date starts a kink, which takes more steps than the time up to it would get.
        const kinked =
          length / Math.sqrt((dateInterval.from < begins ? maturity : life) * (dateInterval.to - dateInterval.from));
        const even = (this.clock(period.to) - this.clock(period.from)) / (this.clock(maturity) - this.clock(0));
        const share = averaging.fixings ? kinked : Math.max(even, averaging.exercise ? kinked : 0);
        this.steps += period.steps = Math.ceil(Math.max(density * share, (speed * length) / LONGEST_STEP));
      }
    }
  }

  /** The ends of a period's steps, latest first. */
  stepTimes(dateInterval: DateInterval, period: Period, level: number): number[] {
    const steps = new Steps(dateInterval, period, level);
    const { past, fixings } = this.problem.averaging;
    const [late, early] = [this.clock(period.to), this.clock(period.from)];
    return Array.from({ length: steps.count + 1 }, (_, k) =>
      fixings || k === 0 || k === steps.count
        ? steps.time(k)
        : (late + ((early - late) * k) / steps.count) ** this.power - past.weight,
    );
  }

  /** A young average moves fast, and its exercise boundary with it, so steps are uniform in a root of its age. */
  private clock(time: number): number {
    return (this.problem.averaging.past.weight + time) ** (1 / this.power);
  }

  private get power(): number {
    return this.problem.averaging.exercise?.kind === 'continuous' ? 2.5 : 1;
  }

  /** Whether the holder may exercise at any moment just after a time. There must be an average to pay on. */
  isOpen(time: number): boolean {
    const { averaging } = this.problem;
    return runsFrom(averaging.exercise, time) && (!averaging.fixings || weightBy(averaging, time) > 0);
  }

  /** No mesh can gather along the diagonal, so a short average leaves a kink there that coarse levels cannot see. */
  unresolved(level: number): number {
    if (!this.diagonal) return 0;
    const cell = this.diagonal.cell / 2 ** level;
    return (this.problem.spot * cell * Math.exp(-((this.diagonal.spread / cell) ** 2))) / 8;
  }

  stepCount(level: number): number {
    return this.steps * 2 ** level;
  }

  nodeCount(level: number): number {
    return this.spots.nodeCount(level) * (this.averages?.nodeCount(level) ?? this.variances?.count(level) ?? 2);
  }
}

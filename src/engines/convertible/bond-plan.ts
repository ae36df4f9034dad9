import { checkTime } from '../../errors/time-limit';
import { clamp } from '../../numerics/floats';
import { Mesh } from '../../numerics/mesh/mesh';
import type { Centre } from '../../numerics/mesh/stretch';
import { asOf, type BondDate, bondDatesOf, type BondProblem, passedThrough } from '../../problem/bond';
import { raisedBy } from '../../problem/controls';
import { deviationOf, payoffOf } from '../../problem/analysis';
import { reached, timelineOf } from '../../problem/timeline';
import { Domain } from '../../solver/domain';
import { covers } from '../common/coverage';
import { dateIntervalsOf, EASED_STEPS } from '../common/date-intervals';
import { Frame } from '../common/frame';
import { centreWidth, remoteness, sharpWidth } from '../common/mesh-design';
import type { Resolution } from '../grid/plan';
import { hasteOf, noiseOf, reachOf, travelOf } from '../common/reach';
import { type Kink, kinkOf, withCrossings } from './call-kink';
import { NOW, type Range } from '../../solver/method';

/** The largest rate times step at level 0. */
const LONGEST_STEP = 0.1;
/** The largest jump intensity times step at level 0. */
const MOST_JUMPS = 0.25;
const LEAST_STEPS = 2;
/** Under a spread, the least variance of the first step from a date, in squared cells. */
const FIRST_SPREAD = 0.5;
/** Each stage of a front has this many times less time left than the one before, down to this share of the life. */
const STAGES = { ratio: 16, shortest: 1e-7 };
/** A call that closes within this share of the life from maturity meets a value that is still the redemption. */
const LAST_SHARE = 3e-3;
/** The width of a stage's centre in its own standard deviations, and of a close-up's as a share of the usual. */
const FRONT_WIDTH = 0.25;
const CLOSE_UP = 0.03;
const MOST_LEAD = 1e3;
/** Of puts, and of triggers. */
const MOST_CENTRES = 4;
/** What a node costs in each step, on each date, and on each change of mesh. */
const COSTS = { diffusion: { step: 2, date: 10, mesh: 0 }, jumps: { step: 4, date: 15, mesh: 200 } };
/** A time is read from the four nearest steps. */
const KEPT_BEYOND = 3;
/** Kept nodes that fit in memory, against those of the largest mesh. */
const KEPT_SHARE = 1 / 20;

/**
 * Nodes and steps for a convertible. While it is callable the nodes move with the dirty call price, so that the kink
 * where conversion is forced stays on one of them. While that kink is at a trigger they stand still.
 */
export class BondPlan {
  readonly dates: BondDate[];
  /** For the time after each date. */
  readonly kinks: Kink[];
  readonly domain: Domain;
  /** That of the domain, or the size of the price if the nodes leave out the forward or a kink. */
  errorFloor: number;
  /** The mesh for the time after each date but the last. */
  readonly meshes: Mesh[];
  private readonly steps: number[];
  /** After each date, how many of the shortest graded steps are left out. */
  private readonly leads: number[];

  constructor(
    readonly problem: BondProblem,
    spots: Range,
    readonly times: Range,
    tolerance: number,
    { spacing, steps }: Resolution,
    private readonly closeUp?: number,
  ) {
    const { spot, bond, dynamics } = problem;
    const { maturity, ratio, credit } = bond;
    const deviation = Math.max(Math.sqrt(dynamics.volatility.accrued(spot, 0, maturity)), 0.2 * deviationOf(problem));
    // Under a spread, a call at the price of redemption or of a put starts a front. Calling pays where the coupon is above
    // the rate and the bond part is gone, and takes the bond part from the spots beside. The front leaves the kink as the
    // root of time and keeps any shift of its start, so that start is solved in stages with ever shorter cells and steps.
    const fronts = new Map<BondDate, Centre>();
    const dates = (this.dates = bondDatesOf(problem)
      .flatMap(withCrossings)
      .flatMap((date, i, all) => {
        const stages = [date];
        const { time, on, coupon } = all.at(i + 1) ?? date;
        const { call } = kinkOf(date, time);
        const isLast = i === all.length - 2;
        const isAtPar = call <= Math.max(on.put, time > (1 - LAST_SHARE) * maturity ? bond.redemption : 0);
        if (!(isAtPar && credit.spread * ratio > 0 && date.accrual > dynamics.rate.at(date.time) * call)) return stages;
        const at = Math.log(call / ratio / (isLast ? 1 : 1 + coupon / call));
        for (let left = time - date.time; ; stages.push(asOf(date, time - left))) {
          checkTime();
          fronts.set(stages[stages.length - 1], { at, width: FRONT_WIDTH * deviation * Math.sqrt(left / maturity) });
          if ((left /= STAGES.ratio) < STAGES.shortest * maturity) return stages;
        }
      }));
    this.kinks = dates.map((date, i) => kinkOf(date, (dates.at(i + 1) ?? date).time));
    const cash = dates.reduce((sum, date) => sum + date.coupon + passedThrough(bond, date), 0);
    const domain = (this.domain = new Domain(problem, spots.max, tolerance, cash));
    // Until default the share grows faster, to make up for its fall then.
    const surviving = {
      ...problem,
      dynamics: { ...dynamics, yield: raisedBy(dynamics.yield, -credit.hazard * credit.drop) },
    };
    const drops = timelineOf(surviving);
    const frame = new Frame(surviving.dynamics, drops, spot, false);
    const dateIntervals = dateIntervalsOf(surviving, drops, NOW);
    const reach = reachOf(noiseOf(surviving, domain), drops, dateIntervals, frame, spots, times.max);
    const travel = travelOf(drops, dateIntervals, frame, spot);
    this.errorFloor = domain.errorFloor;

    const width = centreWidth(deviation);
    const centreAt = (level: number, share: number) => ({
      at: Math.log(level),
      width: share * width * remoteness(Math.abs(Math.log(level / spot)), domain.deviation),
    });
    const conversions = payoffOf(problem.claims[0])?.knots ?? [];
    const levels = [bond.puts.map(({ cleanPrice }) => cleanPrice), bond.calls.map(({ parity }) => parity)].flatMap(
      (parities) =>
        [...new Set(parities)]
          .filter((parity) => parity * ratio > 0)
          .slice(0, MOST_CENTRES)
          .map((parity) => parity / ratio),
    );
    const soonest = Math.max(Math.sqrt(dates[1].time / maturity), 0.05);
    const centres = [
      {
        at: Math.log(spots.min * spots.max) / 2,
        width: Math.max(Math.min(2 * soonest, 1) * width, Math.log(spots.max / spots.min) / 2),
      },
      ...[...conversions, ...levels].map((level) => centreAt(level, 1)),
    ];
    // A fast forward carries the kinks all along its path.
    const haste = hasteOf(problem, travel);
    const path = Math.log(travel.max / Math.max(travel.min, domain.negligible));
    for (let k = 1; k < Math.floor(haste); k++)
      centres.push({ at: Math.log(spot * travel.max) - (k * path) / Math.floor(haste), width });
    if (closeUp) centres.push(centreAt(closeUp / this.scale(0, 0), CLOSE_UP));
    const mostAccrued = dates.reduce((most, { accrued, coupon }) => Math.max(most, accrued, coupon), 0);
    const byKink = new Map<string, Mesh>();
    const meshFor = ({ call, parity }: Kink, ...more: Centre[]): Mesh => {
      const requiredNodes = parity / ratio < Infinity ? [parity / ratio] : [];
      const low = (0.999 * Math.max(reach.min, domain.negligible * spots.min)) / (1 + mostAccrued / call);
      const all = [...centres, ...more, ...requiredNodes.map((node) => centreAt(node, 0.5))];
      const design = {
        low: Math.min(low, ...requiredNodes.map((node) => 0.9 * node)),
        high: 1.001 * reach.max,
        centres: all,
        requiredNodes,
        preferredNodes: [],
      };
      if (!covers(design, { problem, dates: drops, frame, reach, travel }, domain.negligible))
        this.errorFloor = domain.size;
      return new Mesh(design, spacing);
    };
    // The kink of conversion, where the bond part also jumps, on either side of the last date's dividend.
    const { factor, amount } = dates[dates.length - 2];
    const breaks = conversions.flatMap((level) => [level, (level + amount) / (factor || 1)]);
    this.meshes = dates.slice(0, -1).map((date, i) => {
      const kink = this.kinks[i];
      const key = [kink.call, kink.parity].join();
      const front = fronts.get(date);
      if (front) return meshFor(kink, front);
      // A date just before maturity meets those breaks before they have spread.
      const { time } = dates[Math.min(i + 1, dates.length - 2)];
      const sharp = sharpWidth(deviation * Math.sqrt(1 - time / maturity), width) / width;
      if (sharp < 1) return meshFor(kink, ...breaks.map((level) => centreAt(level / this.scale(i, time), sharp)));
      return byKink.get(key) ?? (byKink.set(key, meshFor(kink)).get(key) as Mesh);
    });

    this.steps = dates.slice(1).map(({ time }, i) => {
      const length = time - dates[i].time;
      const speed = Math.abs(dynamics.rate.at(dates[i].time)) + credit.spread + credit.hazard;
      const wanted = Math.max(
        steps * haste * Math.sqrt(length / maturity),
        fronts.has(dates[i]) ? steps / 2 : i === 0 ? steps / 3 : 0,
        i === 0 && closeUp ? EASED_STEPS * steps : 0,
        (speed * length) / LONGEST_STEP,
        ((dynamics.jumps?.intensity ?? 0) * length) / MOST_JUMPS,
      );
      return Math.max(Math.ceil(wanted), LEAST_STEPS);
    });
    // A projected kink dips below the shares' value until it has spread over a cell. A conversion there would cost the
    // total next to nothing but take all of the bond part, so under a spread the first step lasts that long.
    this.leads = this.steps.map((count, i) => {
      const [kink] = conversions;
      if (credit.spread === 0 || !kink || fronts.has(dates[i])) return 0;
      const axis = this.meshes[i].axis(0);
      const cell = axis.cell(kink);
      const length = (axis.nodes[cell + 1] - axis.nodes[cell]) / kink;
      const needed = (length * count) ** 2 / dynamics.volatility.accrued(kink, dates[i].time, dates[i + 1].time);
      return clamp((FIRST_SPREAD * needed - 1) / 2, 0, MOST_LEAD);
    });
  }

  /** The ratio of the spot at a node to the node, at a time after the date with this index. */
  scale(date: number, time: number): number {
    const { accrued, accrual, time: start } = this.dates[date];
    return 1 + (accrued + accrual * (time - start)) / this.kinks[date].call;
  }

  stepsAfter(date: number, level: number): number {
    return this.steps[date] * 2 ** level;
  }

  /**
   * The time after so many steps back from the next date. Each is longer than the last by the same amount, but those of a
   * close-up shrink again towards today.
   */
  timeOf(date: number, level: number, steps: number): number {
    const [from, to] = [this.dates[date].time, this.dates[date + 1].time];
    const count = this.stepsAfter(date, level);
    const lead = 2 * this.leads[date];
    let share = (steps * (steps + lead)) / (count * (count + lead));
    if (date === 0 && this.closeUp) share = Math.sin((Math.PI / 2) * Math.sqrt(share)) ** 2;
    return steps === count ? from : to - (to - from) * share;
  }

  /** The inverse of `timeOf`, but for a close-up, which is read today only. */
  stepsTo(date: number, level: number, time: number): number {
    const [from, to] = [this.dates[date].time, this.dates[date + 1].time];
    const count = this.stepsAfter(date, level);
    const lead = this.leads[date];
    return Math.sqrt(lead * lead + count * (count + 2 * lead) * clamp((to - time) / (to - from), 0, 1)) - lead;
  }

  /** The first and last step whose values are kept to be read at the `times`. Both are -1 if none is. */
  keptSteps(date: number, level: number): [first: number, last: number] {
    const { min, max } = this.times;
    if (max === 0 || !reached(this.dates[date].time, max) || min > this.dates[date + 1].time) return [-1, -1];
    return [
      Math.max(Math.floor(this.stepsTo(date, level, max)) - KEPT_BEYOND, 0),
      Math.min(Math.ceil(this.stepsTo(date, level, min)) + KEPT_BEYOND, this.stepsAfter(date, level)),
    ];
  }

  /** The most nodes in memory at once. */
  storage(level: number): number {
    return this.meshes.reduce((sum, mesh, i) => {
      const [first, last] = this.keptSteps(i, level);
      return sum + KEPT_SHARE * mesh.nodeCount(level) * (last - first);
    }, this.meshes[0].nodeCount(level));
  }

  stepCount(level: number): number {
    return this.steps.reduce((sum, steps) => sum + steps) * 2 ** level;
  }

  /** The work of a level, in node-steps of the one-factor grid. */
  work(level: number): number {
    const { step, date, mesh: setUp } = COSTS[this.problem.dynamics.jumps ? 'jumps' : 'diffusion'];
    return this.meshes.reduce(
      (sum, mesh, i, meshes) =>
        sum + mesh.nodeCount(level) * (step * this.stepsAfter(i, level) + date + (mesh === meshes[i + 1] ? 0 : setUp)),
      0,
    );
  }
}

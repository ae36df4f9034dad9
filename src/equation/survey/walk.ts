// Walks out from a factor's start until what lies further on cannot matter. The chance of getting to x within the time T
// is about exp(-action), where the action is the greatest, over energies E, of the integral of p dx less E T, and p solves
// variance p² / 2 + drift p = E. This only plans the grid: `checkCut` measures what the cut costs.
import { checkTime } from '../../errors/time-limit';
import { clamp } from '../../numerics/floats';
import { fadingTime } from '../../problem/volatility';
import { checkEnd, type FactorTerms, type Terms, valueAlong } from '../terms';
import type { Station } from './scale-map';

/** Times the maturity. */
const ENERGIES = [0, 0.25, 1, 3, 7, 14, 28, 64, 256];
/** A step is at most these shares of the scale (with one factor and with two), of the distance in which the scale doubles or vanishes, and of that to an end. The last, to an end, is at most the fourth share of the scale. */
const STEP = { ofScale: [0.25, 0.5], ofChange: 0.4, ofEnd: 0.6, toEnd: 0.02 };
/** So that a factor that cannot move still gets a few cells. */
const MOST_ACTION_IN_STEP = 4;
/**
 * In a heavy tail the distance from the likely places, in units of the scale, runs ahead of the deviations that the action
 * stands for. Once it is this far ahead, the scale grows by this factor in each unit.
 */
const [AHEAD, GROWTH] = [1.5, 1.75];
/** Without diffusion, the scale is this share of how far the drift leads. */
const DRIFT_SHARE = 0.03;
/** As shares of the start's scale: the last step to an end, and the least scale. */
const [LAST_STEP, LEAST_SCALE] = [1e-6, 1e-12];
/** Squares of shorter lengths would underflow. */
const TINY = 1e-50;
/** In units of the scale. */
const MOST_IN_RANGE = 100;
const MOST_STATIONS = 2000;
/** The greatest place and volatility, as a multiple of the start's scale, with one factor and with two. */
const FURTHEST = [1e60, 1e9];
/** The number of jumps until maturity: so many set the scale, smooth a kink, and act as a diffusion. */
const JUMPS = { usual: 0.05, smoothing: 1, diffusing: 3 };
/** Places with no more action are likely. */
export const LIKELY = 0.5;

/** A place of the other factor, and the action of getting there. */
export type Condition = Pick<Station, 'at' | 'action'>;

export interface WalkSetting {
  terms: Terms;
  /** The factor's index. */
  k: number;
  conditions: readonly Condition[];
  /** Times that stand for the whole life, with their shares of it. */
  times: readonly { time: number; share: number }[];
  /** The size of what is paid at a place. */
  paid(own: number, other: number): number;
  /** Whether to stop at a station, given the greatest importance so far. */
  isFarEnough(station: Station, greatest: number, side: number): boolean;
}

/** The coefficients at one place and condition, over time. The drifts are those that lead furthest down and up. */
interface Local {
  variance: number;
  drifts: [number, number];
}

/** Adds a step to the integral for each energy, and returns the action. `outward` is the drift. */
function accrue(sums: number[], variance: number, outward: number, step: number, maturity: number): number {
  let action = 0;
  for (let e = 0; e < sums.length; e++) {
    const energy = ENERGIES[e] / maturity;
    const root = Math.sqrt(outward * outward + 2 * energy * variance);
    sums[e] += step * (outward > 0 ? (2 * energy) / (root + outward) : (root - outward) / variance);
    action = Math.max(action, sums[e]);
  }
  return action;
}

export class Walk {
  readonly stations: Station[];
  /** How far the factor moves from its start. */
  readonly startScale: number;
  /** How far the drift between jumps leads from the start. */
  readonly slip: number;
  private readonly factor: FactorTerms;
  private readonly jumpVariance: number;
  private readonly smoothingVariance: number;
  /** The time in which the factor spreads: less than the maturity if it reverts to a mean. */
  memory: number;
  private greatest = -Infinity;

  constructor(private readonly setting: WalkSetting) {
    const { factors, maturity, jumps } = setting.terms;
    const { start, ends } = (this.factor = factors[setting.k]);
    this.jumpVariance = jumps?.usualVariance(JUMPS.usual / maturity) ?? 0;
    this.smoothingVariance = jumps?.usualVariance(JUMPS.smoothing / maturity) ?? 0;
    this.memory = maturity;

    const locals = this.localsAt(start);
    const moved = Math.max(this.scaleOf(locals, start), ...locals[0].drifts.map((own) => maturity * Math.abs(own)));
    this.startScale = Math.max(moved || 1e-3 * (Math.abs(start) || 1), 1e-6 * Math.abs(start), TINY);
    const room = ends.map((end) => (end ? Math.abs(end.at - start) : Infinity));
    const nudge = (room[1] >= room[0] ? 1 : -1) * Math.min(LAST_STEP * this.startScale, Math.max(...room) / 2);
    const nudged = this.localsAt(start + nudge);
    const reversion = (locals[0].drifts[0] - nudged[0].drifts[0]) / nudge;
    // A step in the drift would look like endless reversion.
    this.memory = fadingTime(clamp(2 * reversion, 0, 1e4 / maturity), maturity);

    this.slip = ((locals[0].drifts[0] + locals[0].drifts[1]) / 2 - this.compensationAt(start)) * this.memory;
    const [own, next] = [this.scaleOf(locals, start), this.scaleOf(nudged, start + nudge)];
    const scale = Math.max(
      Math.max(own, next) || this.startScale,
      1e-7 * Math.abs(start),
      LEAST_SCALE * this.startScale,
    );
    const actions = setting.conditions.map(({ action }) => action);
    const first = this.station(start, scale, this.smoothingOf(locals, start), actions);
    const slope = Math.abs((next - own) / nudge);
    this.stations = [
      ...this.outwards(0, first, locals, slope).reverse(),
      first,
      ...this.outwards(1, first, locals, slope),
    ];
  }

  private outwards(side: number, first: Station, behind: readonly Local[], slope: number): Station[] {
    const { setting, factor, startScale } = this;
    const { maturity, jumps } = setting.terms;
    const direction = 2 * side - 1;
    const end = factor.ends[side];
    const sums = setting.conditions.map(() => ENERGIES.map((energy) => -energy));
    const least =
      (end && !end.value && setting.terms.factors.length === 1 ? LEAST_SCALE ** 3 : LEAST_SCALE) * startScale;
    const stations: Station[] = [];
    let [last, natural, widening, beyondLikely, likeliest] = [first, first.scale, 1, 0, factor.range[side]];
    this.checkEnd(side);
    while (
      stations.length < MOST_STATIONS &&
      Math.max(Math.abs(last.at), Math.sqrt(behind[0].variance)) <
        FURTHEST[setting.terms.factors.length - 1] * startScale + Math.abs(factor.start)
    ) {
      checkTime();
      const room = end ? direction * (end.at - last.at) : Infinity;
      const isPast = room <= 0;
      // Beyond a barrier that pays a constant, a straight line is exact.
      if (isPast && !(jumps && end?.value && (room === 0 || !end.value.isConstant))) break;
      let step = Math.min(
        STEP.ofScale[setting.terms.factors.length - 1] * last.scale,
        (STEP.ofChange * natural) / slope,
      );
      step = Math.max(step, 1e-9 * Math.abs(last.at), least);
      // Where the scale shrinks with the distance, an end is out of reach however near it seems.
      const near = Math.min(LAST_STEP * startScale, STEP.toEnd * natural) + 1e-8 * Math.abs(last.at);
      const arrives = !isPast && room < (end?.value ? 1.3 * step : near);
      if (arrives) step = room;
      else if (end && !end.value) step = Math.min(step, STEP.ofEnd * room);
      if (isPast && jumps?.proportional && last.at !== 0) step = Math.min(step, STEP.ofChange * Math.abs(last.at));
      const at = arrives && end ? end.at : last.at + direction * step;

      const earlier = natural;
      let { smoothing } = last;
      let actions = [isPast ? Infinity : last.action];
      if (isPast) natural *= Math.abs(jumps?.proportional && last.at !== 0 ? at / last.at : 1);
      else if (!arrives) {
        const locals = this.localsAt(at);
        // A volatility that grows faster than the factor would leave the far places without nodes.
        const own = Math.min(this.scaleOf(locals, at), 2 * startScale + Math.abs(at - factor.start));
        const found = Math.max(own, this.leastInRange(at));
        if (found > 0) natural = Math.max(clamp(found, natural / 2, 2 * natural), least);
        smoothing = (this.smoothingOf(locals, at) / widening) * (own / found || 1);
        const counted = clamp(direction * (at - factor.range[side]), 0, step);
        actions = locals.map(({ variance, drifts }, c) => {
          // Itô's term, as it shows in the coordinate in which the variance is constant.
          const outward = direction * drifts[side] - (variance - behind[c].variance) / (4 * step);
          const mean = (variance + behind[c].variance) / 2 + (1e-3 * natural) ** 2 / maturity;
          return setting.conditions[c].action + accrue(sums[c], mean, outward, counted, maturity);
        });
        behind = locals;
      }
      slope = Math.abs(natural - earlier) / step;
      const growth = GROWTH ** (step / last.scale);
      if (beyondLikely > Math.sqrt(2 * last.action) + AHEAD && widening * growth * slope < 1) widening *= growth;

      const jumped = jumps?.action(likeliest, at, maturity) ?? Infinity;
      const isLikely = Math.min(...actions) <= 0;
      const most = Math.min(last.action + MOST_ACTION_IN_STEP, isLikely ? 0 : jumped);
      beyondLikely = isLikely ? 0 : beyondLikely + step / last.scale;
      if (isLikely) likeliest = at;
      stations.push((last = this.station(at, widening * natural, smoothing, actions, most, isPast || arrives)));
      // A barrier with jumps needs a cell beyond it.
      if (!(arrives && jumps) && setting.isFarEnough(last, this.greatest, side)) break;
    }
    return stations;
  }

  /** `actions` go with the conditions, and are capped at `most`. Nothing is asked of the payoff at an end or beyond. */
  private station(at: number, scale: number, smoothing: number, actions: number[], most = 0, isEnd = false): Station {
    const { conditions } = this.setting;
    const least = Math.min(...actions);
    const action = Math.min(least, most);
    let importance = -Infinity;
    for (let c = 0; !isEnd && c < actions.length; c++) {
      const paid = this.setting.paid(at, conditions[c].at);
      importance = Math.max(importance, Math.log(paid) - action - (actions[c] - least));
    }
    this.greatest = Math.max(this.greatest, importance);
    return { at, scale, smoothing, action, importance };
  }

  private localsAt(x: number): Local[] {
    const { k, conditions, times, terms } = this.setting;
    const { drift, volatility } = this.factor;
    const jumped = this.jumpVariance * (terms.jumps?.unitAt(x) ?? 0) ** 2;
    return conditions.map(({ at }) => {
      let variance = 0;
      if (!volatility.isTimed) variance = valueAlong(volatility, k, x, at, 0) ** 2;
      else for (const { time, share } of times) variance += share * valueAlong(volatility, k, x, at, time) ** 2;
      variance += jumped;
      if (!drift.isTimed) {
        const own = valueAlong(drift, k, x, at, 0);
        return { variance, drifts: [own, own] };
      }
      const values = times.map(({ time }) => valueAlong(drift, k, x, at, time));
      const furthest = (sign: number): number => {
        const mean = values.reduce((sum, own, i) => sum + times[i].share * Math.max(sign * own, 0), 0);
        return sign * (mean || Math.max(...values.map((own) => sign * own)));
      };
      return { variance, drifts: [furthest(-1), furthest(1)] };
    });
  }

  private scaleOf(locals: readonly Local[], x: number): number {
    const { conditions } = this.setting;
    let [count, variance, lowest, highest] = [0, 0, Infinity, -Infinity];
    locals.forEach(({ variance: own, drifts }, c) => {
      if (conditions[c].action > LIKELY) return;
      count++;
      variance += own;
      lowest = Math.min(lowest, drifts[0] + drifts[1]);
      highest = Math.max(highest, drifts[0] + drifts[1]);
    });
    const { memory } = this;
    const speed = Math.max(-lowest, highest) / 2 + Math.abs(this.compensationAt(x));
    let carried = Math.hypot(DRIFT_SHARE * speed, (highest - lowest) / 8) * memory;
    // Nodes must crowd towards an end, where the difference is one-sided.
    for (const end of this.factor.ends)
      if (end && !end.value) carried = Math.min(carried, Math.sqrt(carried * Math.abs(x - end.at)));
    return Math.sqrt((variance / count) * memory + carried * carried);
  }

  /** The least scale within the range, so that one of thousands of deviations can be crossed. */
  private leastInRange(x: number): number {
    const { range, ends } = this.factor;
    const gaps = ends.map((end) => (end && !end.value ? Math.abs(x - end.at) : Infinity));
    return x >= range[0] && x <= range[1]
      ? Math.min(range[1] - range[0], ...gaps.map((gap) => 5 * gap)) / MOST_IN_RANGE
      : 0;
  }

  /** The mean move by the jumps that are too rare to act as a diffusion. */
  private compensationAt(x: number): number {
    const { jumps } = this.setting.terms;
    if (!jumps) return 0;
    const sides = jumps.masses();
    const size = Math.max(...sides.map((side) => side.sizeExceeded(JUMPS.diffusing / this.memory)));
    return jumps.unitAt(x) * (sides[1].split(size).mean - sides[0].split(size).mean);
  }

  private smoothingOf([{ variance }]: readonly Local[], x: number): number {
    const rare = (this.jumpVariance - this.smoothingVariance) * (this.setting.terms.jumps?.unitAt(x) ?? 0) ** 2;
    return rare > 0 ? Math.sqrt(Math.max(1 - rare / variance, 0)) : 1;
  }

  /** An end that is out of reach is checked too, unless a formula has no value there. */
  private checkEnd(side: number): void {
    const { k, conditions, terms } = this.setting;
    const end = this.factor.ends[side];
    if (!end || end.value) return;
    const [x, y] = k === 0 ? [end.at, conditions[0].at] : [conditions[0].at, end.at];
    const [volatility, drift] = [this.factor.volatility, this.factor.drift].map((own) =>
      Number(own.unchecked(x, y, 0)),
    );
    checkEnd(end, 1 - 2 * side, { volatility, drift }, this.startScale, terms.maturity);
  }
}

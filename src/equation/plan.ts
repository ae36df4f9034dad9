// The nodes and steps of every level for one equation.
import { type DateInterval, progress, QUARTER_TURN } from '../engines/common/date-intervals';
import type { Resolution } from '../engines/grid/plan';
import { type EventDate, plainDate } from '../problem/timeline';
import { FactorMesh } from './factor-mesh';
import type { Survey } from './survey/survey';
import { coefficientsOf, type Terms } from './terms';

/** A factor on which the payoff depends less than this share as much as on the other gets cells that are so much longer. */
const SECONDARY = { share: 0.2, coarsening: 2.4 };
/** The largest rate of discount times step at level 0. */
const DISCOUNT_STEP = 0.2;
/** At level 0, between two turns of a function of time. With fewer, all levels could step over a season alike. */
const STEPS_IN_TURN = 2.3;
/** A factor that forgets its start within these shares of a date interval needs steps that shrink towards the date. */
const BRIEF = { squareRoot: 0.2, fourthRoot: 0.02 };
/** Steps shrink towards today as well: each solve of a two-factor step sees the other's terms late. */
const TWO_FACTOR_EASING = 0.8 * QUARTER_TURN;
/** Times for one node in plain node-steps: a step, a call of a user's function, a date, and a step's jumps to one other node. */
const COSTS = { step: 1, call: 3, date: 20, jump: 0.12 };
const BYTES = { node: 400, jump: 8, most: 250e6 };

/** Whether the solution may touch what exercise pays between dates. */
export const isAmerican = ({ exercise }: Terms): boolean => exercise !== undefined && !exercise.times;

/** Whether the steps place the exercise boundary between nodes. That needs a fixed reward, and no term but the lane's own. */
export const isPasted = (terms: Terms): boolean =>
  isAmerican(terms) &&
  terms.factors.length === 1 &&
  !terms.exercise?.value.isTimed &&
  !terms.jumps &&
  terms.cashFlow.field === 0;

export class EquationPlan {
  readonly terms: Terms;
  /** The factors' indices, with the one along the lanes first. */
  readonly order: number[];
  /** In that order. */
  readonly meshes: FactorMesh[];
  readonly dates: EventDate[];
  readonly dateIntervals: DateInterval[];
  /** As `BackwardMarch` takes them: only today is read, and the nodes stand still. */
  readonly focus = { times: { min: 0, max: 0 } };
  readonly frame = { scale: (): number => 1 };
  private readonly steps: number = 0;

  constructor(
    readonly survey: Survey,
    readonly resolution: Resolution,
  ) {
    const terms = (this.terms = survey.terms);
    const { factors, maturity, exercise, discount } = terms;
    const variations = factors.map((_, k) => variationOf(survey, k));
    this.order = factors.map((_, k) => k).sort((a, b) => variations[b] - variations[a]);
    const times = [...new Set([0, maturity, ...(exercise?.times ?? []), ...survey.events.steps])].sort((a, b) => a - b);
    const briefest = times.slice(2).reduce((least, time, i) => Math.min(least, time - times[i + 1]), maturity);
    this.meshes = this.order.map((k) => {
      const isSecondary = variations[k] < SECONDARY.share * variations[this.order[0]];
      return new FactorMesh(
        factors[k],
        survey.factors[k],
        resolution.spacing * (isSecondary ? SECONDARY.coarsening : 1),
        survey.growsFast,
        briefest / maturity,
      );
    });

    const pillars = [...survey.pillars.times, ...survey.events.times].sort((a, b) => a - b);
    // A payoff that grows fast gains value with time, at about the rate of the action where most of that comes from.
    const growth = Math.max(...this.meshes.map((mesh) => mesh.importantAction));
    const rate =
      growth / maturity + Math.max(...survey.points.map((point) => Math.abs(discount.at(...point, maturity / 2))));
    const travel = Math.max(...this.meshes.map((mesh) => mesh.travel));
    const density = resolution.steps * Math.max(1, travel / 2);
    const memory = Math.min(...survey.factors.map((own) => own.memory));
    const turns = Math.max(survey.pillars.turns, survey.events.turns);
    this.dates = times.map(plainDate);
    let next = 0;
    this.dateIntervals = times.slice(1).map((to, i) => {
      const from = times[i];
      const root =
        memory < BRIEF.fourthRoot * (to - from)
          ? 4
          : memory < BRIEF.squareRoot * (to - from) || isAmerican(terms)
            ? 2
            : 1;
      const easing =
        factors.length > 1 && i === 0 && root < 4 && memory >= BRIEF.squareRoot * (to - from)
          ? TWO_FACTOR_EASING
          : undefined;
      const interval: DateInterval = { from, to, root, easing, periods: [] };
      const steps = density * Math.max(Math.sqrt((to - from) / maturity), i === 0 ? 1 / 3 : 0);
      for (let start = from; start < to;) {
        while (pillars[next] <= start + 1e-8 * maturity) next++;
        const end = pillars[next] < to - 1e-8 * maturity ? pillars[next] : to;
        const wanted = Math.max(
          steps * (progress(interval, start) - progress(interval, end)),
          (rate * (end - start)) / DISCOUNT_STEP,
          (STEPS_IN_TURN * turns * (end - start)) / maturity,
        );
        interval.periods.push({ from: start, to: end, drift: 0, steps: Math.max(Math.ceil(wanted - 0.2), 1) });
        start = end;
      }
      return interval;
    });
    for (const { periods } of this.dateIntervals) for (const { steps } of periods) this.steps += steps;
  }

  stepCount(level: number): number {
    return this.steps * 2 ** level;
  }

  /** In node-steps weighted by their cost; infinite if the level would take too much memory. */
  work(level: number): number {
    const { terms, meshes } = this;
    const nodes = meshes.reduce((product, mesh) => product * mesh.count(level), 1);
    const jumps = terms.jumps ? nodes : 0;
    if (nodes * (BYTES.node + BYTES.jump * jumps) > BYTES.most) return Infinity;
    const stepped = [...coefficientsOf(terms), ...(isAmerican(terms) && terms.exercise ? [terms.exercise.value] : [])];
    const calls = stepped.filter(({ isTimed }) => isTimed).length;
    const step = COSTS.step + COSTS.call * calls + COSTS.jump * jumps;
    return nodes * (step * this.stepCount(level) + COSTS.date * this.dates.length);
  }
}

/** How much the payoff changes as a factor moves. */
function variationOf({ terms: { payoff, maturity, exercise }, points, factors }: Survey, k: number): number {
  const paid = exercise?.value ?? payoff;
  const values = points.filter((own) => own[1 - k] === points[0][1 - k]).map((own) => paid.at(...own, maturity));
  // A payoff that is flat around the start may still break further out.
  const breaks = factors[k].breaks.length + +(factors[k].terminal.adrift !== undefined);
  return Math.max(...values) - Math.min(...values) + Number.MIN_VALUE * 1e10 * breaks;
}

import type { Block } from '../../wasm/block';
import type { CoreArena } from '../../wasm/core';
import { Lattice, type NodeRange } from '../../wasm/lattice';
import type { Matrix } from '../../numerics/matrices';
import {
  type BasketDate,
  type BasketDynamics,
  basketPillarsOf,
  covarianceOf,
  hasRidge,
  isWatched,
  maturesOn,
  sidesOf,
} from '../../problem/basket';
import { hasJump } from '../../problem/piecewise-linear';
import type { Claim } from '../../problem/problem';
import { isAlive, plainDate, reached, runsFrom } from '../../problem/timeline';
import { AggregateFields } from './fields';
import { LatticeClaims } from './lattice-claims';
import { isQuiet } from './lattice-dates';
import type { LatticeFrame, LatticePlan, UniformAxis } from './lattice-plan';
import { type Held, stencilAt } from './lattice-reader';
import { Overshoot, SHIFTS } from './overshoot';
import { policySteps } from './policy-steps';
import { RidgeLift } from './ridge-lift';
import { ridgedPayoffOf } from './ridges';
import { separableSteps, type Stepper } from './separable-steps';
import { spectralSteps } from './spectral-steps';

const STEPS_PER_WINDOW = 4;

/** The claims that are alive at one time, before its events. */
export interface Slice {
  held: Held[];
  uniformAxes: readonly UniformAxis[];
  /** Of the log spots, over the step that led here. */
  covariance: Matrix;
}

/** For a claim with a right to exercise: the reward as sampled, and as it is to be paid. */
interface RewardFields {
  sampled: Block;
  paid: Block;
}

/** Backward induction with exact transitions. What is continuous in the contract happens at the end of each step. */
export class LatticeMarch extends LatticeClaims<Lattice, LatticeFrame> {
  private readonly stepper: Stepper;
  private readonly rewards: (RewardFields | undefined)[];
  private readonly ridges: (RidgeLift | undefined)[];
  private readonly overshoot: Overshoot | undefined;
  private readonly windowAt: ((time: number) => NodeRange[]) | undefined;
  private readonly pillars: number[];
  /** The covariance of the log spots over the current step. */
  private covariance: Matrix = [];
  private shift = SHIFTS.atMaturity;

  constructor(
    arena: CoreArena,
    private readonly stage: LatticePlan,
    private readonly level: number,
    private readonly dynamics: BasketDynamics,
    points: readonly number[],
  ) {
    const plan = stage.frameUnder(dynamics);
    const uniformAxes = stage.uniformAxes(level, plan.axes);
    const { problem } = plan;
    const lattice = new Lattice(
      arena,
      uniformAxes.map(({ count }) => count),
    );
    super(lattice, plan, uniformAxes);
    this.pillars = basketPillarsOf(dynamics);
    this.stepper =
      points.length > 0
        ? policySteps(lattice, plan.axes, uniformAxes, dynamics, points)
        : plan.separable
          ? separableSteps(lattice, plan.axes, uniformAxes, dynamics, stage.stepCut)
          : spectralSteps(lattice, plan.axes, uniformAxes, dynamics);
    if (plan.separable && points.length === 0) this.windowAt = stage.windows(uniformAxes);
    if (problem.claims.some(isWatched)) this.overshoot = new Overshoot(lattice, plan, uniformAxes, this.fields);
    this.ridges = problem.claims.map((claim) => {
      const payoff = ridgedPayoffOf(problem, claim);
      return payoff && new RidgeLift(lattice, plan, uniformAxes, this.fields, payoff);
    });
    this.rewards = problem.claims.map((claim) => this.rewardOf(claim));
  }

  /** Rolls back from maturity, or from where a coarser stage ended, to the end of the step at the time `until`. */
  run(start: Slice | undefined, until: number): Slice {
    const { dates, problem } = this.stage;
    const { claims } = problem;
    const uniformAxes = this.stage.uniformAxes(this.level, this.plan.axes);
    if (start) this.load(start, uniformAxes);
    for (let i = dates.length - 1; !reached(dates[i].time, until); i--) {
      const [from, to] = [dates[i - 1].time, dates[i].time];
      const living = [...claims.keys()].filter((k) => isAlive(claims[k], from) && isAlive(claims[k], to));
      const open = living.filter((k) => runsFrom(claims[k].exercise?.schedule, from));
      const count = this.stage.stepsBefore(i, this.level);
      const timeAt = (k: number): number => from + ((to - from) * k) / count;
      const end = Math.max(Math.round((count * (until - from)) / (to - from)), 0);
      // A barrier that starts on this date was not crossed in the step before it, which may be a long one.
      const isCrossed = living.some((k) => claims[k].barriers.some(({ schedule }) => runsFrom(schedule, from)));
      this.covariance = covarianceOf(this.dynamics, isCrossed ? timeAt(count - 1) : to, to);
      // A window that closes leaves a jump at its barrier, as a payoff does.
      if (dates[i].schedules.some((schedule) => runsFrom(schedule, from))) this.shift = SHIFTS.atMaturity;
      if (dates[i].drops) this.payDividends(dates[i], uniformAxes);
      else this.apply(dates[i]);
      this.shift = SHIFTS.usual;
      for (let k = count; k > end;) {
        // One transition serves until a curve has a pillar.
        this.lattice.arena.briefly(() => {
          const later = timeAt(k);
          const transition = this.stepper.transition(timeAt(k - 1), later);
          this.covariance = covarianceOf(this.dynamics, timeAt(k - 1), later);
          do {
            if (this.windowAt && (k === count || k % STEPS_PER_WINDOW === 0))
              this.lattice.window = this.windowAt(timeAt(k));
            for (const claim of living) transition(this.values[claim]);
            // The last values are left smooth, and lifted as they are read. So are those that dividends move.
            if (k > end + 1 || !(reached(from, until) || dates[i - 1].drops))
              for (const claim of open) this.ridges[claim]?.lift(this.values[claim], this.covariance);
            if (--k > end) this.apply(plainDate(timeAt(k)));
          } while (k > end && this.isSteady(timeAt(k - 1), later));
        });
      }
    }
    const held: Held[] = [];
    claims.forEach((claim, k) => isAlive(claim, until) && (held[k] = this.held(this.values[k])));
    return { held, uniformAxes, covariance: this.covariance };
  }

  private rewardOf(claim: Claim): RewardFields | undefined {
    if (!claim.exercise || claim.reward.kind !== 'payoff') return undefined;
    const sampled = this.lattice.field();
    const paid = hasRidge(this.plan.problem, claim) ? this.lattice.field() : sampled;
    this.fields.sample(claim.reward.payoff, sampled);
    if (paid !== sampled) this.fields.project(claim.reward.payoff, paid, this.spare);
    return { sampled, paid };
  }

  /**
   * Only the held values are interpolated. The date's own breaks are made afterwards, where the dividends put them. But on
   * tied axes they are made first, so that the ties keep their place. No exercise follows, and they stay right in sums.
   */
  private payDividends(date: BasketDate, uniformAxes: readonly UniformAxis[]): void {
    const { lattice, plan } = this;
    const { axes, problem } = plan;
    const payers = (date.drops ?? []).flatMap((drop, i) =>
      drop
        ? {
            ...drop,
            floor: this.stage.dividendReach.floors[i],
            origin: uniformAxes.reduce(
              (sum, { start }, a) => sum + start * axes.steps[a][i],
              Math.log(problem.spots[i]),
            ),
            rises: uniformAxes.map(({ spacing }, a) => spacing * axes.steps[a][i]),
            cells: uniformAxes.map(({ spacing }, a) => axes.duals[a][i] / spacing),
          }
        : [],
    );
    const [ex, cum] = sidesOf(problem.claims, date);
    if (axes.isTied) this.apply(ex);
    problem.claims.forEach((claim, k) => {
      if (isAlive(claim, date.time) && (axes.isTied || !maturesOn(claim, date)))
        lattice.readExDividend(this.values[k], payers);
    });
    if (axes.isTied) this.apply(cum);
    else if (!isQuiet(problem.claims, date))
      lattice.arena.briefly(() => this.applyExDate(date, new AggregateFields(lattice, plan, uniformAxes, date.drops)));
  }

  private load({ held, uniformAxes: coarse, covariance }: Slice, fine: readonly UniformAxis[]): void {
    const stencils = fine.map(({ start, spacing, count }, a) =>
      Array.from({ length: count }, (_, node) => {
        const { first, weights } = stencilAt(a, coarse[a], start + node * spacing);
        return { first, weights: [...weights[0]] };
      }),
    );
    this.shift = SHIFTS.afterStage;
    const counts = coarse.map(({ count }) => count);
    held.forEach(({ values }, k) => {
      this.lattice.resample(this.values[k], values, counts, stencils);
      if (
        runsFrom(this.plan.problem.claims[k].exercise?.schedule, this.stage.horizon) &&
        !this.stage.dates.at(-1)?.drops
      )
        this.ridges[k]?.lift(this.values[k], covariance);
    });
  }

  private held(values: Block): Held {
    const { lattice, stepper, spare } = this;
    stepper.jumpTerm?.(values, spare);
    return { values: lattice.view(values).slice(), jumpTerm: stepper.jumpTerm && lattice.view(spare).slice() };
  }

  private isSteady(from: number, to: number): boolean {
    return !this.pillars.some((time) => time > from && time < to);
  }

  protected watched(side: number): Block | undefined {
    const { lattice, fields, ownFields } = this;
    const own = this.overshoot?.towards(side * this.shift, this.covariance);
    if (!own || fields === ownFields) return own;
    const paid = lattice.field();
    lattice.combine(paid, 1, fields.aggregate, -1, ownFields.aggregate);
    lattice.combine(paid, 1, paid, 1, own);
    return paid;
  }

  protected exercise(claim: Claim, k: number): void {
    const [{ reward }, values, ridge] = [claim, this.values[k], this.ridges[k]];
    const fields = this.fields === this.ownFields ? this.rewards[k] : this.rewardOf(claim);
    if (reward.kind === 'choice') for (const choice of reward.claims) this.lattice.raise(values, this.values[choice]);
    else if (fields && hasJump(reward.payoff)) this.fields.raise(values, reward.payoff, fields.sampled, this.spare);
    else if (fields && ridge?.pending) ridge.raise(values, fields.sampled);
    else if (fields) this.lattice.raise(values, fields.sampled, fields.paid);
  }
}

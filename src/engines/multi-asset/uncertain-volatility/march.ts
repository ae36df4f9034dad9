import type { Block } from '../../../wasm/block';
import type { CoreArena } from '../../../wasm/core';
import { MonotoneLattice } from '../../../wasm/monotone-lattice';
import { aggregateOf, type BasketDynamics, hasRidge } from '../../../problem/basket';
import { hasJump, peaksAt, valueAt } from '../../../problem/piecewise-linear';
import type { Claim } from '../../../problem/problem';
import { isAlive, plainDate, runsFrom } from '../../../problem/timeline';
import { LatticeClaims } from '../lattice-claims';
import type { UniformAxis } from '../lattice-plan';
import type { Ridge } from '../ridges';
import type { VolatilityPlan } from './plan';
import { volatilitySteps } from './steps';
import { Subdomains, type EmbeddedBoundary } from './embedded-boundaries';

/** The value of holding a claim on from now, and its rate of change with time. */
export interface HeldInSubdomains {
  values: Float64Array;
  thetas: Float64Array;
  subdomains: Subdomains;
}

/** Backward induction by explicit steps, with the volatilities and the correlation chosen at each node. */
export class VolatilityMarch extends LatticeClaims<MonotoneLattice, VolatilityPlan> {
  private readonly uniformAxes: UniformAxis[];
  private readonly rewards: (Block | undefined)[];
  /**
   * Between dates the nodes beyond a barrier are cut off by its embedded boundary, and only a choice can look at them.
   */
  private skipsBarriers = false;

  constructor(
    arena: CoreArena,
    plan: VolatilityPlan,
    private readonly level: number,
    private readonly dynamics: BasketDynamics,
  ) {
    const uniformAxes = plan.uniformAxes(level);
    super(new MonotoneLattice(arena, [uniformAxes[0].count, uniformAxes[1].count]), plan, uniformAxes);
    this.uniformAxes = uniformAxes;
    this.rewards = plan.problem.claims.map(({ exercise, reward }) => {
      if (!exercise || reward.kind !== 'payoff') return undefined;
      const sampled = this.lattice.field();
      this.fields.sample(reward.payoff, sampled);
      return sampled;
    });
  }

  /** Rolls back to today, and returns the continuation value of each claim that is alive now. */
  run(): HeldInSubdomains[] {
    const { lattice, values } = this;
    const { dates, problem } = this.plan;
    const { claims } = problem;
    const stepOf = volatilitySteps(lattice, problem.spots, this.uniformAxes, this.dynamics);
    const fittings = new Map<string, ReturnType<typeof this.fittingOf>>();
    const held: HeldInSubdomains[] = [];
    for (let i = dates.length - 1; i > 0; i--) {
      const [from, to] = [dates[i - 1].time, dates[i].time];
      const count = this.plan.stepsBefore(i, this.level);
      const timeAt = (k: number): number => from + ((to - from) * k) / count;
      const living = [...claims.keys()]
        .filter((k) => isAlive(claims[k], from) && isAlive(claims[k], to))
        .map((k) => {
          const key = [k, ...[claims[k].exercise, ...claims[k].barriers].map((rule) => runsFrom(rule?.schedule, from))];
          const fitting = fittings.get(key.join()) ?? this.fittingOf(k, from, (from + to) / 2);
          fittings.set(key.join(), fitting);
          return { k, ...fitting };
        });
      this.skipsBarriers = false;
      this.apply(dates[i]);
      this.skipsBarriers = !claims.some(({ reward, exercise }) => reward.kind === 'choice' && exercise);
      for (const { fit } of living) fit();
      for (let n = count; n > 0; n--) {
        const step = stepOf(timeAt(n - 1), timeAt(n));
        for (const { k, fit, subdomains } of living) {
          lattice.step(values[k], this.spare, step);
          [values[k], this.spare] = [this.spare, values[k]];
          fit();
          if (n > 1 || i > 1) continue;
          const now = lattice.view(values[k]).slice();
          const thetas = lattice.view(this.spare).map((later, node) => (later - now[node]) / timeAt(1));
          held[k] = { values: now, thetas, subdomains };
        }
        if (n > 1) this.apply(plainDate(timeAt(n - 1)));
      }
    }
    return held;
  }

  protected watched(): Block | undefined {
    return this.skipsBarriers ? undefined : this.fields.aggregate;
  }

  protected exercise({ reward, exercise }: Claim, k: number): void {
    const { lattice, values } = this;
    const sampled = this.rewards[k];
    const rivals = reward.kind === 'choice' ? reward.claims.map((choice) => values[choice]) : [];
    // Averaging at every step would add diffusion.
    if (exercise?.schedule.kind === 'continuous') {
      for (const rival of sampled ? [sampled] : rivals) lattice.keepBest(values[k], 1, rival);
    } else if (reward.kind === 'payoff' && sampled) {
      if (hasJump(reward.payoff)) return this.fields.raise(values[k], reward.payoff, sampled, this.spare);
      this.fields.project(reward.payoff, sampled, this.spare);
      lattice.raise(values[k], sampled);
    } else for (const rival of rivals) lattice.raise(values[k], rival);
  }

  /** A claim's embedded boundaries in the date interval that starts at `from` and holds `time`. */
  protected fittingOf(k: number, from: number, time: number): { subdomains: Subdomains; fit: () => void } {
    const { problem } = this.plan;
    const claim = problem.claims[k];
    const embeddedBoundaries: (EmbeddedBoundary & { outcome?: number })[] = [];
    if (claim.reward.kind === 'payoff' && runsFrom(claim.exercise?.schedule, from) && hasRidge(problem, claim)) {
      const { payoff } = claim.reward;
      const { knots, slopes, intercepts } = payoff;
      const add = (ridge: Ridge, cash: EmbeddedBoundary['cash']): number =>
        embeddedBoundaries.push({ ridge, cash, raises: true });
      knots.forEach((peak, j) => {
        const top = Math.max(slopes[j] * peak + intercepts[j], valueAt(payoff, peak));
        if (peaksAt(payoff, j)) add({ peak }, () => top);
      });
      if (problem.aggregate === 'min' || problem.aggregate === 'max')
        add({ assets: [0, 1] }, (spots) => valueAt(payoff, aggregateOf(problem.aggregate, spots)));
    }
    for (const { lower, upper, outcome } of claim.barriers.filter(({ schedule }) => runsFrom(schedule, from))) {
      for (const peak of [lower, upper].filter(Number.isFinite)) {
        const least = this.rewardShortOf(peak, claim, plainDate(time));
        const cash = (): number =>
          outcome.kind === 'cash' ? Math.max(outcome.amount + (outcome.shares ?? 0) * peak, least) : 0;
        embeddedBoundaries.push({
          ridge: { peak },
          cash,
          raises: false,
          ...(outcome.kind === 'claim' && { outcome: outcome.claim }),
        });
      }
    }
    const subdomains = new Subdomains(problem, this.uniformAxes, embeddedBoundaries);
    const fits = embeddedBoundaries.map((boundary) => {
      const fit = this.lattice.fitting(subdomains.nodesBeside(boundary), boundary.raises);
      return () => fit(this.values[k], boundary.outcome === undefined ? undefined : this.values[boundary.outcome]);
    });
    return { subdomains, fit: () => fits.forEach((fit) => fit()) };
  }
}

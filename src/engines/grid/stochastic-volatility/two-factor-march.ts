import type { CoreArena } from '../../../wasm/core';
import { TwoFactorGrid, type TwoFactorJumps, Workspace } from '../../../wasm/two-factor-grid';
import { VALUE } from '../../../wasm/batch';
import { floats } from '../../../numerics/floats';
import { rayMean } from '../../../numerics/jump-mean';
import { horizonOf } from '../../../problem/problem';
import { BackwardMarch } from '../backward-march';
import { isWatched, type Period } from '../../common/date-intervals';
import { JumpMeans, twoFactorJumps } from '../../common/jump-means';
import { type GridLevel, Line } from '../line';
import type { VarianceMesh } from '../../../solver/variance-mesh';

/** BDF2 restarts with an implicit Euler step, which is of first order and so takes only this share of a step. */
export const FIRST_SHARE = 0.25;

/**
 * Factored BDF2 steps of a problem in the spot and the variance. Each variance node has a `Line`, and each claim a
 * `TwoFactorGrid`.
 */
export class TwoFactorMarch extends BackwardMarch {
  readonly lines: readonly Line[];
  private readonly grids: TwoFactorGrid[];
  private readonly spotMeans: JumpMeans | undefined;
  private readonly varianceMean: ReturnType<typeof rayMean> | undefined;
  private readonly jumps: (TwoFactorJumps | undefined)[] = [];
  private period!: Period;
  private fresh = true;

  constructor(
    level: GridLevel,
    arena: CoreArena,
    mesh: VarianceMesh,
    private readonly variances: Float64Array,
  ) {
    super(level);
    const { plan, dynamics } = level;
    const { nodes } = level.axis;
    const { jumps } = dynamics;
    const width = variances.length + (variances.length % 2);
    const workspace = new Workspace(arena, nodes, width, mesh.terms(variances, width, nodes));
    const grids = (this.grids = plan.contacts.map((contact) => new TwoFactorGrid(workspace, contact)));
    this.lines = Array.from(variances, (variance, j) => {
      const lanes = grids.map((grid) => grid.lanes[j]);
      return new Line(level, lanes, (claim) => this.otherTerms(claim, j), variance);
    });
    const many = jumps?.areMany(horizonOf(plan.problem)) ? { diffused: plan.diffusesJumps } : undefined;
    this.spotMeans = jumps && new JumpMeans(arena, jumps, nodes, width, plan.domain, many);
    if (jumps?.varianceMean)
      this.varianceMean = rayMean(arena, nodes, variances, width, jumps.varianceMean, jumps.slope);
  }

  protected beginPeriod(period: Period, beginsInterval: boolean): void {
    this.period = period;
    this.fresh = true;
    for (const k of this.lines[0].active) {
      this.grids[k].restart(beginsInterval);
      this.jumps[k] = this.jumpsOf(k);
      this.lines.forEach(({ fields }, j) => {
        this.assemble(k, j, this.level.plan.diffusesJumps);
        // Placing the exercise boundary between nodes is valid only where nothing couples the lanes.
        fields[k].lane.setSmoothPasting(false);
      });
    }
  }

  protected step(period: Period): void {
    const { time, laterTime } = this;
    const isRead = time === period.from || isWatched(period, this.level.plan.focus.times);
    const split = this.fresh ? laterTime - FIRST_SHARE * (laterTime - time) : laterTime;
    if (this.fresh) this.advance(laterTime, split, isRead);
    this.advance(split, time, isRead);
    this.fresh = false;
  }

  private advance(laterTime: number, time: number, isRead: boolean): void {
    const { lines } = this;
    const { moving } = this.level.plan.frame;
    if (!(time < laterTime)) return;
    for (const k of lines[0].active) {
      const { first, last, exercisable } = lines[0].fields[k];
      if (moving && exercisable) for (const { fields } of lines) fields[k].loadObstacle(this.scale(time), time);
      if (k > 0) for (const { fields } of lines) fields[k].follow(fields, VALUE);
      this.grids[k].step(laterTime - time, first, last, this.jumps[k]);
      if (isRead || k < this.grids.length - 1) this.grids[k].settle();
    }
  }

  /** Sets a claim's operator on a line, with or without the first two moments of the jumps. */
  private assemble(claim: number, line: number, withJumps: boolean): void {
    const { lane, first, last } = this.lines[line].fields[claim];
    const { rate, jumps } = this.level.dynamics;
    const diffused = withJumps ? jumps : undefined;
    const variance = this.variances[line] + (diffused?.spotVariance ?? 0);
    const drift = this.drift(this.period) + (diffused?.compensator ?? 0);
    // Central differences: upwinding would be of first order on the lines near zero variance, however fine the grid.
    lane.assemble(first, last, Math.sqrt(variance), 0, drift, rate.at(this.period.from), true);
  }

  /** Those who read theta take the jumps whole as other terms, and today's operator as the rest. */
  private otherTerms(claim: number, line: number): Float64Array {
    const { plan, axis } = this.level;
    if (plan.diffusesJumps) this.assemble(claim, line, false);
    const terms = this.grids[claim].readOtherTerms(line, floats(axis.nodes.length));
    if (plan.diffusesJumps && this.time > 0) this.assemble(claim, line, true);
    return terms;
  }

  private jumpsOf(claim: number): TwoFactorJumps | undefined {
    const { jumps } = this.level.dynamics;
    const spotMean = this.spotMeans?.for(this.lines[0].fields[claim]);
    return jumps && spotMean && twoFactorJumps(jumps, spotMean, this.varianceMean);
  }
}

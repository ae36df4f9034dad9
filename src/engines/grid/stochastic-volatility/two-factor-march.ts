import type { CoreArena } from '../../../wasm/core';
import { TwoFactorGrid, type TwoFactorJumps, Workspace } from '../../../wasm/two-factor-grid';
import { VALUE } from '../../../wasm/batch';
import { floats } from '../../../numerics/floats';
import { rayMean } from '../../../numerics/jump-mean';
import { BackwardMarch } from '../backward-march';
import { isWatched, type Period } from '../../common/date-intervals';
import { JumpMeans, twoFactorJumps } from '../../common/jump-means';
import { type GridLevel, Line } from '../line';
import type { VarianceMesh } from '../../../solver/variance-mesh';

const FIRST_SHARE = 0.25;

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
      return new Line(level, lanes, (claim) => grids[claim].readOtherTerms(j, floats(nodes.length)), variance);
    });
    this.spotMeans = jumps && new JumpMeans(arena, jumps, nodes, width, plan.domain, plan.diffusesJumps);
    if (jumps?.varianceMean)
      this.varianceMean = rayMean(arena, nodes, variances, width, jumps.varianceMean, jumps.slope);
  }

  protected beginPeriod(period: Period, beginsInterval: boolean): void {
    const rate = this.level.dynamics.rate.at(period.from);
    const { jumps } = this.level.dynamics;
    const diffused = this.level.plan.diffusesJumps ? jumps : undefined;
    const drift = this.drift(period) + (diffused?.compensator ?? 0);
    const added = diffused?.spotVariance ?? 0;
    this.fresh = true;
    for (const k of this.lines[0].active) {
      this.grids[k].restart(beginsInterval);
      this.jumps[k] = this.jumpsOf(k);
      this.lines.forEach(({ fields }, j) => {
        const { lane, first, last } = fields[k];
        // Central differences: upwinding would be of first order on the lines near zero variance, however fine the
        // grid.
        lane.assemble(first, last, Math.sqrt(this.variances[j] + added), 0, drift, rate, true);
        // Placing the exercise boundary between nodes is valid only where nothing couples the lanes.
        lane.setSmoothPasting(false);
      });
    }
  }

  protected step(period: Period): void {
    const { time, laterTime } = this;
    const isRead = time === period.from || isWatched(period, this.level.plan.focus.times);
    // BDF2 restarts with an implicit Euler step, which is of first order and so is kept short.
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

  private jumpsOf(claim: number): TwoFactorJumps | undefined {
    const { jumps } = this.level.dynamics;
    const spotMean = this.spotMeans?.for(this.lines[0].fields[claim]);
    return jumps && spotMean && twoFactorJumps(jumps, spotMean, this.varianceMean);
  }
}

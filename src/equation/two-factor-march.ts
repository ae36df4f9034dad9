import { FIRST_SHARE } from '../engines/grid/stochastic-volatility/two-factor-march';
import { type Lane, VALUE } from '../wasm/batch';
import type { CoreArena } from '../wasm/core';
import { assembleLanes, LaneCoupling } from '../wasm/equation';
import { TwoFactorGrid, type TwoFactorJumps, Workspace } from '../wasm/two-factor-grid';
import { contactOnLanes } from './contact';
import type { EquationLevel } from './level';
import { EquationMarch } from './march';
import type { Coefficients } from './tables';

/** The engines' factored BDF2 steps, with terms across the lanes that may differ from node to node. */
export class PairMarch extends EquationMarch {
  protected readonly lanes: readonly Lane[];
  private readonly grid: TwoFactorGrid;
  private readonly coupling: LaneCoupling;
  /** The grid takes any explicit term in the form of jumps. */
  private readonly explicit: TwoFactorJumps;
  private fresh = true;

  constructor(
    run: EquationLevel,
    private readonly arena: CoreArena,
  ) {
    super(run);
    const { tables, reward } = this;
    const [along, across] = run.factors;
    const contact = reward ? contactOnLanes(tables, tables.sampled(reward, 0)) : 'high';
    this.grid = new TwoFactorGrid(new Workspace(arena, along.nodes, tables.width), contact);
    this.lanes = this.grid.lanes;
    this.coupling = new LaneCoupling(arena, along, across, tables.width);
    this.explicit = { intensity: 1, mean: this.coupling.addExplicit };
  }

  protected restart(valuesChanged: boolean): void {
    this.fresh = true;
    this.grid.restart(valuesChanged);
    if (valuesChanged) this.coupling.restart();
  }

  protected step({ from }: { from: number }): void {
    const { time, laterTime } = this;
    const split = this.fresh ? laterTime - FIRST_SHARE * (laterTime - time) : laterTime;
    if (this.fresh) this.advance(laterTime, split);
    this.advance(split, time);
    this.fresh = false;
    if (time === from) this.grid.settle();
  }

  protected assemble({ lines, covariance, cash }: Coefficients): void {
    const { along, across } = this.tables;
    assembleLanes(this.lanes, along, lines[0], across.first, across.last);
    this.coupling.assemble(lines[1], covariance, cash);
  }

  private advance(laterTime: number, time: number): void {
    const { grid, tables } = this;
    const { first, last } = tables.along;
    if (!(time < laterTime)) return;
    this.update(time);
    if (this.boundsMove) {
      this.loadObstacle(time);
      this.eachBarrierValue(time, (i, j, value) => {
        this.lanes[j].set(VALUE, i, value);
        // A barrier's lane has no operator, so it keeps what its last two steps hold.
        if (i >= first && i <= last)
          for (const { address } of [grid.current, grid.previous])
            this.arena.floats[address / 8 + i * tables.width + j] = value;
      });
    }
    grid.step(laterTime - time, first, last, this.explicit);
    this.coupling.solve(grid.current, grid.weight);
  }
}

import { Block } from './block';
import type { CoreArena } from './core';
import type { TwoFactorJumps } from './two-factor-grid';
import { type Lane, OBSTACLE, Batch, VALUE } from './batch';

export interface BondStep {
  length: number;
  /** The step's length as a multiple of the last one's, or zero to restart BDF2. */
  growth: number;
  /** The nodes up to which to step. The last must be the top one, or one at which the bond is converted. */
  rows: number;
  /** What the shares are worth at a node, as a multiple of it. */
  ratio: number;
  put: number;
  converts: boolean;
}

export interface CreditTerms {
  kind: 'spread' | 'hazard';
  spread: number;
  hazard: number;
  recovery: number;
  drop: number;
}

/** A convertible's value and its bond part. See assembly/convertible/bond.ts. */
export class BondBatch {
  readonly total: Lane;
  readonly bond: Lane;
  private readonly nodes: number;
  private readonly calls: number;
  private readonly own: Block;
  private readonly jumped: Block;
  private readonly lastJumps: Block;

  constructor(
    private readonly arena: CoreArena,
    nodes: Float64Array,
    private readonly credit: CreditTerms,
    private readonly jumps: TwoFactorJumps | undefined,
  ) {
    const batch = new Batch(arena, 2, nodes.length, false);
    [this.total, this.bond] = [0, 1].map(() => batch.addLane(nodes, 'high'));
    this.nodes = arena.copyIn(nodes);
    this.calls = arena.allocate(nodes.length);
    [this.own, this.jumped, this.lastJumps] = [0, 1, 2].map(() => new Block(arena, jumps ? nodes.length : 0, 2));
  }

  decisionAt(node: number): number {
    return this.total.get(OBSTACLE, node);
  }

  /** Sets the dirty call price from a node upwards. */
  setCall(node: number, price: number): void {
    this.arena.floats.fill(price, this.calls / 8 + node, this.calls / 8 + this.total.count);
  }

  /** The term of jumps in the equation of the value, at each node. */
  jumpTerms(): Float64Array | undefined {
    const { jumps, own, jumped } = this;
    this.takeMeans();
    return jumps && Float64Array.from({ length: own.rows }, (_, i) => jumps.intensity * (jumped.get(i) - own.get(i)));
  }

  /** Returns the count of solves. */
  step({ length, growth, rows, ratio, put, converts }: BondStep): number {
    const { kind, spread, hazard, recovery, drop } = this.credit;
    this.takeMeans();
    return this.arena.kernels.stepBond(
      this.total.header,
      rows,
      this.nodes,
      length,
      growth,
      ratio,
      put,
      this.calls,
      +converts,
      spread,
      hazard,
      recovery,
      converts ? 1 - drop : 0,
      +(kind === 'spread'),
      this.jumps?.intensity ?? 0,
      this.jumped.address,
      this.lastJumps.address,
    );
  }

  private takeMeans(): void {
    const { jumps, own } = this;
    if (!jumps) return;
    [this.total, this.bond].forEach((lane, k) =>
      this.arena.kernels.copyColumn(own.address + 8 * k, 16, lane.address(VALUE, 0), lane.stride, lane.count),
    );
    jumps.mean(own, this.jumped);
  }
}

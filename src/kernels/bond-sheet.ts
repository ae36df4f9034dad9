import type { CoreArena } from './core';
import { type Lane, OBSTACLE, Sheet } from './sheet';

export interface BondStep {
  length: number;
  /** As a multiple of the last, or zero to start afresh. */
  growth: number;
  /** The nodes up to which to step. The last must be the top one, or one at which the bond is converted. */
  rows: number;
  /** What the shares are worth at a node, as a multiple of it. */
  ratio: number;
  put: number;
  call: number;
}

export interface CreditTerms {
  kind: 'spread' | 'hazard';
  spread: number;
  hazard: number;
  recovery: number;
  drop: number;
}

/** A convertible's value and its bond part. See assembly/sheet/bond.ts. */
export class BondSheet {
  readonly total: Lane;
  readonly bond: Lane;
  private readonly nodes: number;

  constructor(
    private readonly arena: CoreArena,
    nodes: Float64Array,
    private readonly credit: CreditTerms,
  ) {
    const sheet = new Sheet(arena, 2, nodes.length, false);
    [this.total, this.bond] = [0, 1].map(() => sheet.addLane(nodes, 'high'));
    this.nodes = arena.copyIn(nodes);
  }

  decisionAt(node: number): number {
    return this.total.get(OBSTACLE, node);
  }

  /** Returns the count of solves. */
  step({ length, growth, rows, ratio, put, call }: BondStep): number {
    const { kind, spread, hazard, recovery, drop } = this.credit;
    return this.arena.kernels.stepBond(
      this.total.header,
      rows,
      this.nodes,
      length,
      growth,
      ratio,
      put,
      call,
      spread,
      hazard,
      recovery,
      1 - drop,
      +(kind === 'spread'),
    );
  }
}

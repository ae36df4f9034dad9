// Rows whose pattern moves with the control. assembly/wide-stencil has the layouts.
import type { Arena, Kernel } from './arena';
import type { Pattern } from './sparse/layout';
import type { LinearMap, SparseKernels } from './sparse/matrix';
import { Vector } from './vector';

export type WideKernels = SparseKernels & { bestRows: Kernel };

type Range = readonly [least: number, most: number];

/** Of a^2 u_xx / 2 + rho a b u_xy + b^2 u_yy / 2 + x u_x + y u_y - decay u. Neither a nor b is negative. */
export interface ControlledTerms {
  a: Range;
  b: Range;
  x: number;
  y: number;
  decay: number;
}

/** How far a and b are through their ranges, from 0 to 1, and rho. */
export type Control = readonly [a: number, b: number, rho: number];

export const STENCILS = ['hybrid', 'wide', 'fixed', 'lattice'] as const;

export interface WideDesign {
  /** Node `i * ys.length + j` is at `xs[i]` and `ys[j]`. An edge keeps the terms along it, and a drift from inside. */
  xs: Float64Array;
  ys: Float64Array;
  /** What wide nodes try. The others search the whole of the ranges, and of the span of these values of rho. */
  controls: readonly Control[];
  /** 1 for the control that makes the value greatest, -1 for the least. */
  sense: 1 | -1;
  /** A hybrid has seven points wherever they are monotone under every control. Seven everywhere may not be. */
  stencil: (typeof STENCILS)[number];
  /** Arms are `arm` times the diffusion's unit eigenvectors (the default), or times the columns of its Cholesky factor. */
  directions?: 'rotation' | 'factoring';
  arm?: number;
  /**
   * Only for the lattice, whose arms end on nodes: x and y for a unit of each of two log spots. Its terms are the
   * volatilities and the growth rates of those spots, its edges must be held, and it searches the whole of the ranges.
   */
  frame?: readonly (readonly number[])[];
}

/** The node, four tips of four corners, and two for the drift. */
const MOST_ENTRIES = 19;
const TERM_COUNT = 8;

/** The matrix 1 - length L of an implicit step, under the best control at each node. */
export class WideRows implements LinearMap {
  readonly size: number;
  /** The addresses of the starts, the columns and the values. */
  readonly addresses: readonly [number, number, number];
  /** The index of each node's control, or -1 where it is held or was searched exactly. The lattice has its own codes. */
  readonly policy: Vector;
  private readonly terms: Vector;
  private readonly tallies: Vector;
  private readonly layout: readonly number[];

  constructor(
    private readonly arena: Arena<WideKernels>,
    private readonly design: WideDesign,
  ) {
    const { xs, ys, controls, sense, stencil, directions, arm = 1, frame } = design;
    const size = (this.size = xs.length * ys.length);
    const indices = (count: number): number => arena.allocate(Math.ceil(count / 2));
    const axis = (nodes: Float64Array): number[] => [
      arena.copyIn([...nodes].flatMap((node, i) => [node, 1 / ((nodes.at(i + 1) ?? Infinity) - node)])),
      nodes.length,
    ];
    this.addresses = [indices(size + 1), indices(MOST_ENTRIES * size), arena.allocate(MOST_ENTRIES * size)];
    [this.policy, this.terms, this.tallies] = [size, TERM_COUNT * size, 2].map((count) => new Vector(arena, count));
    this.layout = [
      ...axis(xs),
      ...axis(ys),
      ...[this.terms.address, arena.copyIn(controls.flat()), controls.length, sense],
      ...[STENCILS.indexOf(stencil), arm, +(directions === 'factoring'), frame ? arena.copyIn(frame.flat()) : 0],
      ...[...this.addresses, indices(size), this.policy.address, this.tallies.address],
    ];
  }

  /** A node without terms keeps its value. */
  setTerms(termsAt: (i: number, j: number) => ControlledTerms | undefined): void {
    const view = this.terms.view().fill(0);
    const width = this.design.ys.length;
    for (let node = 0; node < this.size; node++) {
      const terms = termsAt(Math.floor(node / width), node % width);
      if (terms) view.set([...terms.a, ...terms.b, terms.x, terms.y, terms.decay], TERM_COUNT * node);
      else view[TERM_COUNT * (node + 1) - 1] = 1;
    }
  }

  /**
   * Takes the controls that are best for `values`, and writes the right-hand side. `known` has an entry for each node,
   * or else for each node and control, and then every node chooses from the list with that entry in mind.
   */
  choose(values: Vector, known: Vector, length: number, rhs: Vector): { fixedNodes: number; negativeWeights: number } {
    const byControl = +(known.length > this.size);
    this.arena.kernels.bestRows(...this.layout, values.address, known.address, byControl, length, rhs.address);
    const [fixedNodes, negativeWeights] = this.tallies.view();
    return { fixedNodes, negativeWeights };
  }

  /** The matrix's current pattern. The columns of a row are in no order. */
  pattern(): Pattern {
    const { buffer } = this.arena.floats;
    const starts = new Int32Array(buffer, this.addresses[0], this.size + 1).slice();
    return { starts, columns: new Int32Array(buffer, this.addresses[1], starts[this.size]).slice() };
  }

  apply(source: Vector, target: Vector): void {
    this.arena.kernels.sparseProduct(...this.addresses, this.size, source.address, target.address);
  }
}

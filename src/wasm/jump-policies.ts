// The search over the parameters of a jump. assembly/implicit/policies.ts has the layouts.
import type { Arena, Kernel } from './arena';
import type { CompressedRows } from './sparse/layout';
import { type SparseKernels, SparseMatrix } from './sparse/matrix';
import { copyInIndices, Vector } from './vector';

export type PolicyKernels = SparseKernels & Record<'searchJumps' | 'blendRows', Kernel>;

/** Two policies that read a lattice at one shift. Each has an intensity, and a weight for each of four matrices. */
export interface PolicyPair {
  shift: readonly number[];
  policies: readonly { intensity: number; weights: readonly number[] }[];
}

/** Pairs that share one correlation. */
export interface PolicyGroup {
  pairs: readonly PolicyPair[];
  /** Returns the correlation, on a lattice of so many columns. */
  correlate(): { lattice: Vector; columns: number };
}

export class PolicySearch {
  /** At each node, its policy's intensity times the mean over where a jump lands. */
  readonly integral: Vector;
  private readonly matrices: SparseMatrix[];
  private readonly entries: Vector;
  private readonly products: Vector;
  private readonly best: Vector;
  private readonly tables: number[];
  private readonly nodes: number;
  private readonly places: number;
  private readonly choices: number;

  /** The four `corners` share a pattern. Jumps act at `stencilNodes`, whose places on the lattice no shift takes off it. */
  constructor(
    private readonly arena: Arena<PolicyKernels>,
    corners: readonly CompressedRows[],
    stencilNodes: readonly { node: number; place: readonly number[] }[],
    private readonly groups: readonly PolicyGroup[],
    private readonly sense: 1 | -1,
  ) {
    const [size, count] = [corners[0].starts.length - 1, corners[0].values.length];
    this.matrices = corners.map((rows) => new SparseMatrix(arena, rows));
    [this.integral, this.products, this.entries, this.best] = [size, 4 * size, 4 * count, stencilNodes.length].map(
      (length) => new Vector(arena, length),
    );
    corners.forEach(({ values }, k) => this.entries.view().set(values, k * count));
    const record = ({ shift, policies }: PolicyPair): number[] => [
      ...shift,
      ...policies.map(({ intensity }) => intensity),
      ...corners.flatMap((_, k) => policies.map(({ weights }) => weights[k])),
    ];
    this.tables = groups.map(({ pairs }) => arena.copyIn(pairs.flatMap(record)));
    this.nodes = copyInIndices(
      arena,
      stencilNodes.map(({ node }) => node),
    );
    this.places = arena.copyIn(stencilNodes.flatMap(({ place }) => place));
    this.choices = copyInIndices(
      arena,
      stencilNodes.map(() => this.tables[0]),
    );
  }

  /** Finds the best policies for `values`, and writes their rows into a matrix of the corners' pattern. */
  choose(values: Vector, target: SparseMatrix): void {
    const { nodes, places, choices, products, entries, best, integral } = this;
    const { kernels } = this.arena;
    const size = values.length;
    this.matrices.forEach((matrix, k) => matrix.apply(values, products.part(k * size, size)));
    best.view().fill(-Infinity);
    this.groups.forEach((group, k) => {
      const { lattice, columns } = group.correlate();
      kernels.searchJumps(
        ...[nodes, places, best.length, lattice.address, columns, this.tables[k], group.pairs.length],
        ...[products.address, values.address, size, this.sense, best.address, choices, integral.address],
      );
    });
    kernels.blendRows(nodes, best.length, choices, entries.address, entries.length / 4, ...target.addresses);
  }
}

// The factors of assembly/banded/pivoted.ts.
import type { Pattern } from '../sparse/layout';
import type { LinearMap, SparseMatrix } from '../sparse/matrix';
import type { Vector } from '../vector';
import type { Bounds, RelaxationArena } from './kernels';

/** How many diagonals of a pattern lie below the main one, and how many above. */
export function bandwidthsOf({ starts, columns }: Pattern): [below: number, above: number] {
  let [below, above] = [0, 0];
  for (let row = 0; row + 1 < starts.length; row++) {
    if (starts[row] === starts[row + 1]) continue;
    below = Math.max(below, row - columns[starts[row]]);
    above = Math.max(above, columns[starts[row + 1] - 1] - row);
  }
  return [below, above];
}

/** Exchanges rows for the largest pivot; or does not, and finds the unknowns from the last or from the first. */
export type Elimination = 'pivoted' | 'last-first' | 'first-first';

/** Complete factors of a banded matrix. They apply its inverse. */
export class BandLu implements LinearMap {
  private readonly layout: readonly number[];
  private readonly exchanges: number;

  constructor(
    private readonly arena: RelaxationArena,
    pattern: Pattern,
    private readonly elimination: Elimination = 'pivoted',
  ) {
    const rows = pattern.starts.length - 1;
    const widths = bandwidthsOf(pattern);
    const [below, above] = this.reversed ? widths.reverse() : widths;
    this.layout = [arena.allocate(rows * (2 * below + above + 1)), rows, below, above];
    this.exchanges = arena.allocate(Math.ceil(rows / 2));
  }

  /** Of a matrix with the pattern that these were made for. Returns the step whose pivot vanished, if one did. */
  factor(matrix: SparseMatrix): number | undefined {
    const { kernels } = this.arena;
    kernels.loadBand(...matrix.addresses, ...this.layout, +this.reversed);
    const row = kernels.factorBand(...this.layout, this.exchanges, +(this.elimination === 'pivoted'));
    return row < 0 ? undefined : row;
  }

  /** With bounds, each unknown is clipped as it is found. */
  apply(source: Vector, target: Vector, { lower, upper }: Bounds = {}): void {
    const { reversed } = this;
    const first = (vector?: Vector): number => (vector ? vector.address + (reversed ? 8 * (vector.length - 1) : 0) : 0);
    target.copy(source);
    this.arena.kernels.solveBand(
      ...this.layout,
      this.exchanges,
      first(target),
      reversed ? -8 : 8,
      first(lower),
      first(upper),
    );
  }

  private get reversed(): boolean {
    return this.elimination === 'first-first';
  }
}

// The weak form as a sum of terms, one for each element and each face. What is done with them is up to a sink.
import type { Cell } from '../mesh/mesh';

/** An element's share in a term: the addresses of two matrices with a column for each of its unknowns. */
export interface Part {
  readonly cell: Cell;
  readonly test: number;
  readonly trial: number;
}

/**
 * Adds (sum of test v) · (sum of trial u) to a(u, v), over the first `rows` rows, and (sum of test v) · load to l(v).
 * It lasts until the next is made.
 */
export interface Term {
  readonly parts: readonly Part[];
  readonly rows: number;
  readonly load: number;
  readonly loadRows: number;
}

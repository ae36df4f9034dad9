import { type AddEntry, assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import type { AddPair } from '../pencil';
import type { SplineBasis } from './basis';
import { type Form, Integrals, type Known, MASS } from './forms';
import { coarsened, prolongation } from './insertion';

export interface SplineAxis {
  basis: SplineBasis;
  /** Whether the functions vanish at the low end and at the high one. Elsewhere the condition is the form's natural one. */
  fixed: readonly boolean[];
  /** All integrals are weighted by x to this power. Default: 0. */
  power?: number;
}

/** A product of a form along each axis. */
export type Term = readonly Form[];

/** Of an axis: the first function that is an unknown, and how many are. */
interface Free {
  first: number;
  count: number;
}

/** The second factor of a space with one axis. */
const UNIT: CompressedRows = { starts: Int32Array.of(0, 1), columns: Int32Array.of(0), values: Float64Array.of(1) };

function freeOf(axes: readonly SplineAxis[]): Free[] {
  const free = axes.map(({ basis, fixed: [low, high] }) => ({ first: +low, count: basis.size - +low - +high }));
  return [free[0], free.at(1) ?? { first: 0, count: 1 }];
}

/** Visits the entries of a Kronecker product between unknowns, with their places in the two factors. */
function eachEntry(
  [outer, inner = UNIT]: readonly CompressedRows[],
  rows: readonly Free[],
  columns: readonly Free[],
  visit: (row: number, column: number, p: number, q: number) => void,
): void {
  for (let i = rows[0].first, row = 0; i < rows[0].first + rows[0].count; i++) {
    for (let j = rows[1].first; j < rows[1].first + rows[1].count; j++, row++) {
      for (let p = outer.starts[i]; p < outer.starts[i + 1]; p++) {
        const a = outer.columns[p] - columns[0].first;
        if (a < 0 || a >= columns[0].count) continue;
        for (let q = inner.starts[j]; q < inner.starts[j + 1]; q++) {
          const b = inner.columns[q] - columns[1].first;
          if (b >= 0 && b < columns[1].count) visit(row, a * columns[1].count + b, p, q);
        }
      }
    }
  }
}

/** Splines along one axis, or products along two with the second innermost. Fixed coefficients are no unknowns. */
export class TensorSpace {
  readonly size: number;
  /** With two axes, the count of unknowns along the second. */
  readonly line: number | undefined;
  /** The count of coefficients along the second axis, or one. */
  readonly width: number;
  private readonly free: Free[];
  private readonly integrals: Integrals[];

  constructor(readonly axes: readonly SplineAxis[]) {
    this.free = freeOf(axes);
    this.size = this.free[0].count * this.free[1].count;
    this.line = axes.length > 1 ? this.free[1].count : undefined;
    this.width = axes.at(1)?.basis.size ?? 1;
    this.integrals = axes.map(({ basis, power }) => new Integrals(basis, power));
  }

  /** The entries of the mass matrix and of the sum of the terms. */
  entries(terms: readonly Term[]): (add: AddPair) => void {
    const factorsOf = (term: Term): CompressedRows[] => [
      ...this.integrals.map((along, a) => along.matrix(term[a])),
      UNIT,
    ];
    const mass = factorsOf([MASS, MASS]);
    const factors = terms.map(factorsOf);
    const [outer, inner] = [0, 1].map((a) => factors.map((each) => each[a].values));
    return (add) =>
      eachEntry(mass, this.free, this.free, (row, column, p, q) => {
        let sum = 0;
        for (let t = 0; t < outer.length; t++) sum += outer[t][p] * inner[t][q];
        add(row, column, mass[0].values[p] * mass[1].values[q], sum);
      });
  }

  /** The sum of the terms, for a known product of a function along each axis. */
  load(terms: readonly Term[], known: readonly Known[]): Float64Array {
    const { width } = this;
    const load = new Float64Array(this.axes[0].basis.size * width);
    for (const term of terms) {
      const [outer, inner = UNIT.values] = this.integrals.map((along, a) => along.load(term[a], known[a]));
      for (let k = 0; k < load.length; k++) load[k] += outer[Math.floor(k / width)] * inner[k % width];
    }
    return this.unknownsOf(load);
  }

  /** From each coarser space to the next, finest first. Those are of B-splines, whatever the weights here. */
  prolongations(): CompressedRows[] {
    const all: CompressedRows[] = [];
    for (let fine = this.axes; ;) {
      const coarse = fine.map(({ basis, fixed }) => ({ basis: coarsened(basis), fixed }));
      if (coarse.every(({ basis }, a) => basis === fine[a].basis)) return all;
      const factors = [...coarse.map(({ basis }, a) => prolongation(basis, fine[a].basis)), UNIT];
      const [rows, columns] = [fine, coarse].map(freeOf);
      const fill = (add: AddEntry): void =>
        eachEntry(factors, rows, columns, (row, column, p, q) =>
          add(row, column, factors[0].values[p] * factors[1].values[q]),
        );
      all.push(assemble(rows[0].count * rows[1].count, fill));
      fine = coarse;
    }
  }

  unknownsOf(coefficients: Float64Array): Float64Array {
    return Float64Array.from({ length: this.size }, (_, unknown) => coefficients[this.placeOf(unknown)]);
  }

  /** All the coefficients from the unknowns, with zeros for the fixed ones. */
  coefficientsOf(unknowns: Float64Array): Float64Array {
    const coefficients = new Float64Array(this.axes[0].basis.size * this.width);
    unknowns.forEach((value, unknown) => (coefficients[this.placeOf(unknown)] = value));
    return coefficients;
  }

  private placeOf(unknown: number): number {
    const [outer, { first, count }] = this.free;
    return (outer.first + Math.floor(unknown / count)) * this.width + first + (unknown % count);
  }
}

import { MOST_DEGREE } from '../elements/field';
import { balanced } from '../mesh/faces';
import type { Cell, Mesh } from '../mesh/mesh';
import type { Refinement } from '../types';
import type { Estimate } from './estimate';
import { isSmooth, marked } from './marking';

/** Higher degrees cost more than they gain. */
const MOST_CHOSEN_DEGREE = 4;
/** A cell's nodes must stay far enough apart for their coordinates, and its position must stay exact. */
const LEAST_SHARE = { ofCoordinate: 1e-11, ofColumn: 2 ** -40 };
/** Siblings merge if their errors together are under this share of an equal part of the tolerance. */
const NEGLIGIBLE_SHARE = 0.1;

const canSplit = ({ x, y, width, height, size }: Cell): boolean =>
  size > LEAST_SHARE.ofColumn &&
  width > LEAST_SHARE.ofCoordinate * Math.abs(x) &&
  height > LEAST_SHARE.ofCoordinate * Math.abs(y);

/** The next mesh, or undefined if the elements that hold most of the error can be refined no further. */
export function refined(
  mesh: Mesh,
  contact: Int8Array,
  { indicators, enriched }: Pick<Estimate, 'indicators' | 'enriched'>,
  refinement: Refinement,
): Mesh | undefined {
  if (refinement === 'none') return undefined;
  if (refinement === 'uniform') return mesh.changed(({ children }) => (children ? undefined : 'split'));
  const fateOf = (cell: Cell): number | 'split' | undefined => {
    const { degree, index } = cell;
    if (refinement === 'p') return degree < MOST_DEGREE ? degree + 1 : undefined;
    if (refinement === 'hp' && degree < MOST_CHOSEN_DEGREE) {
      // The second derivative jumps at a free boundary, however fast the first few coefficients fall.
      const isCut = new Set(contact.subarray(mesh.firsts[index], mesh.firsts[index + 1])).size > 1;
      if (!isCut && isSmooth(enriched, enriched.mesh.cells[index])) return degree + 1;
    }
    return canSplit(cell) ? 'split' : undefined;
  };
  const fates = new Map(marked(mesh.cells, indicators).map((cell) => [cell, fateOf(cell)]));
  let [curable, stuck] = [0, 0];
  for (const [{ index }, fate] of fates) {
    if (fate) curable += indicators[index] ** 2;
    else stuck += indicators[index] ** 2;
  }
  return curable > stuck ? balanced(mesh.changed((cell) => fates.get(cell))) : undefined;
}

/** A start for a nearby problem: where the error is far within the tolerance, siblings merge or a degree is dropped. */
export function coarsened(mesh: Mesh, indicators: Float64Array, tolerance: number, leastDegree: number): Mesh {
  const negligible = (NEGLIGIBLE_SHARE * tolerance) / Math.sqrt(mesh.cells.length);
  return balanced(
    mesh.changed(({ children, size, degree, index }) => {
      if (!children) return degree > leastDegree && indicators[index] < negligible ? degree - 1 : undefined;
      if (size > 1 || children.some((child) => child?.children)) return undefined;
      const leaves = children as Cell[];
      const isNegligible = Math.hypot(...leaves.map((leaf) => indicators[leaf.index])) < negligible;
      return isNegligible ? Math.min(...leaves.map((leaf) => leaf.degree)) : undefined;
    }),
  );
}

import { checkTime } from '../../errors/time-limit';
import type { Cell, Mesh } from './mesh';

/** 0 is x, and 1 is y. */
export type Axis = 0 | 1;

/** Told of the leaves before and after a face along an axis. On the boundary one is missing. */
export type FaceVisitor = (before: Cell | undefined, after: Cell | undefined, axis: Axis) => void;

/** At a hanging node, each smaller leaf has a face of its own. */
export function forEachFace({ root }: Mesh, visit: FaceVisitor): void {
  const between = (before: Cell | undefined, after: Cell | undefined, axis: Axis): void => {
    if (!before?.children && !after?.children) {
      if (before ?? after) visit(before, after, axis);
      return;
    }
    const [along, across] = axis === 0 ? [1, 2] : [2, 1];
    for (const k of [0, across])
      between(
        before?.children ? before.children[k + along] : before,
        after?.children ? after.children[k] : after,
        axis,
      );
  };
  const within = (cell: Cell | undefined): void => {
    if (!cell?.children) return;
    checkTime();
    const [a, b, c, d] = cell.children;
    cell.children.forEach(within);
    between(a, b, 0);
    between(c, d, 0);
    between(a, c, 1);
    between(b, d, 1);
  };
  within(root);
  for (const axis of [0, 1] as const) {
    between(undefined, root, axis);
    between(root, undefined, axis);
  }
}

/** Neighbours may differ by two levels. */
const MOST_SIZE_RATIO = 4;

/** Splits leaves until none is too large for a neighbour. */
export function balanced(mesh: Mesh): Mesh {
  const large = new Set<Cell>();
  forEachFace(mesh, (before, after) => {
    if (before && after && before.size > MOST_SIZE_RATIO * after.size) large.add(before);
    if (before && after && after.size > MOST_SIZE_RATIO * before.size) large.add(after);
  });
  return large.size > 0 ? balanced(mesh.changed((cell) => (large.has(cell) ? 'split' : undefined))) : mesh;
}

/** The block pattern of a matrix on the mesh. */
export function patternOf(mesh: Mesh): { starts: Int32Array; columns: Int32Array; firsts: Int32Array } {
  const { cells, firsts } = mesh;
  const pairs = (link: (row: number, column: number) => void): void => {
    cells.forEach((_, k) => link(k, k));
    forEachFace(mesh, (before, after) => {
      if (!before || !after) return;
      link(before.index, after.index);
      link(after.index, before.index);
    });
  };
  const ends = new Int32Array(cells.length + 2);
  pairs((row) => ends[row + 2]++);
  for (let k = 2; k < ends.length; k++) ends[k] += ends[k - 1];
  const columns = new Int32Array(ends[cells.length + 1]);
  pairs((row, column) => (columns[ends[row + 1]++] = column));
  return { starts: ends.subarray(0, -1), columns, firsts };
}

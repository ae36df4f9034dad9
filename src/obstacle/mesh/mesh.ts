import { checkTime } from '../../errors/time-limit';
import type { Frame } from './frame';

/** A node of a quadtree. `i`, `j` and `size` count the frame's columns and rows. */
export class Cell {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** Lower left, lower right, upper left, upper right. Those outside the domain are missing. */
  children: (Cell | undefined)[] | undefined;
  /** A leaf's place among the leaves. */
  index = -1;

  constructor(
    { columns, rows }: Frame,
    readonly i: number,
    readonly j: number,
    readonly size: number,
    readonly degree: number,
  ) {
    [this.x, this.y] = [columns.coordinateAt(i), rows.coordinateAt(j)];
    [this.width, this.height] = [columns.lengthFrom(i, size), rows.lengthFrom(j, size)];
  }

  get unknowns(): number {
    return (this.degree + 1) ** 2;
  }
}

/** What becomes of a cell: a leaf of this degree, or four leaves of its own. A parent may also be left as it is. */
export type Change = (cell: Cell) => number | 'split' | undefined;

/** A point on an edge, or outside by rounding, is looked for this far to each side, in columns. */
const NEARBY = [0, -1e-9, 1e-9];

const quarters = <T>(i: number, j: number, size: number, each: (i: number, j: number, size: number) => T): T[] =>
  [0, 1, 2, 3].map((k) => each(i + ((k & 1) * size) / 2, j + ((k >> 1) * size) / 2, size / 2));

/** A quadtree over a frame, whose leaves are the elements. It never changes. */
export class Mesh {
  /** In Z order, so that siblings are neighbours in memory. */
  readonly cells: Cell[] = [];
  /** The first unknown of each leaf, and last their count. */
  readonly firsts: Int32Array;

  private constructor(
    readonly frame: Frame,
    readonly root: Cell,
  ) {
    const visit = (cell: Cell | undefined): void => {
      if (cell?.children) cell.children.forEach(visit);
      else if (cell) cell.index = this.cells.push(cell) - 1;
    };
    visit(root);
    this.firsts = new Int32Array(this.cells.length + 1);
    this.cells.forEach((cell, k) => (this.firsts[k + 1] = this.firsts[k] + cell.unknowns));
  }

  /** A leaf for each crossing of the frame, or for larger squares that `suffices` accepts, if the frame is uniform. */
  static over(frame: Frame, degree: number, suffices: (cell: Cell) => boolean = () => false): Mesh {
    const grow = (i: number, j: number, size: number): Cell | undefined => {
      if (size > 1) checkTime();
      const covered = frame.covered(i, j, size);
      if (covered === 0) return undefined;
      const cell = new Cell(frame, i, j, size, degree);
      if (size > 1 && !(covered === size * size && suffices(cell))) cell.children = quarters(i, j, size, grow);
      return cell;
    };
    const size = 2 ** Math.ceil(Math.log2(Math.max(frame.columns.count, frame.rows.count)));
    return new Mesh(frame, grow(0, 0, size) as Cell);
  }

  get unknowns(): number {
    return this.firsts[this.cells.length];
  }

  changed(change: Change): Mesh {
    const { frame } = this;
    const copy = (old: Cell): Cell => {
      const { i, j, size, degree } = old;
      const fate = change(old);
      const cell = new Cell(frame, i, j, size, typeof fate === 'number' ? fate : degree);
      if (fate === 'split') cell.children = quarters(i, j, size, (...square) => new Cell(frame, ...square, degree));
      else if (fate === undefined) cell.children = old.children?.map((child) => child && copy(child));
      return cell;
    };
    return new Mesh(frame, copy(this.root));
  }

  /** Undefined outside the domain. */
  cellAt(x: number, y: number): Cell | undefined {
    const [i, j] = [this.frame.columns.positionOf(x), this.frame.rows.positionOf(y)];
    for (const across of NEARBY) {
      for (const up of NEARBY) {
        const cell = this.leafAt(i + across, j + up);
        if (cell) return cell;
      }
    }
    return undefined;
  }

  /** The leaf at a position in columns and rows. */
  leafAt(i: number, j: number): Cell | undefined {
    let cell: Cell | undefined = this.root;
    if (!(i >= 0 && j >= 0 && i < cell.size && j < cell.size)) return undefined;
    while (cell?.children) cell = cell.children[+(i >= cell.i + cell.size / 2) + 2 * +(j >= cell.j + cell.size / 2)];
    return cell;
  }
}

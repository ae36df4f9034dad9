// Clift (2007), section 2.4.3: to an even lattice, a correlation by FFT, and back.
import { Circulant } from '../../kernels/fourier/convolution';
import { fourierLength } from '../../kernels/fourier/plan';
import { type FourierArena, RealFourier } from '../../kernels/fourier/transform';
import type { Arena } from '../../kernels/arena';
import { assemble } from '../../kernels/sparse/entries';
import { type LinearMap, type SparseKernels, SparseMatrix } from '../../kernels/sparse/matrix';
import { Vector } from '../../kernels/vector';
import type { PlaneMesh } from './mesh';
import type { Box, Frame, Point } from './operator';

/** The law of a jump, on a lattice whose nodes are the whole coordinates of a frame. */
export interface LatticeLaw {
  frame: Frame;
  /** Adds the chance of each cell. */
  cells(add: (a: number, b: number, chance: number) => void): void;
  /** The true mean. Results are read at a shift that gives the cells this mean too. */
  mean: Point;
}

/** Spare lines round the box, for the shift and the interpolation. */
const MARGIN = 2;

/** The least coordinates of a lattice that covers a box, and its counts of nodes. */
export function latticeOver(frame: Frame, box: Box): { first: number[]; counts: number[] } {
  const spans = frame.spans(box);
  const first = spans.map(([least]) => Math.floor(least) - MARGIN);
  return { first, counts: spans.map(([, most], k) => Math.ceil(most) + MARGIN + 1 - first[k]) };
}

/** At each node, its intensity times the mean of a function over where a jump lands. */
export class JumpCorrelation implements LinearMap {
  private readonly gather: SparseMatrix;
  private readonly scatter: SparseMatrix;
  private readonly circulant: Circulant;
  private readonly lattice: Vector;

  /** Jumps from where the intensity is not zero must land within the box, or they wrap around. */
  constructor(
    arena: FourierArena & Arena<SparseKernels>,
    mesh: PlaneMesh,
    box: Box,
    law: LatticeLaw,
    intensityAt: (x: number, y: number) => number,
  ) {
    const { frame } = law;
    const { first, counts } = latticeOver(frame, box);
    const [rows, columns] = counts.map(fourierLength);
    const sums = { chance: 0, a: 0, b: 0 };
    law.cells((a, b, chance) => {
      sums.chance += chance;
      sums.a += a * chance;
      sums.b += b * chance;
    });
    this.circulant = new Circulant(arena, new RealFourier(arena, rows, columns));
    this.circulant.setWeights((add) => law.cells((a, b, chance) => add(-a, -b, chance / sums.chance)));
    this.lattice = new Vector(arena, rows * columns);

    this.gather = new SparseMatrix(
      arena,
      assemble(rows * columns, (add) => {
        for (let point = 0; point < rows * columns; point++) {
          const [x, y] = frame.point(first[0] + Math.floor(point / columns), first[1] + (point % columns));
          mesh.interpolate(x, y, (node, weight) => weight > 0 && add(point, node, weight));
        }
      }),
    );
    this.scatter = new SparseMatrix(
      arena,
      assemble(mesh.x.length, (add) => {
        mesh.x.forEach((x, node) => {
          const intensity = intensityAt(x, mesh.y[node]);
          if (intensity === 0) return;
          const landing = frame.coordinates(x + law.mean[0], mesh.y[node] + law.mean[1]);
          const [a, b] = [landing[0] - sums.a / sums.chance - first[0], landing[1] - sums.b / sums.chance - first[1]];
          for (let corner = 0; corner < 4; corner++) {
            const [i, j] = [Math.floor(a) + (corner >> 1), Math.floor(b) + (corner & 1)];
            add(
              node,
              ((i + rows) % rows) * columns + ((j + columns) % columns),
              intensity * (1 - Math.abs(a - i)) * (1 - Math.abs(b - j)),
            );
          }
        });
      }),
    );
  }

  apply(source: Vector, target: Vector): void {
    this.gather.apply(source, this.lattice);
    this.circulant.apply(this.lattice, this.lattice);
    this.scatter.apply(this.lattice, target);
  }
}

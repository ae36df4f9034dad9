// Clift (2007), section 2.4.3: to a uniform lattice, a correlation by FFT, and back.
import { Circulant } from '../../wasm/fourier/convolution';
import { fourierLength } from '../../wasm/fourier/plan';
import { type FourierArena, RealFourier } from '../../wasm/fourier/transform';
import type { Arena } from '../../wasm/arena';
import { assemble } from '../../wasm/sparse/entries';
import { type LinearMap, type SparseKernels, SparseMatrix } from '../../wasm/sparse/matrix';
import { Vector } from '../../wasm/vector';
import type { TwoFactorMesh } from './mesh';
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

/** A uniform lattice over a box, on which a function of a mesh is correlated with laws of jumps. */
export class JumpLattice {
  readonly rows: number;
  readonly columns: number;
  private readonly first: number[];
  private readonly fourier: RealFourier;
  private readonly interpolation: SparseMatrix;
  private readonly samples: Vector;
  private readonly means: Vector;

  constructor(
    private readonly arena: FourierArena & Arena<SparseKernels>,
    mesh: TwoFactorMesh,
    box: Box,
    private readonly frame: Frame,
  ) {
    const { first, counts } = latticeOver(frame, box);
    const [rows, columns] = counts.map(fourierLength);
    [this.rows, this.columns, this.first] = [rows, columns, first];
    this.fourier = new RealFourier(arena, rows, columns);
    [this.samples, this.means] = [0, 1].map(() => new Vector(arena, rows * columns));
    this.interpolation = new SparseMatrix(
      arena,
      assemble(rows * columns, (add) => {
        for (let point = 0; point < rows * columns; point++) {
          const [x, y] = frame.point(first[0] + Math.floor(point / columns), first[1] + (point % columns));
          mesh.interpolate(x, y, (node, weight) => weight !== 0 && add(point, node, weight));
        }
      }),
    );
  }

  /** A point's row and column. */
  place(x: number, y: number): number[] {
    return this.frame.coordinates(x, y).map((coordinate, k) => coordinate - this.first[k]);
  }

  /** The correlation with a law's cells, and their mean in rows and columns. */
  weigh(law: LatticeLaw): { circulant: Circulant; offset: Point } {
    const sums = { chance: 0, a: 0, b: 0 };
    law.cells((a, b, chance) => {
      sums.chance += chance;
      sums.a += a * chance;
      sums.b += b * chance;
    });
    const circulant = new Circulant(this.arena, this.fourier);
    circulant.setWeights((add) => law.cells((a, b, chance) => add(-a, -b, chance / sums.chance)));
    return { circulant, offset: [sums.a / sums.chance, sums.b / sums.chance] };
  }

  gather(source: Vector): void {
    this.interpolation.apply(source, this.samples);
  }

  /** Correlates the values that were last gathered. The result lasts until the next call. */
  correlate(circulant: Circulant): Vector {
    circulant.apply(this.samples, this.means);
    return this.means;
  }
}

/** The first of the whole numbers from which a line or a parabola is read at a place, and their weights. */
function stencilAt(place: number, degree: 1 | 2): [first: number, weights: number[]] {
  const node = degree === 1 ? Math.floor(place) : Math.round(place);
  const t = place - node;
  return degree === 1 ? [node, [1 - t, t]] : [node - 1, [(t * (t - 1)) / 2, 1 - t * t, (t * (t + 1)) / 2]];
}

/** At each node, its intensity times the mean of a function over where a jump lands. */
export class JumpCorrelation implements LinearMap {
  private readonly lattice: JumpLattice;
  private readonly circulant: Circulant;
  private readonly scatter: SparseMatrix;

  /**
   * Jumps from where the intensity is not zero must land within the box, or they wrap around. The lattice is
   * read by polynomials of the `degree`.
   */
  constructor(
    arena: FourierArena & Arena<SparseKernels>,
    mesh: TwoFactorMesh,
    box: Box,
    law: LatticeLaw,
    intensityAt: (x: number, y: number) => number,
    degree: 1 | 2 = 1,
  ) {
    const lattice = (this.lattice = new JumpLattice(arena, mesh, box, law.frame));
    const { rows, columns } = lattice;
    const { circulant, offset } = lattice.weigh(law);
    this.circulant = circulant;
    this.scatter = new SparseMatrix(
      arena,
      assemble(mesh.x.length, (add) => {
        mesh.x.forEach((x, node) => {
          const intensity = intensityAt(x, mesh.y[node]);
          if (intensity === 0) return;
          const landing = lattice.place(x + law.mean[0], mesh.y[node] + law.mean[1]);
          const [[i, across], [j, up]] = landing.map((place, k) => stencilAt(place - offset[k], degree));
          for (let a = 0; a <= degree; a++) {
            const row = ((i + a + rows) % rows) * columns;
            for (let b = 0; b <= degree; b++)
              add(node, row + ((j + b + columns) % columns), intensity * across[a] * up[b]);
          }
        });
      }),
    );
  }

  apply(source: Vector, target: Vector): void {
    this.lattice.gather(source);
    this.scatter.apply(this.lattice.correlate(this.circulant), target);
  }
}

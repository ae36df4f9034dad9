// The rows of implicit steps on any mesh. assembly/implicit has the layouts.
import type { Arena, Kernel } from './arena';
import { type CompressedRows, slotOf } from './sparse/layout';
import { type SparseKernels, SparseMatrix } from './sparse/matrix';
import { copyInIndices, Vector } from './vector';

export type ImplicitKernels = SparseKernels &
  Record<'addLimitedFluxes' | 'completeRows' | 'holdOnLines' | 'maxColumn', Kernel>;

/** The roles of nodes. All but free ones are held: the equation does not apply there. */
export const [FREE, ON_LOW_LINE, ON_HIGH_LINE, FIXED] = [0, 1, 2, 3];

export interface StraightLine {
  slope: number;
  intercept: number;
}

/** Each entry of `target` becomes at least that of `least`. */
export function raise(arena: Arena<ImplicitKernels>, target: Vector, least: Vector): void {
  arena.kernels.maxColumn(target.address, 8, least.address, 8, target.length);
}

/** A solution at the nodes of a mesh, with its constraints. */
export class NodeField {
  readonly values: Vector;
  /** Minus infinity where there is none. */
  readonly obstacle: Vector;
  readonly roles: number;

  /** `positions` are the arguments of the lines on which nodes are held. */
  constructor(
    private readonly arena: Arena<ImplicitKernels>,
    private readonly positions: Vector,
  ) {
    [this.values, this.obstacle] = [0, 1].map(() => new Vector(arena, positions.length));
    this.roles = arena.allocate(positions.length);
    this.obstacle.view().fill(-Infinity);
  }

  setRoles(roles: ArrayLike<number>): void {
    new Int32Array(this.arena.floats.buffer, this.roles, roles.length).set(roles);
  }

  holdOnLines(low: StraightLine, high: StraightLine, values = this.values): void {
    const { roles, positions, obstacle } = this;
    this.arena.kernels.holdOnLines(
      values.address,
      roles,
      positions.address,
      obstacle.address,
      values.length,
      low.slope,
      low.intercept,
      high.slope,
      high.intercept,
    );
  }

  raise(target: Vector, least: Vector): void {
    raise(this.arena, target, least);
  }
}

/** The faces of cells at which convection is limited, one after another. */
export interface Faces {
  /** Five for each: its cell, the upstream and downstream nodes, and the two that give the second upstream point. */
  nodes: number[];
  /** Three for each: its weight in the cell's equation, and those of the last two nodes. */
  weights: number[];
}

/** The term `large` times a power of the shortfall below the obstacle. */
export interface Penalty {
  large: number;
  power: 1 | 2;
}

export interface RowOptions {
  /** Whether the Jacobian holds the second upstream points too. The rows must then have entries for them. */
  fullNewton?: boolean;
  /** A further part of the operator, in the same pattern, whose factor changes with time. */
  paced?: { values: Float64Array; faces: Faces };
}

type LaidFaces = readonly [indices: number, weights: number, count: number];

const NO_FACES: Faces = { nodes: [], weights: [] };

/** An operator L, linear but for its limited faces, and the matrix of Newton's method for u - weight L(u) = rhs. */
export class ImplicitRows {
  readonly jacobian: SparseMatrix;
  /** L but for its faces. */
  readonly linear: SparseMatrix;
  private readonly diagonals: number;
  private readonly faces: LaidFaces;
  private readonly pacedFaces: LaidFaces;
  private readonly parts: readonly [steady: Vector, paced: Vector] | undefined;
  private pace = 0;

  /** Every row must have a diagonal entry, and entries for the nodes on both sides of its faces. */
  constructor(
    private readonly arena: Arena<ImplicitKernels>,
    rows: CompressedRows,
    faces = NO_FACES,
    { fullNewton, paced }: RowOptions = {},
  ) {
    this.linear = new SparseMatrix(arena, rows);
    this.jacobian = new SparseMatrix(arena, rows);
    this.diagonals = copyInIndices(
      arena,
      rows.starts.subarray(1).map((_, row) => slotOf(rows, row, row)),
    );
    const lay = ({ nodes, weights }: Faces): LaidFaces => {
      const count = nodes.length / 5;
      const indices = new Int32Array(9 * count).fill(-1);
      for (let face = 0; face < count; face++) {
        for (let k = 0; k < 5; k++) indices[9 * face + k] = nodes[5 * face + k];
        for (let k = 1; k <= (fullNewton ? 4 : 2); k++)
          indices[9 * face + 4 + k] = slotOf(rows, nodes[5 * face], nodes[5 * face + k]);
      }
      return [copyInIndices(arena, indices), arena.copyIn(weights), count];
    };
    this.faces = lay(faces);
    this.pacedFaces = lay(paced?.faces ?? NO_FACES);
    this.parts = paced && [Vector.of(arena, rows.values), Vector.of(arena, paced.values)];
  }

  get isLinear(): boolean {
    return this.faces[2] + this.pacedFaces[2] === 0;
  }

  /** Sets the factor of the paced part, which is zero at first. It must not be negative. */
  setPace(pace: number): void {
    this.pace = pace;
    if (this.parts) this.linear.values.combine(1, this.parts[0], pace, this.parts[1]);
  }

  apply(source: Vector, target: Vector): void {
    this.linear.apply(source, target);
    this.arena.kernels.addLimitedFluxes(...this.faces, source.address, 1, target.address, 0);
    this.arena.kernels.addLimitedFluxes(...this.pacedFaces, source.address, this.pace, target.address, 0);
  }

  /** Sets the Jacobian at the field's values, and adds to `rhs` what makes its solution the next iterate. */
  linearise({ values, roles, obstacle }: NodeField, weight: number, { large, power }: Penalty, rhs: Vector): void {
    const { kernels } = this.arena;
    const [starts, , matrix] = this.jacobian.addresses;
    this.jacobian.values.combine(-weight, this.linear.values, 0, this.linear.values);
    kernels.addLimitedFluxes(...this.faces, values.address, weight, rhs.address, matrix);
    kernels.addLimitedFluxes(...this.pacedFaces, values.address, weight * this.pace, rhs.address, matrix);
    kernels.completeRows(
      starts,
      matrix,
      this.diagonals,
      rhs.address,
      rhs.length,
      values.address,
      roles,
      obstacle.address,
      large,
      power,
    );
  }
}

// The linear equations of one policy.
import type { ControlGrid } from '../../wasm/hjb';
import { BandLu } from '../../wasm/relaxation/band';
import { assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import { Gmres } from '../../wasm/sparse/gmres';
import { factorPattern } from '../../wasm/sparse/factor-pattern';
import { IncompleteLu } from '../../wasm/sparse/ilu';
import { type LinearMap, SparseMatrix } from '../../wasm/sparse/matrix';
import { Vector } from '../../wasm/vector';
import { Hierarchy } from '../complementarity/hierarchy';
import { linearProlongations } from '../complementarity/linear-prolongations';
import type { HjbPolicyIteration } from './choices';
import { count, type Setting } from './setting';

const MOST_DIRECT_WIDTH = 33;
const KRYLOV = { fill: 3, restart: 40, stopping: { tolerance: 0, reduction: 1e-5, maxIterations: 400 } };
const CYCLES = { reduction: 1e-6, most: 50 };

/** Moves the grid's values, and any constant, to where the chosen rows hold. Returns false if they are singular. */
export type Correction = () => boolean;

function stencilOf({ axes, size }: ControlGrid): CompressedRows {
  const [nx, ny] = [axes[0].length, axes.at(1)?.length ?? 1];
  return assemble(size, (add) => {
    for (let node = 0; node < size; node++) {
      const [i, j] = [Math.floor(node / ny), node % ny];
      for (let a = Math.max(i - 1, 0); a <= Math.min(i + 1, nx - 1); a++)
        for (let b = Math.max(j - 1, 0); b <= Math.min(j + 1, ny - 1); b++) add(node, a * ny + b, 0);
    }
  });
}

export function correctionOf(
  setting: Setting,
  grid: ControlGrid,
  { linear, tolerance }: HjbPolicyIteration,
): Correction {
  const matrix = new SparseMatrix(setting.arena, stencilOf(grid));
  if (linear === 'multigrid') return byCycles(setting, grid, matrix, tolerance ?? 0);
  const width = grid.axes.at(1)?.length ?? 1;
  return byFactors(setting, grid, matrix, linear ? linear === 'direct' : width <= MOST_DIRECT_WIDTH);
}

function byFactors(setting: Setting, grid: ControlGrid, matrix: SparseMatrix, isDirect: boolean): Correction {
  const { arena, isErgodic } = setting;
  const { size } = grid;
  const factors = isDirect
    ? new BandLu(arena, matrix.pattern)
    : new IncompleteLu(arena, factorPattern(matrix.pattern, KRYLOV.fill, 'natural'));
  const gmres = isDirect ? undefined : new Gmres(arena, size, KRYLOV.restart);
  const change = new Vector(arena, size);
  const bordered = isErgodic ? new Bordered(setting, matrix, factors) : undefined;
  const [operator, inverse] = bordered ? [bordered.operator, bordered.inverse] : [matrix, factors];
  const factoring = size * (isDirect ? 8 + (grid.axes.at(1)?.length ?? 1) ** 2 / 4 : 60);
  let isSingular = false;
  return () => {
    if (grid.loadRows(matrix)) {
      setting.spend(factoring);
      isSingular = factors.factor(matrix) !== undefined;
      bordered?.refresh();
    }
    if (isSingular) return false;
    if (gmres) {
      change.view().fill(0);
      const { iterations } = gmres.solve(operator, inverse, grid.defect, change, KRYLOV.stopping);
      count(setting, 'krylovIterations', iterations);
      setting.spend(15 * size * iterations);
    } else inverse.apply(grid.defect, change);
    if (bordered) {
      grid.constant += change.view()[0];
      change.view()[0] = 0;
    }
    grid.u.add(1, change);
    return true;
  };
}

/** The equations A v + c = r of an ergodic problem. The first v is zero, and c takes its place. */
class Bordered {
  readonly operator: LinearMap;
  readonly inverse: LinearMap;
  readonly refresh: () => void;

  constructor({ arena }: Setting, matrix: SparseMatrix, factors: LinearMap) {
    const [ones, response, pinned] = [0, 1, 2].map(() => new Vector(arena, matrix.rows));
    ones.view().fill(1);
    this.refresh = () => factors.apply(ones, response);
    this.operator = {
      apply(source, target) {
        pinned.copy(source);
        pinned.view()[0] = 0;
        matrix.apply(pinned, target);
        target.add(source.view()[0], ones);
      },
    };
    this.inverse = {
      apply(source, target) {
        factors.apply(source, target);
        const constant = target.view()[0] / response.view()[0];
        target.add(-constant, response);
        target.view()[0] = constant;
      },
    };
  }
}

function byCycles(setting: Setting, grid: ControlGrid, matrix: SparseMatrix, tolerance: number): Correction {
  const prolongations = linearProlongations(grid.axes.map((nodes) => ({ nodes })));
  const hierarchy = new Hierarchy(setting.arena, matrix, {}, prolongations, {
    smoothing: [2, 2],
    optimisesBounds: false,
  });
  const { x, rhs } = hierarchy.relaxation;
  return () => {
    if (grid.loadRows(matrix)) {
      hierarchy.relaxation.refresh();
      hierarchy.coarsen(grid.free);
    }
    x.view().fill(0);
    rhs.copy(grid.defect);
    const enough = Math.max(tolerance, CYCLES.reduction * rhs.largest());
    for (let cycles = 0; cycles < CYCLES.most; cycles++) {
      setting.spend(30 * grid.size);
      count(setting, 'cycles');
      hierarchy.cycle(() => grid.free);
      matrix.apply(x, grid.spare);
      grid.spare.add(-1, rhs);
      if (!(grid.spare.largest() > enough)) break;
    }
    grid.u.add(1, x);
    return true;
  };
}

// The full approximation scheme of D. Han and J. W. L. Wan, SIAM J. Sci. Comput. 35 (2013), section 3.
import { ControlGrid } from '../../wasm/hjb';
import { transposed } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import { SparseMatrix } from '../../wasm/sparse/matrix';
import { Vector } from '../../wasm/vector';
import { coarserNodes, linearProlongations } from '../complementarity/linear-prolongations';
import type { HjbMultigrid } from './choices';
import { policyIteration } from './policy-iteration';
import { sweep } from './relaxation';
import { count, type GridSolver, misfit, type Setting } from './setting';

/** If so many cycles do not cut the residual to this share, the coarsest grid misleads, and is dropped. */
const PROGRESS = { cycles: 5, share: 0.25 };
/**
 * Without discounting a coarse problem may have no bounded solution, and huge values then pass for converged. They
 * have run away beyond these multiples of the first values and of the first change that a row asked for.
 */
const RUNAWAY = { values: 1e3, change: 1e12 };

/** For each node of a tensor grid, the last axis fastest, a number made from one for each axis. */
const tensor = (factors: number[][], join: (outer: number, inner: number) => number): number[] =>
  factors.reduce((outer, inner) => outer.flatMap((a) => inner.map((b) => join(a, b))));

/** For each node, a bit for each edge without a slope that it lies on. */
function openEdges({ axes, equation: { reflecting } }: ControlGrid): number[] {
  const bit = (edge: number): number => (reflecting[edge] ? 0 : 1 << edge);
  const ends = axes.map((nodes, a) =>
    Array.from(nodes, (_, i) => (i === 0 ? bit(2 * a) : i === nodes.length - 1 ? bit(2 * a + 1) : 0)),
  );
  return tensor(ends, (a, b) => a | b);
}

/**
 * The transpose of the interpolation, as a mean over the cells' volumes. No diffusion crosses an open edge, so its
 * rows have small diagonals that would magnify a residual from inside. They take theirs from the edge alone.
 */
function fullWeighting(prolongation: CompressedRows, fine: ControlGrid, parents: Int32Array): CompressedRows {
  const widths = fine.axes.map((nodes) =>
    Array.from(nodes, (node, i) => (nodes.at(i + 1) ?? node) - nodes[Math.max(i - 1, 0)]),
  );
  const [volumes, edges] = [tensor(widths, (a, b) => a * b), openEdges(fine)];
  const rows = transposed(prolongation, parents.length);
  const { starts, columns, values } = rows;
  parents.forEach((parent, row) => {
    const share = (node: number): number => (edges[parent] & ~edges[node] ? 0 : volumes[node]);
    let sum = 0;
    for (let p = starts[row]; p < starts[row + 1]; p++) sum += values[p] *= share(columns[p]);
    for (let p = starts[row]; p < starts[row + 1]; p++) values[p] /= sum;
  });
  return rows;
}

/** A grid, and how it corrects the next finer one. */
class CoarseLevel {
  readonly grid: ControlGrid;
  private readonly pose: () => void;
  private readonly prolongation: SparseMatrix;
  private readonly start: Vector;

  constructor(
    { arena }: Setting,
    private readonly fine: ControlGrid,
    prolongation: CompressedRows,
  ) {
    const kept = fine.axes.map((nodes) => [...coarserNodes(nodes.map((_, i) => i))]);
    const parents = Int32Array.from(tensor(kept, (i, j) => i * fine.axes[1].length + j));
    const axes = kept.map((indices, a) => Float64Array.from(indices, (i) => fine.axes[a][i]));
    this.grid = new ControlGrid(
      arena,
      axes,
      fine.equation,
      parents.map((node) => fine.origins?.[node] ?? node),
    );
    const weights = new SparseMatrix(arena, fullWeighting(prolongation, fine, parents));
    this.pose = fine.restrictionTo(this.grid, parents, weights);
    this.prolongation = new SparseMatrix(arena, prolongation);
    this.start = new Vector(arena, parents.length);
  }

  correct(solve: () => void): void {
    const { grid, fine, start } = this;
    fine.choose();
    grid.constant = fine.constant;
    this.pose();
    start.copy(grid.u);
    solve();
    start.combine(1, grid.u, -1, start);
    this.prolongation.apply(start, fine.spare);
    fine.u.add(1, fine.spare);
    fine.constant = grid.constant;
    if (grid.axes.length > 1) return;
    grid.choose();
    fine.mendJumps(grid);
  }
}

export function multigrid(setting: Setting, finest: ControlGrid, choice: HjbMultigrid): GridSolver {
  const { smoothing: [before, after] = [2, 2], levels: most = Infinity, tolerance } = choice;
  const levels: CoarseLevel[] = [];
  const gridAt = (depth: number): ControlGrid => (depth === 0 ? finest : levels[depth - 1].grid);
  for (const prolongation of linearProlongations(finest.axes.map((nodes) => ({ nodes }))).slice(0, most - 1))
    levels.push(new CoarseLevel(setting, gridAt(levels.length), prolongation));
  const solverOfCoarsest = (): GridSolver =>
    policyIteration({ ...setting, counts: {} }, gridAt(levels.length), { type: 'policy-iteration' });
  let coarsest = solverOfCoarsest();
  const best = new Vector(setting.arena, finest.size);

  function cycle(depth: number, weight: number | undefined): void {
    if (depth === levels.length) return void coarsest.solve(weight);
    const grid = gridAt(depth);
    for (let k = 0; k < before; k++) sweep(setting, grid, choice, k);
    setting.spend(2 * grid.size * (grid.choices + 8));
    levels[depth].correct(() => cycle(depth + 1, weight));
    for (let k = 0; k < after; k++) sweep(setting, grid, choice, before + k);
  }

  /** If the cycles stall, it leaves the best values that it saw. */
  function converges(weight: number | undefined): boolean {
    let [least, mark, constant] = [Infinity, Infinity, finest.constant];
    best.copy(finest.u);
    const bound = RUNAWAY.values * best.largest() + RUNAWAY.change * finest.choose();
    for (let cycles = 0; ; cycles++) {
      count(setting, 'cycles');
      cycle(0, weight);
      const left = misfit(setting, finest, tolerance);
      if (Number.isNaN(left) || finest.u.largest() > bound) break;
      if (left <= 1) return true;
      if (finest.largestResidual < least) {
        [least, constant] = [finest.largestResidual, finest.constant];
        best.copy(finest.u);
      }
      if (cycles % PROGRESS.cycles > 0) continue;
      if (!(least < PROGRESS.share * mark)) break;
      mark = least;
    }
    finest.u.copy(best);
    finest.constant = constant;
    return false;
  }

  return {
    refresh: () => levels.forEach(({ grid }) => grid.discretise(true)),
    solve(weight) {
      for (let depth = 0; depth <= levels.length; depth++) gridAt(depth).weigh(weight);
      while (levels.length > 0) {
        if (converges(weight)) return true;
        count(setting, 'droppedLevels');
        levels.pop();
        coarsest = solverOfCoarsest();
      }
      return coarsest.solve(weight);
    },
  };
}

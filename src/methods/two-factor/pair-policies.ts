// Clift (2007), chapter 4: the parameters of normal jumps are chosen at every node from a grid of policies.
import { ImplicitRows } from '../../wasm/implicit';
import { type PolicyPair, PolicySearch } from '../../wasm/jump-policies';
import type { MethodArena } from '../../wasm/methods';
import { assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import { evenlySpaced } from '../../numerics/floats';
import { JumpLattice } from '../../numerics/two-factor/correlation';
import type { Box, Frame, Operator } from '../../numerics/two-factor/operator';
import type { Equation } from '../../numerics/two-factor/theta-stepper';
import { pairMoment, type Uncertainty } from '../../problem/basket';
import type { Range } from '../../solver/method';
import type { PairGrid } from './pair-grids';
import { pairLattice } from './pair-jumps';

type UncertainJumps = Extract<Uncertainty, { kind: 'jumps' }>;

export interface PolicyDesign {
  grid: PairGrid;
  box: Box;
  /** Of the lattice, and the chance of the jumps that it cuts. */
  frame: Frame;
  jumpChance: number;
  /** Where jumps act. */
  inCore: (x: number, y: number) => boolean;
}

/** Equation 4.3.16: both ends of the intensity, and so many uniform points in each other range. */
export class PolicyGrid {
  constructor(
    private readonly uncertainty: UncertainJumps,
    private readonly points: number,
  ) {}

  /** Policies that differ only in intensity or mean share a transform (equation 4.4.26). */
  get transforms(): number {
    return this.countOf([...this.uncertainty.stdDev, this.uncertainty.correlation]);
  }

  get size(): number {
    return 2 * this.countOf(this.uncertainty.mean) * this.transforms;
  }

  /**
   * Sets up the lattice, and returns the equation for any operator without jumps. A policy's compensator is a drift in a
   * rectangle. Its rows blend those of the four corners, so they are monotone if these are, and the search and the
   * solve have one stencil.
   */
  equations(arena: MethodArena, { grid, box, frame, jumpChance, inCore }: PolicyDesign): (plain: Operator) => Equation {
    const { intensity, mean, stdDev, correlation, sense } = this.uncertainty;
    const lattice = new JumpLattice(arena, grid.mesh, box, frame);
    const spacing = [frame.first[0], frame.second[1]] as const;
    const driftsOf = (rate: number, [m, n]: number[], [s, t]: number[]): number[] => {
      const law = { kind: 'normal', mean: [m, n], stdDev: [s, t], correlation: 0 } as const;
      return [pairMoment(law, 1, 0), pairMoment(law, 0, 1)].map((moment) => rate * (1 - moment));
    };
    const rates = [intensity.min, intensity.max];
    const extremes = rates.flatMap((rate) =>
      (['min', 'max'] as const).map((end) =>
        driftsOf(
          rate,
          mean.map((each) => each[end]),
          stdDev.map((each) => each[end]),
        ),
      ),
    );
    const [low, high] = [Math.min, Math.max].map((pick) =>
      [0, 1].map((k) => pick(...extremes.map((drift) => drift[k]))),
    );
    const weightsOf = (drifts: number[]): number[] => {
      const [s, t] = drifts.map((drift, k) => (high[k] > low[k] ? (drift - low[k]) / (high[k] - low[k]) : 0));
      return [(1 - s) * (1 - t), (1 - s) * t, s * (1 - t), s * t];
    };

    const groups = this.product([...stdDev, correlation]).map(([s, t, rho]) => {
      const law = pairLattice({ kind: 'normal', mean: [0, 0], stdDev: [s, t], correlation: rho }, jumpChance, spacing);
      const { circulant, offset } = lattice.weigh(law);
      const pairs = this.product(mean).map((means): PolicyPair => ({
        shift: means.map((each, k) => each / spacing[k] - offset[k]),
        policies: rates.map((rate) => ({ intensity: rate, weights: weightsOf(driftsOf(rate, means, [s, t])) })),
      }));
      return { pairs, correlate: () => ({ lattice: lattice.correlate(circulant), columns: lattice.columns }) };
    });
    const { x: xs, y: ys } = grid.mesh;
    const stencilNodes = [...xs.keys()]
      .filter((node) => inCore(xs[node], ys[node]))
      .map((node) => ({ node, place: lattice.place(xs[node], ys[node]) }));

    return (plain) => {
      const drifted = (dx: number, dy: number): CompressedRows =>
        grid.rows((x, y) => {
          const terms = plain(x, y);
          return inCore(x, y) ? { ...terms, x: terms.x + dx, y: terms.y + dy } : terms;
        });
      const corners = onOnePattern([low, high].flatMap(([dx]) => [low, high].map(([, dy]) => drifted(dx, dy))));
      const rows = new ImplicitRows(arena, corners[0]);
      const search = new PolicySearch(arena, corners, stencilNodes, groups, sense);
      return {
        rows,
        lagged: { apply: (_, target) => target.copy(search.integral) },
        improve(values) {
          lattice.gather(values);
          search.choose(values, rows.linear);
        },
      };
    };
  }

  private countOf(ranges: readonly Range[]): number {
    return this.points ** ranges.filter(({ min, max }) => max > min).length;
  }

  private product(ranges: readonly Range[]): number[][] {
    return ranges.reduce<number[][]>(
      (heads, { min, max }) =>
        heads.flatMap((head) =>
          Array.from(max > min ? evenlySpaced(min, max, this.points) : [min], (each) => [...head, each]),
        ),
      [[]],
    );
  }
}

function onOnePattern(matrices: readonly CompressedRows[]): CompressedRows[] {
  const size = matrices[0].starts.length - 1;
  return matrices.map((own) =>
    assemble(size, (add) => {
      for (const matrix of matrices) {
        const { starts, columns, values } = matrix;
        for (let row = 0, p = 0; row < size; row++)
          for (; p < starts[row + 1]; p++) add(row, columns[p], matrix === own ? values[p] : 0);
      }
    }),
  );
}

// The three stages of Ballestra and Sgarra (2010), equations 48 to 53, on linear elements.
import { PricingError } from '../../errors/pricing-error';
import { DenseMatrix } from '../../wasm/dense';
import type { MethodArena } from '../../wasm/methods';
import { normal } from '../../wasm/normal';
import { type AddEntry, assemble } from '../../wasm/sparse/entries';
import type { CompressedRows } from '../../wasm/sparse/layout';
import { factorPattern } from '../../wasm/sparse/factor-pattern';
import { IncompleteLu } from '../../wasm/sparse/ilu';
import { SparseMatrix } from '../../wasm/sparse/matrix';
import { Vector } from '../../wasm/vector';
import type { TensorMesh } from '../../numerics/two-factor/mesh';
import { type Coefficients, NO_TERMS } from '../../numerics/two-factor/operator';
import { triangleRows } from '../../numerics/two-factor/triangles';
import type { Jumps } from '../../problem/jumps';
import type { Dynamics } from '../../problem/problem';
import { asNormal } from './as-normal';
import type { StepFactory } from './claim-march';
import { spotOperator } from './variance';

/** Entries of the inverse below this change no digit. */
const NEGLIGIBLE = 1e-30;

const singular = (): PricingError =>
  new PricingError('numerical-failure', 'A stage of the split step is singular. Take more steps.', 'options.method');

/**
 * Exercise comes after each step but the last, so that today's boundary is where the extrapolation meets the payoff.
 */
export class SplitStepFactory implements StepFactory {
  readonly fixesLength = true;
  readonly floor = 1;
  private parts?: { time: number; rows: CompressedRows[] };

  constructor(
    private readonly arena: MethodArena,
    private readonly mesh: TensorMesh,
    private readonly dynamics: Dynamics,
  ) {}

  prepare(time: number, length: number): ReturnType<StepFactory['prepare']> {
    const { arena, mesh, dynamics } = this;
    const { ys } = mesh;
    const [explicitPart, spotPart, variancePart] = this.partsAt(time);
    const keep = (node: number, _inwards: number, add: AddEntry): void => add(node, node, 1);
    const extrapolate = (node: number, inwards: number, add: AddEntry): void => {
      const j = node % ys.length;
      const ratio = (ys[j + inwards] - ys[j]) / (ys[j + 2 * inwards] - ys[j + inwards]);
      [1, -1 - ratio, ratio].forEach((weight, k) => add(node, node + k * inwards, weight));
    };
    // The first and last lines stay zero until the second stage, whose rows for them are the extrapolation.
    const explicit = new SparseMatrix(
      arena,
      this.stage(explicitPart, length, () => undefined),
    );
    const sweeps = [this.stage(spotPart, -length, keep), this.stage(variancePart, -length, extrapolate)].map((rows) => {
      // Each line is tridiagonal, so factors without fill are exact.
      const factors = new IncompleteLu(arena, factorPattern(rows, 0, 'natural'));
      if (factors.factor(new SparseMatrix(arena, rows)) !== undefined) throw singular();
      return factors;
    });
    const jumps = dynamics.jumps && jumpStage(arena, mesh, dynamics.jumps, length);
    const staged = new Vector(arena, mesh.x.length);
    return (marching) => {
      const { field, time: end, above } = marching;
      explicit.apply(field.values, staged);
      const exercisable = marching.constrain(staged);
      for (const sweep of sweeps) sweep.apply(staged, staged);
      if (jumps) {
        staged.add(above.slope, jumps.tailMean);
        staged.add(above.intercept, jumps.tailChance);
        jumps.inverse.multiply(staged, field.values);
      } else field.values.copy(staged);
      if (exercisable && end > 0) field.raise(field.values, field.obstacle);
    };
  }

  /** The explicit terms, the diffusion in the spot with the discount, and the diffusion in the variance. */
  private partsAt(time: number): CompressedRows[] {
    if (this.parts?.time === time) return this.parts.rows;
    const parts: ((terms: Coefficients) => Coefficients)[] = [
      ({ xy, x, y }) => ({ ...NO_TERMS, xy, x, y }),
      ({ xx, decay }) => ({ ...NO_TERMS, xx, decay }),
      ({ yy }) => ({ ...NO_TERMS, yy }),
    ];
    const operator = spotOperator(this.dynamics, time);
    const rows = parts.map((part) => triangleRows(this.mesh, operator, { diagonal: 1, faces: 'central', part }).rows);
    this.parts = { time, rows };
    return rows;
  }

  /** The identity plus a multiple of an operator, with other rows at the lowest and highest variance. */
  private stage(
    { starts, columns, values }: CompressedRows,
    factor: number,
    edge: (node: number, inwards: number, add: AddEntry) => void,
  ): CompressedRows {
    const { x, ys } = this.mesh;
    const width = ys.length;
    return assemble(x.length, (add) => {
      for (let node = 0; node < x.length; node++) {
        const inwards = node % width === 0 ? 1 : node % width === width - 1 ? -1 : 0;
        if (inwards !== 0 && node >= width && node < x.length - width) {
          edge(node, inwards, add);
          continue;
        }
        add(node, node, 1);
        for (let p = starts[node]; p < starts[node + 1]; p++)
          if (values[p] !== 0) add(node, columns[p], factor * values[p]);
      }
    });
  }
}

/**
 * The inverse of 1 + intensity length (1 - mean), where the mean is exact for a function that is linear between the
 * spots (equations 87 to 98); and at each node what a slope and an intercept above the spots add to the
 * right-hand side.
 */
function jumpStage(arena: MethodArena, { xs, x, ys }: TensorMesh, { intensity, law }: Jumps, length: number) {
  const { mean, stdDev } = asNormal(law);
  const count = xs.length;
  const weight = intensity * length;
  const matrix = new Float64Array(count * count);
  const [chances, means] = [0, 1].map(() => new Float64Array(x.length));
  const logs = xs.map(Math.log);
  const below = (distance: number): number => (stdDev > 0 ? normal(distance / stdDev) : +(distance > 0));
  for (let i = 0; i < count; i++) {
    matrix[i * count + i] = 1;
    if (i === 0 || i === count - 1) continue;
    matrix[i * count + i] += weight;
    const whole = xs[i] * Math.exp(mean + (stdDev * stdDev) / 2);
    // The chance of landing below a node, and the part of the mean landing spot that does.
    let [chance, part] = [0, 0];
    for (let h = 1; h < count; h++) {
      const distance = logs[h] - logs[i] - mean;
      const [nextChance, nextPart] = [below(distance), whole * below(distance - stdDev * stdDev)];
      const upper = (nextPart - part - xs[h - 1] * (nextChance - chance)) / (xs[h] - xs[h - 1]);
      matrix[i * count + h] -= weight * upper;
      matrix[i * count + h - 1] -= weight * (nextChance - chance - upper);
      [chance, part] = [nextChance, nextPart];
    }
    chances.fill(weight * (1 - chance), i * ys.length, (i + 1) * ys.length);
    means.fill(weight * (whole - part), i * ys.length, (i + 1) * ys.length);
  }
  const inverse = new DenseMatrix(arena, count, count, Vector.of(arena, matrix));
  if (!inverse.invert(NEGLIGIBLE)) throw singular();
  return { inverse, tailChance: Vector.of(arena, chances), tailMean: Vector.of(arena, means) };
}

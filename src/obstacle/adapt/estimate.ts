// The hierarchical estimator, Hinrichsen-Bischoff (2022), (5.32): each element alone is solved again a degree higher.
import type { ObstacleArena } from '../../wasm/obstacle';
import { Vector } from '../../wasm/vector';
import type { Equation } from '../elements/equation';
import type { Field } from '../elements/field';
import { System } from '../elements/system';
import type { Cell } from '../mesh/mesh';

const SWEEPS = 12;
/** An element whose neighbours are held, by the penalty, corrects only a part of its error. */
const SAFETY = 2.5;

export interface Estimate {
  /** An estimate of each element's error, in the energy norm. */
  readonly indicators: Float64Array;
  readonly error: number;
  /** The energy norm of the local solutions' changes, as it is. */
  readonly correction: number;
  /** The local solutions. */
  readonly enriched: Field;
}

/** In a thin element, or under uneven diffusion, the penalty of the stiff direction hides errors along the other. */
function lockingOf({ x, y, width, height }: Cell, { diffusion }: Equation): number {
  const [xx, , yy] = diffusion(x + width / 2, y + height / 2);
  const ratio = (Math.sqrt(xx / yy) * height) / width;
  const unevenness = Math.max(ratio, 1 / ratio);
  return Math.max(Math.sqrt(unevenness), unevenness / 2);
}

export function estimate(arena: ObstacleArena, equation: Equation, field: Field): Estimate {
  const start = field.on(field.mesh.changed(({ children, degree }) => (children ? undefined : degree + 1)));
  const { cells, firsts } = start.mesh;
  const starts = firsts.map((_, k) => k);
  const pattern = { starts, columns: starts.subarray(0, -1), firsts };
  const system = new System(arena, equation, start, pattern, { repeats: SWEEPS, partitions: 1 });
  system.relaxation.sweep();
  const [correction, product] = [Vector.of(arena, start.values), new Vector(arena, start.values.length)];
  correction.combine(1, system.relaxation.x, -1, correction);
  system.matrix.apply(correction, product);
  let squares = 0;
  const indicators = Float64Array.from(cells, (cell, k) => {
    const { unknowns } = cell;
    const square = correction.part(firsts[k], unknowns).dot(product.part(firsts[k], unknowns));
    squares += Math.max(square, 0);
    return SAFETY * lockingOf(cell, equation) * Math.sqrt(Math.max(square, 0));
  });
  const error = Math.sqrt(indicators.reduce((sum, each) => sum + each * each, 0));
  return { indicators, error, correction: Math.sqrt(squares), enriched: system.field };
}

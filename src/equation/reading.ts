// Reads today's solution between the nodes of one level, by cubics that cross no exercise boundary and no step in a coefficient.
import { clamp } from '../numerics/floats';
import { LocalValues, readCubic } from '../numerics/samples';
import { EXERCISED } from '../problem/problem';
import type { FactorNodes } from './factor-mesh';

const paid = new LocalValues();

/** The nodes around a cell between which the solution is smooth; with `atKinks`, between which what is paid is. */
export function smoothRun({ low, high, breaks }: FactorNodes, cell: number, atKinks: boolean): [number, number] {
  for (const { node, stepsCoefficient } of breaks) {
    if (!atKinks && !stepsCoefficient) continue;
    if (node > cell) return [low, node];
    low = node;
  }
  return [low, high];
}

/** The first of up to four nodes around a cell, within a run. */
export const firstOfFour = (cell: number, first: number, last: number): number =>
  Math.max(first, Math.min(cell - 1, last - 3));

export const cellOf = ({ axis, low, high }: FactorNodes, x: number): number => clamp(axis.cell(x), low, high - 1);

/** The solution along one lane. */
export class LaneReading {
  constructor(
    private readonly line: FactorNodes,
    private readonly values: Float64Array,
    private readonly obstacle?: Float64Array,
    private readonly jumpTerm?: Float64Array,
  ) {}

  read(x: number, out: LocalValues): void {
    const { line, values, obstacle, jumpTerm } = this;
    const cell = cellOf(line, x);
    let [first, last] = smoothRun(line, cell, false);
    if (jumpTerm) this.cubic(jumpTerm, cell, line.first, line.last, x, out);
    out.otherTerms = jumpTerm ? out.value : 0;
    out.region = 0;
    if (!obstacle) return this.cubic(values, cell, first, last, x, out);

    const touches = (i: number): boolean => values[i] <= obstacle[i];
    const [below, above] = [touches(cell), touches(cell + 1)];
    if (!(below && above)) {
      let [from, to] = [below ? cell + 1 : cell, above ? cell : cell + 1];
      while (from > Math.max(first, cell - 3) && !touches(from - 1)) from--;
      while (to < Math.min(last, cell + 4) && !touches(to + 1)) to++;
      // Too few free nodes must borrow the contacts beside them.
      [first, last] = to - from < 3 ? [Math.max(from - 1, first), Math.min(to + 1, last)] : [from, to];
      this.cubic(values, cell, first, last, x, out);
      if (!below && !above) return;
    }
    this.cubic(obstacle, cell, ...smoothRun(line, cell, true), x, paid);
    // Smooth pasting: the boundary is where the excess over the reward stops falling.
    const isFree = below !== above && out.value > paid.value && out.slope > paid.slope === below;
    if (isFree && x !== line.nodes[below ? cell : cell + 1]) return;
    ({ value: out.value, slope: out.slope, curvature: out.curvature } = paid);
    out.region = EXERCISED;
  }

  private cubic(values: Float64Array, cell: number, first: number, last: number, x: number, out: LocalValues): void {
    const i = firstOfFour(cell, first, last);
    readCubic(this.line.nodes, i, values, i, last - i + 1, x, out);
  }
}

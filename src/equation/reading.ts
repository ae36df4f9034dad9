// Reads today's solution between the nodes of one level, by cubics that cross no exercise boundary and no step in a coefficient.
import { clamp } from '../numerics/floats';
import { LocalValues, readCubic } from '../numerics/samples';
import { EXERCISED } from '../problem/problem';
import type { FactorNodes } from './factor-mesh';

/** Nodes for derivatives beside an end, counted from it. The first list within a share of the way to the middle node serves. */
const BESIDE_END = [
  [0, 5, 8, 10],
  [0, 3, 5, 6],
  [0, 2, 3, 4],
];
const NEAR_END = 0.05;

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
    if (!obstacle) return this.readFree(cell, first, last, x, out);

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

  /** At an end where the volatility vanishes the cells are so short that derivatives must be read across several. */
  private readFree(cell: number, first: number, last: number, x: number, out: LocalValues): void {
    const { line, values } = this;
    const { nodes, vanishes } = line;
    this.cubic(values, cell, first, last, x, out);
    const side = +(2 * cell > first + last);
    const end = side * (nodes.length - 1);
    if (!out.wantsTheta || !vanishes[side]) return;
    const room = NEAR_END * Math.abs(nodes[nodes.length >> 1] - nodes[end]);
    const spread = BESIDE_END.map((offsets) => offsets.map((offset) => end + (1 - 2 * side) * offset)).find(
      ([, , third, furthest]) =>
        furthest >= first &&
        furthest <= last &&
        Math.abs(nodes[furthest] - nodes[end]) < room &&
        Math.abs(cell - end) < Math.abs(third - end),
    );
    if (!spread) return;
    const { value } = out;
    const [places, own] = [nodes, values].map((table) => Float64Array.from(spread, (i) => table[i]));
    readCubic(places, 0, own, 0, 4, x, out);
    out.value = value;
  }

  private cubic(values: Float64Array, cell: number, first: number, last: number, x: number, out: LocalValues): void {
    const i = firstOfFour(cell, first, last);
    readCubic(this.line.nodes, i, values, i, last - i + 1, x, out);
  }
}

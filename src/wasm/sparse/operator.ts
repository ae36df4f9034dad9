// A second-order operator on a tensor grid. assembly/operator has the differences and the layout.
import type { Assembler, RowAddresses } from '../assembler';
import { copyInIndices, reserveIndices } from '../vector';

const DIFFERENCES = ['central', 'upwind', 'monotone'] as const;

/** The coefficient of the second derivative along two axes, the earlier first. */
export interface CrossTerm {
  axes: readonly [number, number];
  coefficient: number;
}

/** Coefficients are the addresses of an f64 for each node. */
export interface OperatorTerms {
  /** One to three, the last fastest. The rows of held ends are an identity's. */
  axes: readonly { nodes: Float64Array; hasHeldEnds?: boolean; diffusion: number; drift: number }[];
  crosses: readonly CrossTerm[];
  reaction: number;
  differences: (typeof DIFFERENCES)[number];
  /** Gives I - dt L in place of L. */
  dt?: number;
}

const FLOATS_PER_WEIGHTS = 12;
const FLOATS_PER_PLACE = 72;

/** Each place of the stencil, as its step along each axis. */
const placesOf = (axes: number): number[][] =>
  axes === 0 ? [[]] : placesOf(axes - 1).flatMap((steps) => [-1, 0, 1].map((step) => [...steps, step]));

/** Whether a place is a corner that a cross term has weights at. Upwind, each sign takes one diagonal. */
function cornersOf(arena: Assembler, term: CrossTerm, size: number, isCentral: boolean): (steps: number[]) => boolean {
  const leaves = (least: number, most: number): boolean =>
    arena.kernels.firstOutside(term.coefficient, size, least, most) >= 0;
  const [rises, falls] = [leaves(-Infinity, 0), leaves(0, Infinity)];
  const [a, b] = term.axes;
  return (steps) => steps[a] * steps[b] !== 0 && (isCentral ? rises || falls : steps[a] === steps[b] ? rises : falls);
}

/** Makes room for an operator's rows, of at most so many `entries`, which `write` fills. */
export function operatorRows(
  arena: Assembler,
  terms: OperatorTerms,
): { rows: RowAddresses; entries: number; write: () => void } {
  const { axes, crosses, dt } = terms;
  const counts = axes.map(({ nodes }) => nodes.length);
  const last = axes.length - 1;
  const size = counts.reduce((product, count) => product * count);
  const places = placesOf(axes.length);
  const setOf = (isIn: (steps: number[]) => boolean): number =>
    places.reduce((bits, steps, place) => bits | (+isIn(steps) << place), 0);

  const records = axes.flatMap(({ nodes, hasHeldEnds, diffusion, drift }, a) => {
    const nodesEach = a === last ? 2 : 1;
    const weights = arena.reserve(FLOATS_PER_WEIGHTS * (Math.floor(nodes.length / nodesEach) + 1));
    arena.briefly(() => arena.kernels.weighAxis(arena.copyIn(nodes), nodes.length, nodesEach, weights));
    const mixed = [1, 2].map((b) => crosses.find(({ axes: on }) => on[0] === a && on[1] === a + b)?.coefficient ?? 0);
    const lacked = [-1, 1].map((end) => setOf((steps) => (hasHeldEnds ? steps.some(Boolean) : steps[a] === end)));
    return [nodes.length, weights, diffusion, drift, ...mixed, 3 ** (last - a), ...lacked, 0];
  });
  const offsets = places.map((steps) => steps.reduce((offset, step, a) => offset * counts[a] + step, 0));
  const corners = crosses.map((term) => cornersOf(arena, term, size, terms.differences === 'central'));
  const isReached = (steps: number[]): boolean => {
    const moved = steps.filter(Boolean).length;
    return moved < 2 || (moved === 2 && corners.some((isCorner) => isCorner(steps)));
  };
  const nodesWith = (steps: number[]): number => steps.reduce((all, step, a) => all * (counts[a] - Math.abs(step)), 1);
  const entries = places.filter(isReached).reduce((sum, steps) => sum + nodesWith(steps), 0);
  const room = entries + places.length + 3;
  const rows = [reserveIndices(arena, size + 1), reserveIndices(arena, room), arena.reserve(room)] as const;
  const layout = [
    copyInIndices(arena, records),
    axes.length,
    terms.reaction,
    DIFFERENCES.indexOf(terms.differences),
    ...(dt === undefined ? [1, 0] : [-dt, 1]),
    setOf(isReached),
    copyInIndices(arena, offsets),
    arena.reserve(FLOATS_PER_PLACE * places.length),
    size,
    ...rows,
  ];
  return { rows, entries, write: () => arena.kernels.assembleOperator(...layout) };
}

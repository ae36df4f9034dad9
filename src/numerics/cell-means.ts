// A table of a function at the nodes misplaces a step by up to half a cell, and successive grids can misplace it alike.
// Nodes beside a step therefore take the function's mean over their cells.

/** A third difference shows a step or a kink if it is this many times those a few nodes away, on either side. */
const STANDING_OUT = 8;
const ROUNDING = 1e-11;
/** The error of a mean as a share of the values, on a line and on a plane. */
const PRECISIONS = [1e-7, 1e-4];
const MOST_HALVINGS = 24;
/** A part of a cell this short that still holds a quarter of its departure from a straight line holds a step. */
const STEEP = 2 ** -10;
/** A bend keeps a quarter of its departure in each half. */
const PERSISTING = 0.3;
/** A cell that changes this many times as much as the half cells beside it holds a ramp. A kink gives at most twice. */
const RAMP = 4;
/** A value is a node's alone if it differs by `APART` of its size from those `BESIDE` it, a share of a cell away. */
const [BESIDE, APART] = [1e-8, 1e-3];
/** Stands for no mobility, so that such a row has a finite weight. */
const STILL = 1e-100;

/** For each node beside a step or a kink, a bit for each axis that crosses it. */
export type Breaks = Map<number, number>;

/**
 * Adds the breaks of a function on a tensor grid, whose value at a node is `table[first + node * stride]`. The last axis
 * varies fastest.
 */
export function findBreaks(
  axes: readonly Float64Array[],
  table: Float64Array,
  first = 0,
  stride = 1,
  breaks: Breaks = new Map(),
): Breaks {
  const size = axes.reduce((product, { length }) => product * length, 1);
  axes.forEach(({ length }, axis) => {
    const gap = axes.at(axis + 1)?.length ?? 1;
    const thirds = new Float64Array(Math.max(length - 3, 0));
    const around = (near: number, far: number): number =>
      near < 0 || near >= thirds.length ? Infinity : Math.max(thirds[near], thirds[far] ?? 0);
    for (let line = 0; line < size / length; line++) {
      const start = gap > 1 ? line : line * length;
      const step = gap * stride;
      for (let j = 0, at = first + start * stride; j < thirds.length; j++, at += step) {
        const third = Math.abs(table[at + 3 * step] - table[at] - 3 * (table[at + 2 * step] - table[at + step]));
        thirds[j] = third > ROUNDING * Math.abs(table[at]) ? third : 0;
      }
      for (let j = 0; j < thirds.length; j++) {
        if (!thirds[j] || !(thirds[j] > STANDING_OUT * Math.min(around(j - 3, j - 4), around(j + 3, j + 4)))) continue;
        for (let i = j && j + 1; i <= (j + 4 < length ? j + 2 : j + 3); i++)
          breaks.set(start + i * gap, (breaks.get(start + i * gap) ?? 0) | (1 << axis));
      }
    }
  });
  return breaks;
}

/** Some numbers that belong to one point. */
export type Row = readonly number[];

/** How fast the state moves across a cell of this `length` along an axis, under a row of coefficients. */
export type Mobility = (row: Row, axis: number, length: number) => number;

export interface CellMean {
  row: Row;
  /** Whether the cell holds a step, and no mere kink. */
  hasStep: boolean;
}

/** A node's index along each axis. */
const indicesOf = (axes: readonly Float64Array[], node: number): number[] =>
  axes.length > 1 ? [Math.floor(node / axes[1].length), node % axes[1].length] : [node];

/** The ends of a node's cell along an axis. */
const cellAround = (nodes: Float64Array, i: number): number[] =>
  [-1, 1].map((side) => (nodes[i] + (nodes[i + side] ?? nodes[i])) / 2);

/**
 * Whether a diagonal of a node's cell crosses a step. A part that holds one keeps its departure from a straight line
 * however often it is halved, while that of a kink or a bend fades. A ramp that is much shorter
 * than the cell counts too.
 */
export function holdsStep(axes: readonly Float64Array[], node: number, rowAt: (at: readonly number[]) => Row): boolean {
  const indices = indicesOf(axes, node);
  const ends = indices.map((i, a) => cellAround(axes[a], i));
  const isInside = indices.every((i, a) => i > 0 && i < axes[a].length - 1);
  return axes.some((_, diagonal) => {
    const along = (share: number): Row =>
      rowAt(ends.map(([low, high], a) => low + (high - low) * (a && diagonal ? 1 - share : share)));
    const departures = ([left, middle, right]: Row[]): number[] =>
      middle.map((own, k) => Math.abs(left[k] + right[k] - 2 * own));
    let rows = [0, 0.5, 1].map(along);
    if (isInside) {
      const [before, after] = [-0.499, 1.499].map(along);
      const outside = (k: number): number => Math.abs(rows[0][k] - before[k]) + Math.abs(after[k] - rows[2][k]);
      if (rows[1].some((own, k) => Math.abs(rows[2][k] - rows[0][k]) > RAMP * outside(k) + APART * Math.abs(own)))
        return true;
    }
    const first = departures(rows).map((own, k) => (own > ROUNDING * Math.abs(rows[1][k]) ? own : Infinity));
    const kept = (part: Row[]): number => Math.max(...departures(part).map((own, k) => own / first[k]));
    for (let from = 0, share = 0.5; share >= STEEP; share /= 2) {
      const halves = [0, 1].map((half) => [rows[half], along(from + (half + 0.5) * share), rows[half + 1]]);
      const half = +(kept(halves[1]) > kept(halves[0]));
      [rows, from] = [halves[half], from + half * share];
      if (!(kept(rows) > PERSISTING)) return false;
    }
    return true;
  });
}

/** The mean of `rowAt` over a node's cell, along the axes whose bits are `crossed`. */
export function cellMean(
  axes: readonly Float64Array[],
  node: number,
  crossed: number,
  rowAt: (at: readonly number[]) => Row,
  mobility: Mobility = () => 1,
): CellMean {
  let hasStep = false;
  const indices = indicesOf(axes, node);
  const at = indices.map((i, axis) => axes[axis][i]);
  const own = rowAt(at);
  const leavesOwn = (axis: number, side: number): boolean => {
    const next = axes[axis][indices[axis] + side] as number | undefined;
    if (next === undefined) return true;
    const beside = rowAt(at.map((place, a) => (a === axis ? place + BESIDE * (next - place) : place)));
    return beside.some((value, k) => Math.abs(value - own[k]) > APART * Math.abs(value));
  };
  // A value that holds at the node alone is meant for it, as in a chain of states.
  if (axes.some((_, axis) => crossed & (1 << axis) && leavesOwn(axis, -1) && leavesOwn(axis, 1)))
    return { row: own, hasStep };
  const over = (axis: number): Row => {
    if (axis < 0) return rowAt(at);
    if (!(crossed & (1 << axis))) return over(axis - 1);
    const [low, high] = cellAround(axes[axis], indices[axis]);
    const along = (place: number): Row => ((at[axis] = place), over(axis - 1));
    const mean = meanBetween(low, high, along, (row) => mobility(row, axis, high - low), PRECISIONS[axes.length - 1]);
    hasStep ||= mean.hasStep;
    return mean.row;
  };
  const row = over(axes.length - 1);
  return { row, hasStep };
}

/**
 * By the adaptive trapezoid rule. Each place counts by the time that the state spends there, which is the inverse of its
 * mobility: so a diffusion takes its harmonic mean.
 */
function meanBetween(
  low: number,
  high: number,
  rowAt: (place: number) => Row,
  mobility: (row: Row) => number,
  precision: number,
): CellMean {
  const [first, centre, last] = [low, (low + high) / 2, high].map(rowAt);
  const allowed = centre.map((own, k) => precision * Math.max(Math.abs(first[k]), Math.abs(own), Math.abs(last[k])));
  const sums = centre.map(() => 0);
  let [total, slowest, hasStep] = [0, Infinity, false];
  const add = (row: Row, share: number): void => {
    const speed = mobility(row) + STILL;
    slowest = Math.min(slowest, speed);
    total += share / speed;
    row.forEach((value, k) => (sums[k] += (share / speed) * value));
  };
  const halve = (from: number, share: number, left: Row, middle: Row, right: Row): void => {
    const departures = middle.map((own, k) => Math.abs(left[k] + right[k] - 2 * own));
    if (share === STEEP)
      hasStep ||= departures.some((own, k) => own > Math.abs(first[k] + last[k] - 2 * centre[k]) / 4 + allowed[k]);
    const isStraight = departures.every((own, k) => share * own <= allowed[k]);
    if (isStraight || share <= 2 ** -MOST_HALVINGS) {
      [left, middle, middle, right].forEach((row) => add(row, share / 4));
      return;
    }
    const length = share * (high - low);
    halve(from, share / 2, left, rowAt(from + length / 4), middle);
    halve(from + length / 2, share / 2, middle, rowAt(from + (3 * length) / 4), right);
  };
  halve(low, 1, first, centre, last);
  const mean = sums.map((sum) => sum / total);
  // Drifts that part in the cell would cancel, and hold the state there.
  return { row: mobility(mean) + STILL < slowest / 2 ? centre : mean, hasStep };
}

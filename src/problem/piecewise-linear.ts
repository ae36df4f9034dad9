/** A function of the spot. Line k, `slopes[k] spot + intercepts[k]`, holds from `knots[k - 1]` up to `knots[k]`. */
export interface PiecewiseLinear {
  /** Increasing, and positive unless the function is of a spread. The function may jump at a knot. */
  knots: readonly number[];
  slopes: readonly number[];
  intercepts: readonly number[];
}

export const straight = (intercept: number, slope = 0): PiecewiseLinear => ({
  knots: [],
  slopes: [slope],
  intercepts: [intercept],
});

export const constant = (value: number): PiecewiseLinear => straight(value);

/** Drops the lines that end at or below `lowest`. */
export function fromLines(
  knots: readonly number[],
  slopes: number[],
  intercepts: number[],
  lowest = 0,
): PiecewiseLinear {
  const dropped = countUpTo(knots, lowest);
  if (dropped === 0) return { knots, slopes, intercepts };
  return { knots: knots.slice(dropped), slopes: slopes.slice(dropped), intercepts: intercepts.slice(dropped) };
}

/** The lines through the points. Beyond the ends they continue, or else the function is flat. */
export function throughPoints(
  xs: readonly number[],
  ys: readonly number[],
  ends: 'continue' | 'flat',
  lowest = 0,
): PiecewiseLinear {
  const slopes = xs.slice(1).map((x, i) => (ys[i + 1] - ys[i]) / (x - xs[i]));
  const intercepts = slopes.map((slope, i) => ys[i] - slope * xs[i]);
  if (ends === 'continue' && xs.length > 1) return fromLines(xs.slice(1, -1), slopes, intercepts, lowest);
  return fromLines(xs, [0, ...slopes, 0], [ys[0], ...intercepts, ys[ys.length - 1]]);
}

export function valueAt({ knots, slopes, intercepts }: PiecewiseLinear, x: number): number {
  const line = countUpTo(knots, x);
  return slopes[line] * x + intercepts[line];
}

/** Whether the function jumps at knot k, by more than rounding. */
export function jumpsAt({ knots, slopes, intercepts }: PiecewiseLinear, k: number): boolean {
  const step = intercepts[k + 1] - intercepts[k];
  const size = Math.abs(intercepts[k + 1]) + Math.abs(intercepts[k]);
  return Math.abs(step + (slopes[k + 1] - slopes[k]) * knots[k]) > 1e-9 * size;
}

/** Whether knot k is a peak or a jump: a place where early exercise can pay at that one spot. */
export const peaksAt = (f: PiecewiseLinear, k: number): boolean => f.slopes[k + 1] < f.slopes[k] || jumpsAt(f, k);

export const hasPeak = (f: PiecewiseLinear): boolean => f.knots.some((_, k) => peaksAt(f, k));

export function isNonNegative(f: PiecewiseLinear, signed = false): boolean {
  const start = signed && f.slopes[0] !== 0 ? -f.slopes[0] : f.intercepts[0];
  return start >= 0 && f.slopes[f.knots.length] >= 0 && f.knots.every((knot) => valueAt(f, knot) >= 0);
}

/** How many of the increasing numbers are at most x. */
export function countUpTo(sorted: ArrayLike<number>, x: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const hasJump = (f: PiecewiseLinear): boolean => f.knots.some((_, k) => jumpsAt(f, k));

/** The same between two levels, with its outermost pieces there continued. */
export function within({ knots, slopes, intercepts }: PiecewiseLinear, lower: number, upper: number): PiecewiseLinear {
  const first = countUpTo(knots, lower);
  const last = Math.max(knots.filter((knot) => knot < upper).length, first);
  return {
    knots: knots.slice(first, last),
    slopes: slopes.slice(first, last + 1),
    intercepts: intercepts.slice(first, last + 1),
  };
}

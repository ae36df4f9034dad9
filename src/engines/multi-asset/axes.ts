// Axes in the log spots along which diffusion is independent, turned so that the first crosses every kink.
import {
  basisFrom,
  combination,
  dot,
  eigenpairs,
  type Matrix,
  normalised,
  times,
  type Vector,
} from '../../numerics/matrices';
import { type BasketProblem, exposuresOf } from '../../problem/basket';

/** A direction with less than this share of the greatest deviation is thin, and is measured in this other share. */
const THIN = 2e-3;
const THIN_UNIT = 0.1;
const CANDIDATES = 300;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export interface Axes {
  /** The move of the log spots for one unit along each axis. A unit is a standard deviation, unless the axis is thin. */
  steps: Matrix;
  /** The coordinate along each axis of a move of the log spots is its product with these. */
  duals: Matrix;
  /** How steeply kinks may run across the later axes, as a share of how they run across the first. */
  obliqueness: number;
  /** How many axes come before the thin ones. */
  live: number;
  /** Whether all spots move alike along the first axis, and the first two assets tie on a plane across the second. */
  isTied?: boolean;
}

export function axesOf(problem: BasketProblem, covariance: Matrix): Axes {
  const pairs = eigenpairs(covariance);
  const greatest = Math.sqrt(pairs[0].value);
  const live = pairs.filter(({ value }) => value > (THIN * greatest) ** 2).length;
  const units = pairs.map(({ value }, a) => (a < live ? Math.sqrt(value) : THIN_UNIT * greatest));
  const steps = pairs.map(({ vector }, a) => vector.map((each) => each * units[a]));
  const duals = pairs.map(({ vector }, a) => vector.map((each) => each / units[a]));
  const { first, obliqueness } = crossingOf(problem, steps.slice(0, live));
  // A note breaks at the same few levels of the least performance, date after date.
  const isTied = live === steps.length && problem.claims.some(({ isPaidOnDate }) => isPaidOnDate);
  const axes = { steps, duals, obliqueness, live, isTied };
  return turned(axes, isTied ? diagonalBasis(axes) : basisFrom(first));
}

function turned(axes: Axes, basis: Matrix): Axes {
  const turn = (rows: Matrix): Matrix => [
    ...basis.map((weights) => combination(rows.slice(0, axes.live), weights)),
    ...rows.slice(axes.live),
  ];
  return { ...axes, steps: turn(axes.steps), duals: turn(axes.duals) };
}

/** For volatilities that are these multiples of the former, so that diffusion stays independent along the axes. */
export function stretched(axes: Axes, stretches: Vector): Axes {
  const scaled = (rows: Matrix, power: number): Matrix =>
    rows.map((row) => row.map((each, i) => each * stretches[i] ** power));
  const own = { ...axes, steps: scaled(axes.steps, 1), duals: scaled(axes.duals, -1) };
  return own.isTied ? turned(own, diagonalBasis(own)) : own;
}

/** Along its first axis no asset overtakes another, so each line crosses a level of the least once, and smoothly. */
function diagonalBasis({ steps, duals }: Axes): Matrix {
  const first = normalised(
    times(
      duals,
      steps.map(() => 1),
    ),
  );
  const second = normalised(steps.map(([one, other]) => one - other));
  const third = first.map(
    (_, i) => first[(i + 1) % 3] * second[(i + 2) % 3] - first[(i + 2) % 3] * second[(i + 1) % 3],
  );
  return [first, second, third].slice(0, steps.length);
}

function crossingOf({ spots, aggregate }: BasketProblem, steps: Matrix): { first: Vector; obliqueness: number } {
  const directions = (gradients: Matrix): Vector[] =>
    gradients
      .map((gradient) => normalised(times(steps, gradient)))
      .filter((direction) => Number.isFinite(direction[0]));
  if (aggregate === 'min' || aggregate === 'max') {
    const kinks = spots.flatMap((_, i) =>
      spots.slice(0, i + 1).map((_spot, j) => spots.map((_each, k) => +(k === i) - +(j < i && k === j))),
    );
    return { first: mostOblique(directions(kinks), steps.length), obliqueness: 1 };
  }
  const gradientAt = (move: Vector): Vector => {
    const moved = spots.map((spot, i) => spot * Math.exp(move[i]));
    return exposuresOf(aggregate, moved);
  };
  const own = directions([gradientAt(spots.map(() => 0))]).at(0);
  const others = directions(
    steps.flatMap((step) => [-2, 2].map((distance) => gradientAt(step.map((each) => distance * each)))),
  );
  const first = own ?? others.at(0) ?? steps.map((_, a) => +(a === 0));
  const cosine = Math.max(Math.min(...others.map((other) => dot(other, first)), 1), 0.1);
  return { first, obliqueness: Math.min(Math.sqrt(1 - cosine * cosine) / cosine, 1) };
}

/** The unit vector that is furthest from lying in any of the planes with these normals. */
function mostOblique(normals: readonly Vector[], dimensions: number): Vector {
  if (dimensions === 1) return [1];
  let best: Vector = [];
  let bestCosine = -1;
  for (const vector of (candidates[dimensions] ??= candidatesIn(dimensions))) {
    let cosine = Infinity;
    for (let k = 0; k < normals.length && cosine > bestCosine; k++)
      cosine = Math.min(cosine, Math.abs(dot(normals[k], vector)));
    if (cosine > bestCosine) [best, bestCosine] = [vector, cosine];
  }
  return [...best];
}

/** By the number of dimensions. */
const candidates: (Vector[] | undefined)[] = [];

/** Unit vectors that are spread evenly over a circle, or over half a sphere. */
export function candidatesIn(dimensions: number, count = CANDIDATES): Vector[] {
  return Array.from({ length: count }, (_, k) => {
    const height = dimensions === 2 ? 0 : (k + 0.5) / count;
    const radius = Math.sqrt(1 - height * height);
    return [radius * Math.cos(k * GOLDEN_ANGLE), radius * Math.sin(k * GOLDEN_ANGLE), height].slice(0, dimensions);
  });
}

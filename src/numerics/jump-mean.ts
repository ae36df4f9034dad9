// The mean of a function at x exp(Y), for a random Y, in time proportional to the nodes. The function is taken as
// straight between its nodes, of which the first is zero and the last stands for infinity.
import { Block, type BlockArena, type BlockMap } from '../wasm/block';
import type { CoreArena } from '../wasm/core';
import { Bands, rayRecurrence, twoSidedRecurrence } from '../wasm/jump';
import { normal } from '../wasm/normal';
import { polynomialWeights } from './differences';
import { floats } from './floats';
import { Axis } from './samples';

/**
 * For a normal Y, cut off at some `deviations`. `sources` are the nodes of the function, and `targets` the x.
 *
 * A wide law would make the matrix dense. It is then the sum of two normals of half the variance: the first leads
 * from the targets to a uniform grid in the logarithm, on which the second has left the function so smooth that the
 * trapezoid rule is right to exp(-deviations^2 / 2).
 */
export function normalMean(
  arena: BlockArena,
  sources: Float64Array,
  targets: Float64Array,
  width: number,
  mean: number,
  stdDev: number,
  deviations: number,
): BlockMap {
  const top = targets.length - 2;
  const axis = new Axis(sources.map(Math.log));
  const logs = targets.map(Math.log);
  const growth = Math.exp(mean + (stdDev * stdDev) / 2);
  const half = stdDev / Math.SQRT2;
  const spacing = (Math.PI * stdDev) / deviations;
  const reach = Math.ceil(((deviations + half) * half) / spacing);
  const points = Math.ceil((logs[top] - logs[1]) / spacing) + 2 * reach + 1;
  let directCost = 0;
  for (let i = 1; i <= top; i++)
    directCost += axis.cell(logs[i] + mean + deviations * stdDev) - axis.cell(logs[i] + mean - deviations * stdDev) + 2;

  const first = new Bands();
  first.addRow(0, [1]);
  if (!(directCost > 4 * reach * top + 2 * points)) {
    for (let i = 1; i <= top; i++) addNormalRow(first, sources, axis, logs[i] + mean, stdDev, deviations);
    first.addRow(top + 1, [growth]);
    return first.product(arena);
  }
  const origin = logs[1] + mean - reach * spacing;
  for (let k = 0; k < points; k++) addNormalRow(first, sources, axis, origin + k * spacing, half, deviations);
  first.addRow(top + 1, [growth]);
  const second = new Bands();
  second.addRow(0, [1]);
  const weights = floats(2 * reach);
  const gap = spacing / half;
  const narrowing = Math.exp(-gap * gap);
  for (let i = 1; i <= top; i++) {
    const start = Math.floor((logs[i] - logs[1]) / spacing) + 1;
    // On a uniform grid, the ratios of a bell's heights fall by one factor.
    let ratio = Math.exp(-gap * ((origin + start * spacing - logs[i] - mean) / half + gap / 2));
    let total = 0;
    for (let k = 0, height = 1; k < weights.length; k++, height *= ratio, ratio *= narrowing)
      total += weights[k] = height;
    for (let k = 0; k < weights.length; k++) weights[k] /= total;
    second.addRow(1 + start, weights);
  }
  second.addRow(points + 1, [1]);
  const smoothed = new Block(arena, first.rows, width);
  const [smooth, gather] = [first.product(arena), second.product(arena)];
  return (source, target) => {
    smooth(source, smoothed);
    gather(smoothed, target);
  };
}

/** The exact mean over a lognormal. The cells at either end of the row reach on for ever, so lines are kept. */
function addNormalRow(
  bands: Bands,
  nodes: Float64Array,
  logs: Axis,
  centre: number,
  stdDev: number,
  deviations: number,
): void {
  const first = logs.cell(centre - deviations * stdDev);
  const last = logs.cell(centre + (deviations + stdDev) * stdDev);
  const forward = Math.exp(centre + (stdDev * stdDev) / 2);
  const weights = [0];
  // Upper tails, whose differences keep their digits where the values are largest.
  for (let cell = first, chance = 1, share = 1; cell <= last; cell++) {
    const beyond = (centre - logs.nodes[cell + 1]) / stdDev;
    const nextChance = cell < last ? normal(beyond) : 0;
    const nextShare = cell < last ? normal(beyond + stdDev) : 0;
    const mass = chance - nextChance;
    const upper = (forward * (share - nextShare) - nodes[cell] * mass) / (nodes[cell + 1] - nodes[cell]);
    // In a cell as short as rounding, the split is noise.
    const kept = nodes[cell + 1] < nodes[cell] * (1 + 1e-9) ? mass / 2 : upper;
    weights[weights.length - 1] += mass - kept;
    weights.push(kept);
    chance = nextChance;
    share = nextShare;
  }
  bands.addRow(first, weights);
}

/** For a Y that is exponential: upwards with a probability and a rate above 1, and else downwards. */
export function exponentialMean(
  arena: BlockArena,
  nodes: Float64Array,
  upProbability: number,
  upRate: number,
  downRate: number,
): BlockMap {
  const weights: number[] = [];
  /** The rate is negative downwards. */
  const addSide = (i: number, neighbour: number, probability: number, rate: number): void => {
    if (i === 0) weights.push(0, probability, 0);
    else if (neighbour === nodes.length) weights.push(0, (probability * rate) / (rate - 1), 0);
    else {
      const stretch = (nodes[neighbour] - nodes[i]) / nodes[i];
      const distance = Math.log1p(stretch);
      const mass = -Math.expm1(-rate * distance);
      const far = ((-Math.expm1((1 - rate) * distance) * rate) / (rate - 1) - mass) / stretch;
      weights.push(1 - mass, probability * (mass - far), probability * far);
    }
  };
  for (let i = 0; i < nodes.length; i++) {
    addSide(i, i + 1, upProbability, upRate);
    addSide(i, i - 1, 1 - upProbability, -downRate);
  }
  return twoSidedRecurrence(arena, weights);
}

/** The mean at (x exp(slope Z), y + Z) for an exponential Z, where the `width` columns start with the `ys`. */
export function rayMean(
  arena: CoreArena,
  xs: Float64Array,
  ys: Float64Array,
  width: number,
  mean: number,
  slope: number,
): (block: Block) => void {
  const ahead = (nodes: Float64Array, i: number, direction: number, count: number, factor: number): number[] => {
    const [first, last] = direction > 0 ? [i, i + count] : [i - count, i];
    const weights = polynomialWeights(nodes, first, last, nodes[i])[1].map((weight) => factor * weight);
    if (direction < 0) weights.reverse();
    return [weights[0], weights.at(1) ?? 0, weights.at(2) ?? 0];
  };
  const direction = slope > 0 ? 1 : -1;
  const infinity = xs.length - 1;
  const byRow = Array.from(xs, (x, i) => {
    if (i === 0 || i === infinity) return [i === 0 ? 0 : mean * slope, 0, 0];
    return ahead(xs, i, direction, (direction > 0 ? infinity - i : i) > 2 ? 2 : 1, mean * slope * x);
  });
  const byColumn = Array.from({ length: width }, (_, j) =>
    j < ys.length - 1 ? ahead(ys, j, 1, Math.min(ys.length - 1 - j, 2), mean) : [0, 0, 0],
  );
  return rayRecurrence(arena, byRow.flat(), byColumn.flat(), direction);
}

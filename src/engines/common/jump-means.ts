import { polynomialWeights } from '../../numerics/differences';
import { clamp } from '../../numerics/floats';
import { Block, type BlockMap } from '../../wasm/block';
import { Bands } from '../../wasm/jump';
import type { CoreArena } from '../../wasm/core';
import type { TwoFactorJumps } from '../../wasm/two-factor-grid';
import type { Jumps } from '../../problem/jumps';
import type { ClaimField } from '../grid/claim-field';
import type { Domain } from '../../solver/domain';

/** A law is cut a little further out than the domain, as each jump repeats the error. */
const EXTRA_DEVIATIONS = 1;
const HAIR = 1e-12;

/** The mean of the values over a jump in the spot, for each arrangement of barriers that occurs on one grid. */
export class JumpMeans {
  private readonly means = new Map<string, BlockMap>();

  constructor(
    private readonly arena: CoreArena,
    private readonly jumps: Jumps,
    private readonly nodes: Float64Array,
    private readonly width: number,
    private readonly domain: Domain,
    /** For many small jumps. If `diffused`, the steps take their first two moments, which the means must leave out. */
    private readonly many?: { diffused: boolean },
  ) {}

  for(field: ClaimField): BlockMap {
    const cliffs = field.cliffs();
    const key = cliffs.join();
    let mean = this.means.get(key);
    if (!mean) this.means.set(key, (mean = this.build(cliffs)));
    return mean;
  }

  private build(cliffs: readonly (readonly [edge: number, beyond: number])[]): BlockMap {
    const { arena, nodes, width } = this;
    // The value may jump at a barrier and is flat beyond it, so the next node out is taken to stand right beside it.
    const sources = nodes.slice();
    for (const [edge, beyond] of cliffs) sources[beyond] = nodes[edge] * (1 + HAIR * (beyond - edge));
    const meanFrom = (places: Float64Array): BlockMap => jumpMean(arena, this.jumps, places, nodes, width, this.domain);
    const mean = meanFrom(sources);
    if (!this.many) return mean;
    const plain = cliffs.length ? meanFrom(nodes) : mean;
    return withTrueMoments(arena, mean, plain, nodes, width, this.jumps, this.many.diffused);
  }
}

/** The term of jumps on a two-factor grid. Where the variance jumps too, its mean is taken of the spot's. */
export const twoFactorJumps = (
  { intensity }: Jumps,
  spotMean: BlockMap,
  varianceMean: ((values: Block) => void) | undefined,
): TwoFactorJumps => ({
  intensity,
  mean(source, target) {
    spotMean(source, target);
    varianceMean?.(target);
  },
});

/**
 * Takes from a mean over a jump the variance that interpolation adds to it, which over many jumps would be the largest
 * error. If `diffused`, takes the whole of its first two moments. `plainMean` is the mean without barriers.
 */
function withTrueMoments(
  arena: CoreArena,
  mean: BlockMap,
  plainMean: BlockMap,
  nodes: Float64Array,
  width: number,
  jumps: Jumps,
  diffused: boolean,
): BlockMap {
  const { growth } = jumps.law;
  const drift = diffused ? growth - 1 : 0;
  const top = nodes.length - 1;
  const [squares, image] = [0, 1].map(() => new Block(arena, nodes.length, width));
  // Beyond the last true node the square goes on straight.
  nodes.forEach((x, i) => (arena.floats[squares.address / 8 + i * width] = x * (i < top ? x : 2 * nodes[top - 1])));
  plainMean(squares, image);
  const bands = new Bands();
  nodes.forEach((x, i) => {
    if (i === 0 || i === top) return bands.addRow(i, [i && drift]);
    const [, slope, curvature] = polynomialWeights(nodes, i - 1, i + 1, x);
    // What interpolation adds in long cells further off cannot be taken back here: that would be a negative diffusion.
    const most = ((x - nodes[i - 1]) * (nodes[i + 1] - x)) / 4;
    const exact = (jumps.spotVariance / jumps.intensity) * x * x;
    const added = image.get(i) - (2 * growth - 1) * x * x - exact;
    const spread = i < top - 1 ? (diffused ? clamp(exact + added, 0, exact + most) : clamp(added, 0, most)) : 0;
    bands.addRow(
      i - 1,
      slope.map((weight, k) => drift * x * weight + (spread / 2) * curvature[k]),
    );
  });
  const moments = bands.product(arena);
  return (source, target) => {
    mean(source, target);
    moments(source, image);
    arena.kernels.combineVectors(target.address, 1, target.address, -1, image.address, nodes.length * width);
  };
}

/** The mean over a jump from each of the `targets`, of values at the `sources`. */
export function jumpMean(
  arena: CoreArena,
  { law }: Jumps,
  sources: Float64Array,
  targets: Float64Array,
  width: number,
  domain: Domain,
): BlockMap {
  return law.meanOn(arena, { sources, targets, width, deviations: domain.deviations + EXTRA_DEVIATIONS });
}

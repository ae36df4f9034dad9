import type { CrossTerms } from '../wasm/two-factor-grid';
import { polynomialWeights } from '../numerics/differences';
import type { Jumps } from '../problem/jumps';
import { fadingTime, type StochasticVolatility } from '../problem/volatility';
import type { Range } from './method';

/** Nodes are even up to about this share of the mean variance, and geometric beyond. */
const UNIFORM_SHARE = 0.5;
/**
 * Where the Feller condition fails, paths gather at zero variance, and there a kink, a barrier or an exercise boundary
 * stays sharp. Nodes then crowd towards zero, by a power up to this much above 1. Otherwise the error there would fall
 * so slowly that others could hide it.
 */
const CROWDING = { plain: 0.75, barriers: 1.25 };
/** Within about this width of today's variance, cells are shortened by these shares. */
const SQUEEZE = { width: 0.5, usual: 0.4, closeUp: 0.75 };
/** At a fineness of 1 without correlation. With it, the variance carries the spot's detail, and needs shorter cells. */
const SPACING = 0.36;
const SKEW_REFINEMENT = 0.3;
const COARSEST_SPACING = 0.8;
/**
 * Each level's cells are this many times shorter than the last's. The mean over a jump of the variance is only of order
 * two, and extrapolation removes its error only if the cells halve.
 */
const GROWTH = { diffusing: 1.5, jumping: 2 };
const LEAST_CELLS = 5;
/** Values barely feel the top, where the drift leads back in, so it need not be as remote as the spot's ends. */
const REACH_SHARE = 0.8;

/** The highest variance that a mesh needs, for paths that start at up to `start`. */
export function varianceReach(
  volatility: StochasticVolatility,
  jumps: Jumps | undefined,
  horizon: number,
  start: number,
  deviations: number,
): number {
  const { kappa, theta, volOfVol, correlation, jumpInflow } = volatility;
  const reach = REACH_SHARE * deviations;
  const fading = fadingTime(kappa, horizon);
  // Paths weighted by the spot revert more slowly, though never so slowly that they could outweigh the rest.
  const weighted = Math.min(fadingTime(kappa - Math.max(correlation * volOfVol, 0), horizon), 4 * fading);
  const highestMean = Math.max(start, start + (kappa * (theta - start) + jumpInflow) * fading);
  const jumped = jumps ? (jumps.varianceMean * reach * reach) / 2 : 0;
  return (Math.sqrt(1.5 * highestMean + jumped) + (reach * volOfVol * Math.sqrt(weighted)) / 2) ** 2;
}

/** What sharp features the solution has, besides its kinks. `closeUp` is an exercise boundary beside today's market. */
export interface Features {
  barriers?: boolean;
  closeUp?: boolean;
}

/**
 * Nodes v = scale sinh(u / power)^power for evenly spaced u, from zero to beyond the variance's reach. Levels are not
 * nested: the differences are of order four, so unless the variance jumps its cells need not halve as the spot's do.
 */
export class VarianceMesh {
  readonly growth: number;
  private readonly top: number;
  private readonly scale: number;
  private readonly power: number;
  private readonly spacing: number;
  private readonly levels: Float64Array[] = [];

  /** `fineness` is that of level 0 in the spot. */
  constructor(
    private readonly volatility: StochasticVolatility,
    jumps: Jumps | undefined,
    horizon: number,
    covered: Range,
    deviations: number,
    fineness: number,
    private readonly features: Features = {},
  ) {
    const { kappa, theta, volOfVol, correlation } = volatility;
    const dispersion = volatility.dispersion(horizon);
    const feller = (2 * kappa * theta) / volOfVol ** 2;
    // Near zero where paths stay clear of zero variance, and near 1 where they gather there.
    const gathering = 1 / (1 + dispersion ** -2) / (1 + feller ** 2) || 0;
    this.power = 1 + CROWDING[features.barriers ? 'barriers' : 'plain'] * gathering;
    this.top = varianceReach(volatility, jumps, horizon, covered.max, deviations);
    this.scale = Math.max((UNIFORM_SHARE * volatility.mostAccrued(0, horizon)) / horizon, 1e-4 * this.top);
    this.growth = GROWTH[jumps?.varianceMean ? 'jumping' : 'diffusing'];
    const spacing =
      SPACING / Math.hypot(1, SKEW_REFINEMENT * correlation * dispersion) / fineness ** Math.log2(this.growth);
    this.spacing = Math.min(spacing, COARSEST_SPACING, this.uniform(this.top) / LEAST_CELLS);
  }

  count(level: number): number {
    return this.nodes(level).length;
  }

  /** An even number, since lines are solved in pairs. */
  nodes(level: number): Float64Array {
    return (this.levels[level] ??= this.placeNodes(level));
  }

  private placeNodes(level: number): Float64Array {
    const { power } = this;
    const { v0 } = this.volatility;
    const spacing = this.spacing / this.growth ** level;
    const squeeze = this.features.closeUp ? SQUEEZE.closeUp : SQUEEZE.usual;
    const distance = (cells: number): number =>
      cells * spacing - squeeze * SQUEEZE.width * Math.tanh((cells * spacing) / SQUEEZE.width);
    const today = this.uniform(v0);
    let below = 0;
    while (distance(below + 0.5) < today) below++;
    const shareAt = (k: number): number => Math.sinh((distance(below) + distance(k - below)) / power) ** power;
    // Today's variance is a node unless it is so near zero that interpolation does as well.
    const scale = below > 0 ? v0 / shareAt(below) : this.scale;
    const nodes = [0];
    while (nodes.length % 2 || nodes.length < LEAST_CELLS || nodes[nodes.length - 1] < this.top)
      nodes.push(scale * shareAt(nodes.length));
    return Float64Array.from(nodes);
  }

  private uniform(variance: number): number {
    return this.power * Math.asinh((variance / this.scale) ** (1 / this.power));
  }

  /**
   * Five-point differences, so that few lines suffice. Where drift outweighs diffusion they lean upwind.
   * At zero the equation needs no condition; at the top only the drift is kept.
   */
  terms(variances: Float64Array, width: number, spots: Float64Array): CrossTerms {
    const { kappa, theta, volOfVol, correlation } = this.volatility;
    const top = variances.length - 1;
    const across = new Array<number>(5 * width).fill(0);
    const mixedAcross = new Array<number>(5 * width).fill(0);
    variances.forEach((v, j) => {
      const add = (bands: number[], below: number, above: number, derivative: number, factor: number): void => {
        const first = Math.max(j - below, 0);
        polynomialWeights(variances, first, Math.min(j + above, top), v)[derivative].forEach((weight, k) => {
          bands[(first + k - j + 2) * width + j] += factor * weight;
        });
      };
      const drift = kappa * (theta - v);
      if (j === 0 || j === top) return add(across, 2, 2, 1, j === 0 ? drift : Math.min(drift, 0));
      const diffusion = (volOfVol * volOfVol * v) / 2;
      const push = Math.abs(drift) * (variances[j + 1] - variances[j - 1]);
      const lean = j < 2 || j > top - 2 ? 1 : push / (push + 8 * diffusion) || 0;
      add(across, 2, 2, 2, diffusion);
      add(across, 2, 2, 1, (1 - lean) * drift);
      add(across, drift > 0 ? 1 : 2, drift > 0 ? 2 : 1, 1, lean * drift);
      add(mixedAcross, 2, 2, 1, correlation * volOfVol * v);
    });
    const mixedAlong = [0, 0, 0, 0, 0, 0];
    for (let i = 2; i < spots.length - 2; i++) {
      const left = spots[i] - spots[i - 1];
      const right = spots[i + 1] - spots[i];
      const below = (-spots[i] * right) / (left * (left + right));
      const above = (spots[i] * left) / (right * (left + right));
      mixedAlong.push(below, -below - above, above);
    }
    mixedAlong.push(0, 0, 0, 0, 0, 0);
    return { across, mixedAcross, mixedAlong };
  }
}

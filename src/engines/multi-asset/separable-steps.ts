import type { Block } from '../../wasm/block';
import type { Lattice, Stencil } from '../../wasm/lattice';
import { dot, times } from '../../numerics/matrices';
import { type BasketDynamics, covarianceOf, logDriftOf } from '../../problem/basket';
import type { Axes } from './axes';
import type { UniformAxis } from './lattice-plan';

/** From this many cells of standard deviation on, the sampled density is right to 1e-12. */
const RESOLVED = 1.2;
/** In deviations: where a sampled density ends, at most. */
const CUT = 6.5;

export interface Stepper {
  /** Takes the discounted mean over the time from `from` to `to`, in place. */
  transition(from: number, to: number): (values: Block) => void;
  /** Writes what jumps add to the rate of change of the values. */
  jumpTerm?(values: Block, into: Block): void;
}

/** Independent normal moves along each axis. Moves beyond `cut` deviations are left out. */
export function separableSteps(
  lattice: Lattice,
  { duals, steps }: Axes,
  uniformAxes: readonly UniformAxis[],
  dynamics: BasketDynamics,
  cut = CUT,
): Stepper {
  return {
    transition(from, to) {
      const covariance = covarianceOf(dynamics, from, to);
      const drift = logDriftOf(dynamics, from, to);
      const stencils = duals.map((dual, a) => {
        const { spacing } = uniformAxes[a];
        return normalStencil(
          dot(dual, drift) / spacing,
          Math.sqrt(Math.max(dot(dual, times(covariance, dual)), 0)) / spacing,
          spacing * Math.max(...steps[a].map(Math.abs)),
          Math.min(cut, CUT),
        );
      });
      const discount = Math.exp(dynamics.rate.integral(from) - dynamics.rate.integral(to));
      stencils[0].weights = stencils[0].weights.map((weight) => weight * discount);
      return lattice.convolution(stencils);
    },
  };
}

/** The weights of the mean over a normal move, in cells, for values whose logarithm may rise by `growth` in a cell. */
export function normalStencil(mean: number, deviation: number, growth = 0, deviations = CUT): Stencil {
  if (deviation >= RESOLVED) {
    // Growth moves the bulk of the mean away from that of the density.
    const cut = (deviations + growth * deviation) * deviation;
    const first = Math.ceil(mean - cut);
    const bells: number[] = [];
    let total = 0;
    for (let node = first; node <= mean + cut; node++) {
      const bell = Math.exp(-0.5 * ((node - mean) / deviation) ** 2);
      bells.push(bell);
      total += bell;
    }
    return { first, weights: bells.map((bell) => bell / total) };
  }
  // Too narrow to sample: the exact mean of the polynomial through the nearest nodes, from the normal's moments.
  // Where drift leads, an even number of them, which leans upwind and so damps the ripples that the ends stir up.
  const leans = deviation * deviation < Math.abs(mean) && deviation < 0.4;
  const centre = leans ? Math.ceil(mean) : Math.round(mean);
  const reach = deviation > 0.8 ? 6 : 4;
  const moments = [1, mean - centre];
  for (let n = 2; n <= 2 * reach; n++)
    moments.push(moments[1] * moments[n - 1] + (n - 1) * deviation * deviation * moments[n - 2]);
  const nodes = Array.from({ length: 2 * reach + (leans ? 0 : 1) }, (_, k) => k - reach);
  const weights = nodes.map((node) => {
    // Each factor (x - other) / (node - other) of Lagrange's polynomial leaves one moment fewer.
    const means = [...moments];
    for (const other of nodes) {
      if (other !== node)
        for (let n = 0; n + 1 < means.length; n++) means[n] = (means[n + 1] - other * means[n]) / (node - other);
    }
    return means[0];
  });
  return { first: centre - reach, weights };
}

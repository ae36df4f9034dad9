import type { MonotoneLattice, UncertainStep } from '../../../wasm/monotone-lattice';
import type { Vector } from '../../../numerics/matrices';
import type { BasketDynamics } from '../../../problem/basket';
import { constant, type PiecewiseLinear, valueAt } from '../../../problem/piecewise-linear';
import type { UniformAxis } from '../lattice-plan';
import { boxOf } from './plan';

/** Readies the lattice for the step between two times. Steps are exact for values that are linear in the spots. */
export function volatilitySteps(
  lattice: MonotoneLattice,
  spots: Vector,
  uniformAxes: readonly UniformAxis[],
  dynamics: BasketDynamics,
): (from: number, to: number) => UncertainStep {
  const { sense, correlation, volatilities } = boxOf(dynamics);
  const tilts = uniformAxes.map(({ spacing }) => Math.exp(spacing / 2));
  // Each asset's bounds depend on its own spot alone, so a slice of a surface is sampled once, along one axis.
  const limits = uniformAxes.flatMap(({ start, spacing, count }, asset) => {
    const nodes = Float64Array.from({ length: count }, (_, k) => spots[asset] * Math.exp(start + k * spacing));
    return [volatilities[asset].min, volatilities[asset].max].map((limit) => {
      const slices: (Float64Array | undefined)[] = [];
      const sample = (line: PiecewiseLinear): Float64Array => nodes.map((spot) => valueAt(line, spot));
      const slice = (k: number): Float64Array =>
        (slices[k] ??= sample(limit.kind === 'local' ? limit.slice(k) : constant(limit.at(0, 0))));
      return { asset, surface: limit.kind === 'local' ? limit : undefined, slice };
    });
  });
  return (from, to) => {
    const time = (from + to) / 2;
    const interest = dynamics.rate.integral(to) - dynamics.rate.integral(from);
    const drifts = dynamics.yields.map(
      (curve, i) =>
        Math.expm1(interest - curve.integral(to) + curve.integral(from)) / (2 * Math.sinh(uniformAxes[i].spacing)),
    );
    const { bounds } = lattice;
    let at = 0;
    for (const { asset, surface, slice } of limits) {
      const [early, late] = [slice(surface?.early(time) ?? 0), slice(surface?.late(time) ?? 0)];
      const weight = surface?.lateWeight(time) ?? 0;
      const scale = Math.sqrt(to - from) / uniformAxes[asset].spacing;
      // With less diffusion than this, central differences of the drift would have a negative weight.
      const least = Math.sqrt(2 * Math.abs(drifts[asset]));
      for (let k = 0; k < early.length; k++)
        bounds[at++] = Math.max(scale * (early[k] + weight * (late[k] - early[k])), least);
    }
    return { sense, correlation, tilts, drifts, discount: Math.exp(-interest) };
  };
}

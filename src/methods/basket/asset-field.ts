import type { LatticeFrame, Ruler } from './lattice-plan';

/** An asset's spot to a power, as a product of one factor for each axis. */
export function fillAsset(
  into: Float64Array,
  { problem, axes, ceilings, separable }: LatticeFrame,
  rulers: readonly Ruler[],
  asset: number,
  power: number,
): void {
  const spot = problem.spots[asset] ** power;
  // The corners of a turned lattice hold spots far beyond any that matter, whose rounding a transform would spread.
  const ceiling = separable ? Infinity : spot * Math.exp(power * ceilings[asset]);
  const [along, ...others] = rulers.map(({ start, spacing, count }, a) =>
    Float64Array.from({ length: count }, (_, k) => Math.exp(power * axes.steps[a][asset] * (start + k * spacing))),
  );
  let at = 0;
  for (const third of others.at(1) ?? [1]) {
    for (const second of others[0]) {
      const factor = spot * second * third;
      for (let k = 0; k < along.length; k++) into[at++] = factor * along[k] < ceiling ? factor * along[k] : ceiling;
    }
  }
}

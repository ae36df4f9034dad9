import type { Block } from '../../kernels/block';
import type { Lattice } from '../../kernels/lattice';
import type { Aggregate } from '../../problem/basket';
import { type PiecewiseLinear, valueAt } from '../../problem/piecewise-linear';
import type { LatticePlan, Ruler } from './lattice-plan';

/** Functions of the aggregate on a lattice. */
export class AggregateFields {
  private readonly aggregate: Block;
  /** For the least or the greatest: each asset, as the aggregate is whichever leads. */
  private readonly assets: Block[];
  private readonly other: Block;
  private readonly level: Block;
  private readonly kind: Aggregate;

  constructor(
    private readonly lattice: Lattice,
    plan: LatticePlan,
    rulers: readonly Ruler[],
  ) {
    const { spots, aggregate: kind } = plan.problem;
    this.kind = kind;
    [this.aggregate, this.other, this.level] = [0, 1, 2].map(() => lattice.field());
    this.assets = kind === 'min' || kind === 'max' ? spots.map(() => lattice.field()) : [];
    const aggregate = lattice.view(this.aggregate).fill(kind === 'min' ? Infinity : kind === 'geometric' ? 1 : 0);
    spots.forEach((_, i) => {
      const own = lattice.view(this.assets.at(i) ?? this.other);
      fillAsset(own, plan, rulers, i, kind === 'geometric' ? 1 / spots.length : 1);
      if (kind === 'min')
        for (let k = 0; k < own.length; k++) aggregate[k] = own[k] < aggregate[k] ? own[k] : aggregate[k];
      else if (kind === 'max')
        for (let k = 0; k < own.length; k++) aggregate[k] = own[k] > aggregate[k] ? own[k] : aggregate[k];
      else if (kind === 'geometric') for (let k = 0; k < own.length; k++) aggregate[k] *= own[k];
      else for (let k = 0, weight = kind.weights[i]; k < own.length; k++) aggregate[k] += weight * own[k];
    });
  }

  /** The payoff at each node. */
  sample(payoff: PiecewiseLinear, into: Block): void {
    const [values, aggregate] = [into, this.aggregate].map((field) => this.lattice.view(field));
    for (let k = 0; k < values.length; k++) values[k] = valueAt(payoff, aggregate[k]);
  }

  /** The payoff with each of its breaks corrected, so that sums over the nodes match integrals. `spare` is overwritten. */
  project(payoff: PiecewiseLinear, into: Block, spare: Block): void {
    const { lattice, assets } = this;
    this.projectOn(assets.at(0) ?? this.aggregate, payoff, into);
    for (let i = 1; i < assets.length; i++) {
      this.projectOn(assets[i], payoff, spare);
      const [level, own, first, second] = [this.level, assets[i], assets[0], assets[i - 1]].map((field) =>
        lattice.view(field),
      );
      if (this.kind === 'max')
        for (let k = 0; k < level.length; k++) level[k] = own[k] - (first[k] > second[k] ? first[k] : second[k]);
      else for (let k = 0; k < level.length; k++) level[k] = (first[k] < second[k] ? first[k] : second[k]) - own[k];
      lattice.splice(into, spare, this.level);
    }
  }

  /** Replaces the values by others, or by cash, where the aggregate is beyond either bound. */
  absorb(values: Block, lower: number, upper: number, outcome: Block | number): void {
    if (typeof outcome === 'number') this.lattice.view(this.other).fill(outcome);
    for (const [sign, bound] of [
      [-1, lower],
      [1, upper],
    ]) {
      if (!Number.isFinite(bound)) continue;
      this.setLine(this.level, this.aggregate, sign, -sign * bound);
      this.lattice.splice(values, typeof outcome === 'number' ? this.other : outcome, this.level);
    }
  }

  private projectOn(underlying: Block, { knots, slopes, intercepts }: PiecewiseLinear, into: Block): void {
    this.setLine(into, underlying, slopes[0], intercepts[0]);
    knots.forEach((knot, k) => {
      this.setLine(this.other, underlying, slopes[k + 1], intercepts[k + 1]);
      this.setLine(this.level, underlying, 1, -knot);
      this.lattice.splice(into, this.other, this.level);
    });
  }

  private setLine(target: Block, source: Block, slope: number, intercept: number): void {
    const [to, from] = [target, source].map((field) => this.lattice.view(field));
    for (let k = 0; k < to.length; k++) to[k] = slope * from[k] + intercept;
  }
}

/** An asset's spot to a power, as a product of one factor for each axis. */
function fillAsset(
  into: Float64Array,
  { problem, axes, ceilings, separable }: LatticePlan,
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

import type { Block } from '../../wasm/block';
import type { Lattice } from '../../wasm/lattice';
import { vanillaSign } from '../../problem/analysis';
import type { Aggregate, Drops } from '../../problem/basket';
import { type PiecewiseLinear, valueAt } from '../../problem/piecewise-linear';
import { fillAsset } from './asset-field';
import type { LatticeFrame, UniformAxis } from './lattice-plan';
import type { Ridge } from './ridges';

/** Functions of the aggregate on a lattice: of the nodes' spots, or of what `drops` leave of those. */
export class AggregateFields {
  readonly aggregate: Block;
  /** For a minimum or a maximum: each asset's spot, as the aggregate is whichever leads. */
  readonly assets: Block[];
  private readonly other: Block;
  private readonly level: Block;
  private readonly kind: Aggregate;

  constructor(
    private readonly lattice: Lattice,
    plan: LatticeFrame,
    uniformAxes: readonly UniformAxis[],
    drops?: Drops,
  ) {
    const { spots, aggregate: kind } = plan.problem;
    this.kind = kind;
    [this.aggregate, this.other, this.level] = [0, 1, 2].map(() => lattice.field());
    this.assets = kind === 'min' || kind === 'max' ? spots.map(() => lattice.field()) : [];
    lattice.view(this.aggregate).fill(kind === 'min' ? Infinity : kind === 'geometric' ? 1 : 0);
    spots.forEach((_, i) => {
      const own = this.assets.at(i) ?? this.other;
      const [drop, power] = [drops?.[i], kind === 'geometric' ? 1 / spots.length : 1];
      fillAsset(lattice, own, plan, uniformAxes, i, drop ? 1 : power);
      if (drop) {
        lattice.setLine(own, own, drop.factor, -drop.amount);
        lattice.view(this.level).fill(0);
        lattice.keepBest(own, 1, this.level);
        if (power < 1) lattice.view(own).forEach((spot, k, all) => (all[k] = spot ** power));
      }
      if (kind === 'min' || kind === 'max') lattice.keepBest(this.aggregate, kind === 'min' ? -1 : 1, own);
      else if (kind === 'geometric') {
        const [aggregate, factors] = [lattice.view(this.aggregate), lattice.view(own)];
        for (let k = 0; k < factors.length; k++) aggregate[k] *= factors[k];
      } else lattice.combine(this.aggregate, 1, this.aggregate, kind.weights[i], own);
    });
  }

  /** At each node, a number that changes sign at a ridge. Valid until the next call. */
  levelsOf(ridge: Ridge): Float64Array {
    const levels = this.lattice.view(this.level);
    if ('peak' in ridge) this.lattice.setLine(this.level, this.aggregate, 1, -ridge.peak);
    else this.lattice.combine(this.level, 1, this.assets[ridge.assets[0]], -1, this.assets[ridge.assets[1]]);
    return levels;
  }

  /** The payoff at each node. */
  sample(payoff: PiecewiseLinear, into: Block): void {
    if (vanillaSign(payoff) !== 0) {
      this.lattice.setLine(into, this.aggregate, payoff.slopes[0], payoff.intercepts[0]);
      this.lattice.setLine(this.other, this.aggregate, payoff.slopes[1], payoff.intercepts[1]);
      return this.lattice.keepBest(into, 1, this.other);
    }
    const [values, aggregate] = [into, this.aggregate].map((field) => this.lattice.view(field));
    for (let k = 0; k < values.length; k++) values[k] = valueAt(payoff, aggregate[k]);
  }

  /** Whether the payoff is greater at some node than on the `other` fields, and whether it is less at some. */
  compare(payoff: PiecewiseLinear, other: AggregateFields): boolean[] {
    const [own, others] = [this, other].map((each) => {
      each.sample(payoff, each.level);
      return this.lattice.view(each.level);
    });
    return [1, -1].map((sign) => own.some((value, k) => sign * (value - others[k]) > 1e-12 * Math.abs(value)));
  }

  /** The payoff with each of its breaks corrected, so that sums over the nodes match integrals. `spare` is overwritten. */
  project(payoff: PiecewiseLinear, into: Block, spare: Block): void {
    const { lattice, assets, level } = this;
    const sense = this.kind === 'max' ? 1 : -1;
    this.projectOn(assets.at(0) ?? this.aggregate, payoff, into);
    for (let i = 1; i < assets.length; i++) {
      this.projectOn(assets[i], payoff, spare);
      // How far this asset leads the best of those before it.
      if (i > 1) {
        lattice.setLine(level, assets[0], 1, 0);
        lattice.keepBest(level, sense, assets[i - 1]);
      }
      lattice.combine(level, sense, assets[i], -sense, i > 1 ? level : assets[0]);
      lattice.splice(into, spare, level);
    }
  }

  /** Raises the values to a payoff that jumps, one piece at a time. `held` and `spare` are overwritten. */
  raise(values: Block, { knots, slopes, intercepts }: PiecewiseLinear, held: Block, spare: Block): void {
    const { lattice } = this;
    lattice.view(held).set(lattice.view(values));
    slopes.forEach((slope, k) => {
      const piece = k === 0 ? values : spare;
      lattice.view(piece).set(lattice.view(held));
      this.lattice.setLine(this.other, this.aggregate, slope, intercepts[k]);
      lattice.raise(piece, this.other);
      if (k > 0) this.absorb(values, this.aggregate, 1, knots[k - 1], piece);
    });
  }

  /** Replaces the values by others, or by cash, where `watched` is above a bound, or for a `side` of -1 below it. */
  absorb(values: Block, watched: Block, side: number, bound: number, outcome: Block | number): void {
    if (typeof outcome === 'number') this.lattice.view(this.other).fill(outcome);
    this.lattice.setLine(this.level, watched, side, -side * bound);
    this.lattice.splice(values, typeof outcome === 'number' ? this.other : outcome, this.level);
  }

  /** Adds so much cash where the aggregate is at or above a bound, or everywhere so many `units`. */
  add(values: Block, bound: number, amount: number, units?: Block): Block {
    if (units) this.lattice.combine(values, 1, values, amount, units);
    else {
      this.lattice.setLine(this.other, values, 1, amount);
      this.absorb(values, this.aggregate, 1, bound, this.other);
    }
    return values;
  }

  /** Each break is corrected by its own change of line, so that breaks within a cell of each other do not mix. */
  private projectOn(underlying: Block, { knots, slopes, intercepts }: PiecewiseLinear, into: Block): void {
    const { lattice, other } = this;
    lattice.setLine(into, underlying, slopes[0], intercepts[0]);
    knots.forEach((knot, k) => {
      lattice.setLine(other, underlying, slopes[k + 1] - slopes[k], intercepts[k + 1] - intercepts[k]);
      lattice.combine(other, 1, other, 1, into);
      this.absorb(into, underlying, 1, knot, other);
    });
  }
}

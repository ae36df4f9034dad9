import type { Block } from '../../wasm/block';
import type { Lattice } from '../../wasm/lattice';
import type { Matrix } from '../../numerics/matrices';
import { fillAsset } from './asset-field';
import type { AggregateFields } from './fields';
import type { LatticeFrame, UniformAxis } from './lattice-plan';

/**
 * In deviations of a step. The usual shift is the mean overshoot of a normal walk, -zeta(1/2) / sqrt(2 pi). Let h(x) be
 * the steady solution of the walk that is stopped there, which tends to the distance x from the barrier. Values v act on
 * earlier ones through the integral of h v beyond the shift, where they should through that of x v beyond zero. The other
 * shifts make the two equal: for v = 1, a payoff's jump, and for v = 2 h(x / 2), as a coarser stage leaves it.
 */
export const SHIFTS = { usual: 0.5825971579390107, atMaturity: 0.3865, afterStage: 1.027 };

/**
 * The aggregate, moved towards a barrier by the mean overshoot of a step. Watching that at each step is watching the
 * aggregate all the time, to first order in the step (Broadie, Glasserman and Kou 1997).
 */
export class Overshoot {
  private readonly assets: Block[];
  private readonly sides: { field: Block; covariance?: Matrix }[];

  constructor(
    private readonly lattice: Lattice,
    private readonly plan: LatticeFrame,
    uniformAxes: readonly UniformAxis[],
    private readonly fields: AggregateFields,
  ) {
    this.sides = [0, 1].map(() => ({ field: lattice.field() }));
    this.assets = plan.problem.spots.map((_, i) => {
      if (i < fields.assets.length) return fields.assets[i];
      const field = lattice.field();
      fillAsset(lattice, field, plan, uniformAxes, i, 1);
      return field;
    });
  }

  /** By so many `deviations` of a step that gives the log spots this covariance: upwards if positive. */
  towards(deviations: number, covariance: Matrix): Block {
    const own = this.sides[+(deviations > 0)];
    if (own.covariance !== covariance) this.fill(own.field, deviations, covariance);
    own.covariance = covariance;
    return own.field;
  }

  private fill(field: Block, deviations: number, covariance: Matrix): void {
    const { lattice, assets, fields } = this;
    const kind = this.plan.problem.aggregate;
    const factorOf = (variance: number): number => Math.exp(deviations * Math.sqrt(Math.max(variance, 0)));
    if (kind === 'geometric') {
      const variance = covariance.flat().reduce((sum, each) => sum + each) / assets.length ** 2;
      lattice.setLine(field, fields.aggregate, factorOf(variance), 0);
    } else if (typeof kind === 'string') {
      assets.forEach((asset, i) => {
        lattice.setLine(i ? lattice.spare : field, asset, factorOf(covariance[i][i]), 0);
        if (i) lattice.keepBest(field, kind === 'min' ? -1 : 1, lattice.spare);
      });
    } else {
      const [into, aggregate, ...spots] = [field, fields.aggregate, ...assets].map((each) => lattice.view(each));
      into.fill(0);
      spots.forEach((first, i) =>
        spots.forEach((second, j) => {
          const weight = kind.weights[i] * kind.weights[j] * covariance[i][j];
          for (let k = 0; k < into.length; k++) into[k] += weight * first[k] * second[k];
        }),
      );
      for (let k = 0; k < into.length; k++) into[k] = aggregate[k] + deviations * Math.sqrt(Math.max(into[k], 0));
    }
  }
}

import { PricingError } from '../../errors/pricing-error';
import { Axis } from '../../numerics/samples';

/** Nodes gather within about `width` of `at`. A cell there is `width / weight` times the spacing. */
export interface Cluster {
  at: number;
  width: number;
  weight: number;
}

const MOST_ITERATIONS = 200;
/** Stands for infinity, as a multiple of the last true node. */
const INFINITY_RATIO = 1e6;

/**
 * Nested nodes whose density is a sum. The term of `base` falls as the distance, and so reaches the ends. Those of the
 * `clusters` fall as its square, and so spend their nodes where they are wanted.
 */
export class GradedNodes {
  constructor(
    private readonly base: Cluster,
    private readonly clusters: readonly Cluster[],
  ) {}

  /** The coordinate in which nodes are even. It is zero at zero. */
  uniform(x: number): number {
    const rise = ({ at, width, weight }: Cluster, shape: (z: number) => number): number =>
      weight * (shape((x - at) / width) + shape(at / width));
    return this.clusters.reduce((sum, each) => sum + rise(each, Math.atan), rise(this.base, Math.asinh));
  }

  /** The first `count` nodes after zero, which go downwards if `spacing` is negative. */
  from(spacing: number, count: number): number[] {
    const nodes: number[] = [];
    for (let k = 1, x = 0; k <= count; k++) nodes.push((x = this.find(k * spacing, x, Math.sign(spacing))));
    return nodes;
  }

  /** The spots whose logarithms over `centre` are the nodes, and a spot for zero and one for infinity. */
  axis(centre: number, spacing: number, cellsBelow: number, cellsAbove: number): Axis {
    const logs = [...this.from(-spacing, cellsBelow).reverse(), 0, ...this.from(spacing, cellsAbove)];
    const spots = logs.map((log) => centre * Math.exp(log));
    return new Axis(Float64Array.from([0, ...spots, INFINITY_RATIO * spots[spots.length - 1]]));
  }

  private density(x: number): number {
    let sum = this.base.weight / Math.hypot(this.base.width, x - this.base.at);
    for (const { at, width, weight } of this.clusters) sum += (weight * width) / (width * width + (x - at) ** 2);
    return sum;
  }

  /** Newton's method from the node before, with bisection where it would leave its bracket. */
  private find(target: number, before: number, direction: number): number {
    let [short, beyond] = [before, direction * Infinity];
    for (let k = 0, x = before; k < MOST_ITERATIONS; k++) {
      const miss = target - this.uniform(x);
      const next = x + miss / this.density(x);
      if (Math.abs(miss) < 1e-7) return next;
      if (miss * direction > 0) short = x;
      else beyond = x;
      x = (next - short) * (beyond - next) > 0 ? next : (short + beyond) / 2;
    }
    throw new PricingError('numerical-failure', 'The nodes of a mesh could not be placed.');
  }
}

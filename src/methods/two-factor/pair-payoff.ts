// A call or a put on two assets, at the nodes of a grid in their log spots.
import { payoffOf } from '../../problem/analysis';
import { aggregateOf, type BasketDynamics, type BasketProblem } from '../../problem/basket';
import { type PiecewiseLinear, valueAt } from '../../problem/piecewise-linear';
import { horizonOf } from '../../problem/problem';
import type { StepFunction } from '../../problem/step-function';
import type { PairGrid } from './pair-grids';
import { hasStraightKinks } from './pair-problem';

/** A cell's mean is taken at this many points along each side. */
const POINTS = 12;

export class PairPayoff {
  /** What exercise pays at each node. */
  readonly reward: Float64Array;
  private readonly payoff: PiecewiseLinear;
  private readonly held: number[];

  /** `origin` has the log spots at the grid's origin. */
  constructor(
    private readonly problem: BasketProblem,
    private readonly grid: PairGrid,
    private readonly origin: readonly number[],
  ) {
    const { x, y } = grid.mesh;
    this.payoff = payoffOf(problem.claims[0]) as PiecewiseLinear;
    this.reward = x.map((_, node) => this.at(x[node], y[node]));
    this.held = [...x.keys()].filter((node) => grid.isHeld(node));
  }

  /** A kink that runs between the nodes would make the error erratic, so each cell that it cuts takes its mean. */
  atMaturity(): Float64Array {
    if (hasStraightKinks(this.problem)) return this.reward;
    const { x, y } = this.grid.mesh;
    return this.reward.map((reward, node) => {
      const [first, second] = this.grid.cellAt(x[node], y[node]);
      const within = (a: number, b: number): number =>
        this.at(x[node] + a * first[0] + b * second[0], y[node] + a * first[1] + b * second[1]);
      const isCut = [-0.5, 0.5].some((a) => [-0.5, 0.5].some((b) => within(a, b) > 0 !== reward > 0));
      if (!isCut) return reward;
      let sum = 0;
      for (let i = 0.5; i < POINTS; i++)
        for (let j = 0.5; j < POINTS; j++) sum += within(i / POINTS - 0.5, j / POINTS - 0.5);
      return sum / POINTS ** 2;
    });
  }

  /**
   * Sets the held edges to the discounted payoff of the forwards, which is the value wherever the payoff is linear in
   * the spots (equation 2.3.4); or to the reward, if that is more and can be had.
   */
  holdEdges(values: Float64Array, { rate, yields }: BasketDynamics, time: number, isOpen: boolean): void {
    const { x, y } = this.grid.mesh;
    const accrued = (curve: StepFunction): number => curve.integral(horizonOf(this.problem)) - curve.integral(time);
    const discount = Math.exp(-accrued(rate));
    const [dx, dy] = yields.map((each) => accrued(rate) - accrued(each));
    for (const node of this.held)
      values[node] = Math.max(discount * this.at(x[node] + dx, y[node] + dy), isOpen ? this.reward[node] : 0);
  }

  private at(x: number, y: number): number {
    const spots = [Math.exp(this.origin[0] + x), Math.exp(this.origin[1] + y)];
    return valueAt(this.payoff, aggregateOf(this.problem.aggregate, spots));
  }
}

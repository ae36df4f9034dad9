// BFGS with a weak Wolfe line search, which also copes with kinks (Lewis and Overton 2013).
import { dot, times, type Vector } from '../../numerics/matrices';

const DIFFERENCE = 1e-7;
const DECREASE = 1e-4;
const FLATTENING = 0.5;
const MOST_TRIALS = 30;

type Objective = (point: Vector) => number;

interface Visit {
  point: Vector;
  value: number;
  slopes: Vector;
}

export interface Outcome {
  /** `runaway` if the objective still fell at the limit, and `spent` if the evaluations ran out. */
  end: 'settled' | 'runaway' | 'spent';
  /** By how much the objective fell. */
  gain: number;
}

/** Keeps its point and curvature, so that each of a run of like convex objectives starts where the last ended. */
export class Descent {
  point: Vector;
  private inverse: number[][];

  /** No coordinate should pass `limit`. */
  constructor(
    size: number,
    private readonly limit: number,
  ) {
    // Off the origin, where differences across a kink would be no gradient.
    this.point = Array.from({ length: size }, (_, i) => 1e-3 * Math.sin(i + 1));
    this.inverse = this.point.map((_, i) => this.point.map((_each, j) => +(i === j)));
  }

  /** Ends when a run of steps gains less than `negligible`. */
  minimise(objective: Objective, negligible: number, canGoOn: () => boolean): Outcome {
    let here = visit(objective, this.point, objective(this.point));
    const values = [here.value];
    const patience = this.point.length + 1;
    const ended = (end: Outcome['end']): Outcome => ({ end, gain: values[0] - here.value });
    while (canGoOn()) {
      const next = this.search(objective, here);
      if (!next) return ended('settled');
      this.learn(here, next);
      here = next;
      this.point = next.point;
      if (this.isBeyond(next.point)) return ended('runaway');
      values.push(here.value);
      if ((values.at(-1 - patience) ?? Infinity) - here.value < negligible) return ended('settled');
    }
    return ended('spent');
  }

  private isBeyond(point: Vector): boolean {
    return point.some((each) => Math.abs(each) > this.limit);
  }

  private search(objective: Objective, from: Visit): Visit | undefined {
    const way = times(this.inverse, from.slopes).map((each) => -each);
    const slope = dot(way, from.slopes);
    let [short, long, length] = [0, Infinity, 1];
    let best: Visit | undefined;
    for (let trial = 0; trial < MOST_TRIALS && slope < 0; trial++) {
      const point = from.point.map((each, i) => each + length * way[i]);
      const value = objective(point);
      if (value < from.value + DECREASE * length * slope) {
        best = visit(objective, point, value);
        if (dot(way, best.slopes) >= FLATTENING * slope || this.isBeyond(point)) break;
        short = length;
      } else long = length;
      if ((long - short) * Math.hypot(...way) < DIFFERENCE) break;
      length = long < Infinity ? (short + long) / 2 : 4 * length;
    }
    return best;
  }

  private learn(from: Visit, to: Visit): void {
    const step = to.point.map((each, i) => each - from.point[i]);
    const change = to.slopes.map((each, i) => each - from.slopes[i]);
    const bend = dot(step, change);
    if (!(bend > 0)) return;
    const image = times(this.inverse, change);
    const weight = 1 + dot(change, image) / bend;
    this.inverse = this.inverse.map((row, i) =>
      row.map((each, j) => each + (weight * step[i] * step[j] - step[i] * image[j] - image[i] * step[j]) / bend),
    );
  }
}

/** Ma (2015), (6.21). */
function visit(objective: Objective, point: Vector, value: number): Visit {
  const slopes = point.map((own, i) => {
    const step = DIFFERENCE * Math.max(1, Math.abs(own));
    return (objective(point.map((each, j) => (i === j ? each + step : each))) - value) / step;
  });
  return { point, value, slopes };
}

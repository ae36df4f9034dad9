import { Mesh } from '../../numerics/mesh';
import type { Profile } from '../../numerics/profile';
import type { Centre } from '../../numerics/stretch';
import type { PiecewiseLinear } from '../../problem/piecewise-linear';
import type { Problem } from '../../problem/problem';
import type { EventDate } from '../../problem/timeline';
import type { Domain } from '../grid/domain';
import { assignSteps, epochsOf, type Epoch } from '../grid/epochs';
import { centreWidth, remoteness } from '../grid/mesh-design';
import { FAST_TRAVEL, type Resolution } from '../grid/plan';
import { NOW } from '../method';

/** The dividends must leave this share of the spot, and of the lowest spot that is covered. */
const LEAST_REMAINDER = 0.7;
const LEAST_LOW_REMAINDER = 0.1;

/** A plain call or put, American from now or European. */
export interface Strip {
  problem: Problem;
  payoff: PiecewiseLinear;
  /** The payoff, tagged for exercise. */
  reward: Profile;
  american: boolean;
  dates: readonly EventDate[];
  domain: Domain;
}

/** Nodes are placed at maturity. Going back in time, each dividend slides them to the spots that fall onto them. */
export class StripPlan {
  private constructor(
    readonly strip: Strip,
    readonly epochs: readonly Epoch[],
    readonly mesh: Mesh,
    readonly steps: number,
  ) {}

  /** Around a spot, in cells no wider than a centre of `widest` has. Undefined if dividends or drift are too large. */
  static around(strip: Strip, spot: number, resolution: Resolution, widest = Infinity): StripPlan | undefined {
    const { problem, dates, payoff } = strip;
    const { deviation, deviations } = strip.domain;
    const epochs = epochsOf(problem, dates, NOW);
    assignSteps(problem, dates, epochs, NOW, resolution.steps);
    let steps = 0;
    let travel = 0;
    let fall = 0;
    let rise = 0;
    for (const { periods } of epochs) {
      for (const period of periods) {
        steps += period.steps;
        travel += period.drift * (period.to - period.from);
        fall = Math.min(fall, travel);
        rise = Math.max(rise, travel);
      }
    }
    let factor = 1;
    let drop = 0;
    for (const date of dates) {
      factor *= date.factor;
      drop = drop * date.factor + date.amount;
    }
    const noise = deviation * (deviations + deviation / 2);
    const lowest = factor * spot * Math.exp(fall - noise);
    const remainder = 1 - drop / (factor * spot);
    const fits = remainder > LEAST_REMAINDER && lowest - drop > LEAST_LOW_REMAINDER * lowest;
    if (!fits || rise - fall > FAST_TRAVEL * deviation) return undefined;

    const at = Math.log(factor * spot - drop);
    const width = centreWidth(deviation) / remainder;
    const strike = Math.log(payoff.knots[0]);
    // What the first dividend leaves has little time to spread before it is read.
    const firstDeviation = Math.sqrt(problem.dynamics.volatility.mostAccrued(0, dates[1].time));
    const narrow = strip.american ? Math.max(2 * centreWidth(firstDeviation), width / 10) : width;
    const centres: Centre[] = [
      { at, width: Math.min(width, narrow, widest) },
      { at: strike, width: width * remoteness(Math.abs(strike - at), deviation) },
    ];
    const high = factor * spot * Math.exp(rise + noise) - drop;
    const mesh = new Mesh(
      { low: lowest - drop, high, centres, pins: [], wishes: [payoff.knots[0]] },
      resolution.spacing,
    );
    return new StripPlan(strip, epochs, mesh, steps);
  }

  /** Node-steps. */
  work(level: number): number {
    return this.mesh.nodeCount(level) * (this.steps << level);
  }
}

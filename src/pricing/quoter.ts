import type { Approximation } from '../accuracy/extrapolation';
import { LocalValues } from '../numerics/samples';
import { hasBarriers, heldTheta, isPlainVanilla, neverNegativeOn, payoffOf } from '../problem/analysis';
import { isAverage } from '../problem/average';
import { type PiecewiseLinear, valueAt } from '../problem/piecewise-linear';
import { type Claim, EXERCISED, type Problem, rootOf, SETTLED } from '../problem/problem';
import { pillarsOf, runsFrom } from '../problem/timeline';
import type { Valuation } from './results';

export type Quote = Pick<Valuation<number>, 'price' | 'delta' | 'gamma' | 'theta'>;

const localValues = new LocalValues();

/** Where nothing changes with time and exercise is always allowed, a shorter life is never worth more. */
function neverGainsByAgeing(problem: Problem): boolean {
  const { claims, dynamics } = problem;
  return (
    claims.length === 1 &&
    runsFrom(claims[0].exercise?.schedule, 0) &&
    !isAverage(problem) &&
    !hasBarriers(problem) &&
    dynamics.dividends.length + pillarsOf(dynamics).length === 0
  );
}

/** Under stochastic volatility paths scale with the spot, so a call or put is convex unless a dividend is in cash. */
const staysConvex = (problem: Problem): boolean =>
  isPlainVanilla(problem) && !isAverage(problem) && problem.dynamics.dividends.every(({ amount }) => !amount);

/** Reads prices and Greeks from a solution, within the bounds that rule out arbitrage. */
export class Quoter {
  private readonly claim: Claim;
  private readonly payoff: PiecewiseLinear | undefined;
  private readonly floor: number;
  private readonly mostTheta: number;
  private readonly leastGamma: number;

  constructor(
    private readonly problem: Problem,
    private readonly solution: Approximation,
  ) {
    this.claim = rootOf(problem);
    this.payoff = payoffOf(this.claim);
    this.floor = neverNegativeOn(problem.claims) ? 0 : -Infinity;
    // Beside the boundary, a two-factor grid's theta and gamma are small differences of large terms.
    const isTwoFactor = problem.dynamics.volatility.kind === 'stochastic';
    this.mostTheta = isTwoFactor && neverGainsByAgeing(problem) ? 0 : Infinity;
    this.leastGamma = isTwoFactor && staysConvex(problem) ? 0 : -Infinity;
  }

  quote(spot: number, time: number, state?: number): Quote {
    this.solution.read(spot, time, localValues, state);
    const { value, slope, curvature, otherTerms, region } = localValues;
    let price = Math.max(value, this.floor);
    // Adding zero turns -0, which JSON would lose, into 0.
    const delta = slope + 0;
    const gamma = Math.max(curvature, this.leastGamma) + 0;
    if (region === SETTLED) return { price, delta, gamma, theta: 0 };
    if (this.payoff && runsFrom(this.claim.exercise?.schedule, time))
      price = Math.max(price, valueAt(this.payoff, spot));
    if (region & SETTLED) return { price, delta, gamma, theta: 0 };

    // Where the contract is held, the pricing equation gives theta.
    const { dynamics } = this.problem;
    const { volatility } = dynamics;
    // An Asian's state is its average.
    const variance = isAverage(this.problem) ? undefined : state;
    const local = volatility.kind === 'stochastic' ? (variance ?? volatility.v0) : undefined;
    const theta = heldTheta(dynamics, spot, time, { value: price, slope, curvature }, local) - otherTerms;
    return { price, delta, gamma, theta: Math.min(theta, this.mostTheta) + 0 };
  }

  regionAt(spot: number, time: number, state?: number): number {
    this.solution.read(spot, time, localValues, state);
    return localValues.region;
  }

  isExercised(spot: number, time: number, state?: number): boolean {
    return (this.regionAt(spot, time, state) & EXERCISED) !== 0;
  }
}

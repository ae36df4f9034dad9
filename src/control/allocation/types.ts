import type { BlackScholesModel, HestonModel, KouModel, MertonModel } from '../../request/types';
import type { Progress } from '../../request/progress';

/** Wealth that is split between one risky asset and a bond. Times are years from now. */
export interface Portfolio {
  horizon: number;
  /** Today's, before any contribution. */
  wealth: number;
  /** The bond's, continuously compounded. */
  rate: number;
  /** Of the risky asset, in the real world. Jumps need `periods`, and Heston's model needs their absence. */
  model: (BlackScholesModel & { volatility: number }) | HestonModel | MertonModel | KouModel;
  /** The risky asset's expected return, continuously compounded. Not under Heston's model. */
  drift?: number;
  /** Instead of `drift`: the return over the rate is this times the variance of the diffusion. */
  riskPremium?: number;
  /** Equal periods, at the start of each of which wealth is split anew. Default: it is split all the time. */
  periods?: number;
  /** Paid in at the start of each period, or without periods steadily, this much a year. Default: 0. */
  contribution?: number;
  /** The most of wealth that may be at risk. The least is none. Default: 1, which is also the most with `periods`. */
  maxLeverage?: number;
}

/**
 * Gives one of its two fields. The policy minimises the mean square shortfall of the final wealth from a target, which
 * makes it mean-variance efficient. What is not needed to reach the target without risk is left out.
 */
export interface AllocationProblem extends Portfolio {
  targetWealth?: number;
  /** Of the final wealth. The target that gives it is searched for. */
  targetMean?: number;
}

/** A fixed grid for one of the papers' schemes. */
export interface AllocationScheme {
  /** Ma's monotone scheme for continuous rebalancing, or Forsyth and Labahn's for periods. */
  type: 'wide-stencil' | 'fourier';
  /** In wealth and then any variance; or in the logarithm of the risky holding and then in the bond. */
  nodes: readonly number[];
  /** For `'wide-stencil'`: time steps, and from 4 to 256 amounts at risk to choose among. Default: in step with the nodes. */
  steps?: number;
  controls?: number;
}

export interface AllocationOptions {
  /** On the mean and the standard deviation. Default: 1e-4 of the target. */
  tolerance?: number;
  /** In node-steps. Default: some seconds' worth. */
  maxWork?: number;
  /** Milliseconds for each allocation. Then the best result so far comes, with `converged: false`. Default: none. */
  timeLimit?: number;
  /** Default: the fastest, refined to the tolerance. */
  scheme?: AllocationScheme;
  onProgress?: Progress;
}

export interface FrontierOptions extends AllocationOptions {
  /** Default: 25, from what the bond alone gives to five times that. */
  targets?: readonly number[];
}

export interface AllocationState {
  /** Default: 0. With periods, it stands for the start of its own. */
  time?: number;
  /** After any contribution at that time. */
  wealth: number;
  /** Under Heston's model. Default: `v0`. */
  variance?: number;
}

/** Of the final wealth. */
export interface Moments {
  mean: number;
  stdDev: number;
}

export interface Simulation extends Moments {
  median: number;
  /** Of the mean. */
  standardError: number;
}

export interface SimulationOptions {
  /** Default: 100,000. */
  paths?: number;
  /** Default: 1. */
  seed?: number;
  /** Without periods. Default: 50 a year, and at least 100. */
  steps?: number;
  /** Runs the policy in another world than it was made for. Default: its own. */
  model?: Portfolio['model'];
  onProgress?: Progress;
}

export interface Allocation extends Moments {
  targetWealth: number;
  /** The mean square shortfall from the target. */
  value: number;
  /** Meant as a bound on the errors of `mean` and `stdDev`. */
  errorEstimate: number;
  converged: boolean;
  /** The share of wealth to hold in the risky asset. */
  policy(state: AllocationState): number;
  /** Follows the policy along random paths. */
  simulate(options?: SimulationOptions): Simulation;
  diagnostics: { method: string; nodes: number[]; steps: number };
}

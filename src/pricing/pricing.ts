import { DEFAULT_MAX_WORK } from '../accuracy/refine';
import { runTask } from '../accuracy/task';
import { averagingOf } from '../contracts/asian';
import { claimsOf, scaleOf } from '../contracts/claims';
import { PricingError } from '../errors/pricing-error';
import { byFormula, solveAtSpot } from '../methods/default-method';
import type { Spectrum } from '../methods/fourier/spectrum';
import { type Bump, type Estimate, type Goal, NOW } from '../methods/method';
import { dynamicsOf } from '../models/dynamics';
import type { AverageProblem } from '../problem/average';
import { horizonOf, type Problem } from '../problem/problem';
import type { Options } from '../request/options';
import type { ValidRequest } from '../request/read-request';
import type { SpotRequest } from '../request/types';
import { Quoter } from './quoter';
import type { Valuation } from './results';

const DEFAULT_RELATIVE_TOLERANCE = { one: 1e-5, several: 1e-4 };
/** Bumps are small because both sides of a difference are solved alike, so that little but rounding is amplified. */
export const RELATIVE_VOLATILITY_BUMP = 1e-4;
export const RATE_BUMP = 1e-6;
const NO_BUMPS: readonly Bump[] = [];

export type Region = Pick<Goal, 'spots' | 'times' | 'variances' | 'averages'>;

/** A valid request, as the methods take it. */
export class Pricing {
  readonly problem: Problem;
  readonly goal: Goal;
  readonly id: string | undefined;

  /** By default the tolerance is to hold at today's market alone. `spectra` may be shared with other requests. */
  constructor(request: SpotRequest<number>, options: Options, region?: Region, spectra: Spectrum[] = []) {
    const { id, contract, market, model } = request;
    const { spot } = market;
    this.id = id;
    const problem = { spot, dynamics: dynamicsOf(market, model), claims: claimsOf(contract) };
    this.problem =
      contract.type === 'asian' ? ({ ...problem, averaging: averagingOf(contract) } as AverageProblem) : problem;
    this.goal = {
      tolerance: toleranceOf(request, options),
      maxWork: options.maxWork ?? DEFAULT_MAX_WORK,
      spots: region?.spots ?? { min: spot, max: spot },
      times: region?.times ?? NOW,
      variances: region?.variances,
      averages: region?.averages,
      spectra,
      solver: options.method,
      boundary: true,
      bumps: options.greeks?.length ? bumpsOf(request, this.problem, options.greeks) : NO_BUMPS,
    };
  }

  /** If not, there is no gain in keeping it, and its memory, until others are ready. */
  get sharesLanes(): boolean {
    return !this.goal.solver && this.problem.dynamics.volatility.kind !== 'stochastic';
  }

  /** At the spot, with no other request to share lanes with. */
  alone(): Valuation<number> {
    const { problem, goal } = this;
    return this.valuation(byFormula(problem, goal) ?? runTask(solveAtSpot(problem, goal)));
  }

  valuation({ solution, errorEstimate, sensitivities, exerciseBoundary, diagnostics }: Estimate): Valuation<number> {
    const { id, problem } = this;
    const { tolerance, bumps } = this.goal;
    const { price, delta, gamma, theta } = new Quoter(problem, solution).quote(problem.spot, 0);
    let sum = price + errorEstimate + delta + gamma + theta;
    const converged = errorEstimate <= tolerance;
    const valuation: Valuation<number> =
      id === undefined
        ? { price, errorEstimate, converged, delta, gamma, theta, diagnostics }
        : { id, price, errorEstimate, converged, delta, gamma, theta, diagnostics };
    for (let k = 0; k < bumps.length; k++) {
      sum += valuation[bumps[k].parameter === 'rate' ? 'rho' : 'vega'] = sensitivities[k] + 0;
    }
    if (exerciseBoundary !== undefined) sum += valuation.exerciseBoundary = exerciseBoundary;
    checkFinite(sum);
    return valuation;
  }
}

export function checkFinite(sum: number): void {
  if (!Number.isFinite(sum))
    throw new PricingError('numerical-failure', 'The solve left the range of floating-point numbers.');
}

export function toleranceOf({ contract, market: { spot } }: ValidRequest, options: Options): number {
  const share = options.relativeTolerance ?? DEFAULT_RELATIVE_TOLERANCE[typeof spot === 'number' ? 'one' : 'several'];
  return options.tolerance ?? share * scaleOf(contract, spot);
}

/** Whatever went wrong, as the error that callers are promised. */
export function asPricingError(error: unknown, id: string | undefined): PricingError {
  const failure =
    error instanceof PricingError ? error : new PricingError('numerical-failure', `The solve failed: ${String(error)}`);
  if (failure !== error) failure.cause = error;
  if (id !== undefined) failure.id = id;
  return failure;
}

function bumpsOf({ market, model }: SpotRequest<number>, problem: Problem, greeks: readonly string[]): Bump[] {
  const bumps: Bump[] = [];
  if (greeks.includes('vega')) {
    const horizon = horizonOf(problem);
    const typical = Math.sqrt(problem.dynamics.volatility.mostAccrued(0, horizon) / horizon);
    const size = RELATIVE_VOLATILITY_BUMP * (typical || 1);
    bumps.push({ parameter: 'volatility', size, dynamics: dynamicsOf(market, model, { volatility: size, rate: 0 }) });
  }
  if (greeks.includes('rho')) {
    const dynamics = dynamicsOf(market, model, { volatility: 0, rate: RATE_BUMP });
    bumps.push({ parameter: 'rate', size: RATE_BUMP, dynamics });
  }
  return bumps;
}

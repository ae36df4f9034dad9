import { DEFAULT_MAX_WORK } from '../accuracy/refine';
import { improving, runTask, type Task } from '../accuracy/task';
import { scaleOf } from '../contracts/claims';
import { PricingError } from '../errors/pricing-error';
import { afterShare, isTimed, until, wasCut } from '../errors/time-limit';
import { byFormula, solveAtSpot } from '../engines/select';
import type { Spectrum } from '../solver/fourier/spectrum';
import { type Bump, type Estimate, type Goal, NOW } from '../solver/method';
import { typicalDeviation } from '../problem/analysis';
import { accruedNow, isBond } from '../problem/bond';
import { horizonOf, type Problem } from '../problem/problem';
import type { Options } from '../request/options';
import type { ValidRequest } from '../request/read-request';
import type { SpotRequest } from '../request/types';
import { checkEscrow } from './check-escrow';
import { checkFinite } from './check-finite';
import { bumpOf, FIRST_ORDER, isSecondOrder } from './greeks/bumps';
import { type CloseUp, closeUpTolerance, closeUpWork, isBlurred, solveCloseUp } from './greeks/close-up';
import { refineGreeks, type SolveRound, withRefined, withValues } from './greeks/refine-greeks';
import { problemOf } from './problem-of';
import { Quoter } from './quoter';
import type { Valuation } from './results';

export const DEFAULT_RELATIVE_TOLERANCE = { one: 1e-5, several: 1e-4 };
/** Of the time left, for a solve that another must follow. */
export const FIRST_SOLVE_SHARE = 0.5;
const NO_BUMPS: readonly Bump[] = [];

export type Region = Pick<Goal, 'spots' | 'times' | 'variances' | 'averages'>;

/** A valid request on one asset, as the problem and the goal that engines take. Turns their answer into a valuation. */
export class Pricing {
  readonly problem: Problem;
  readonly goal: Goal;
  readonly id: string | undefined;

  /** By default the tolerance is to hold at today's market alone. `spectra` may be shared with other requests. */
  constructor(
    private readonly request: SpotRequest<number>,
    private readonly options: Options,
    region?: Region,
    spectra: Spectrum[] = [],
  ) {
    const { spot } = request.market;
    const { greeks } = options;
    this.id = request.id;
    this.problem = problemOf(request, options.method !== undefined);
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
      bumps:
        greeks?.length && !this.needsCloseUp
          ? FIRST_ORDER.filter((greek) => greeks.includes(greek)).map((greek) => this.bumpOf(greek))
          : NO_BUMPS,
    };
    if (request.market.dividendModel === 'escrowed') checkEscrow(this.problem, this.goal);
  }

  /** Whether this solve can share SIMD lanes. If it cannot, run it at once and free its memory. */
  get sharesLanes(): boolean {
    return !this.goal.solver && this.problem.dynamics.volatility.kind !== 'stochastic';
  }

  /** Prices the request at its own spot, without sharing lanes with other requests. */
  alone(): Valuation<number> {
    return this.byFormula() ?? runTask(isTimed() ? this.withGreeks(this.first(solveAtSpot)) : this.byEngine());
  }

  /** Solves for the price at once, and leaves time for the solves that must follow. */
  first<Solved>(solve: (problem: Problem, goal: Goal) => Task<Solved>): Solved {
    const isFollowed = this.needsCloseUp || (this.request.credit && !isBond(this.problem));
    return until(afterShare(isFollowed ? FIRST_SOLVE_SHARE : 1), () => runTask(solve(this.problem, this.goal)));
  }

  byFormula(): Valuation<number> | undefined {
    const estimate = byFormula(this.problem, this.goal);
    return estimate && (this.needsCloseUp ? runTask(this.withGreeks(estimate)) : this.valuation(estimate));
  }

  *byEngine(): Task<Valuation<number>> {
    return yield* this.withGreeks(yield* solveAtSpot(this.problem, this.goal));
  }

  /** The valuation of an estimate, with the Greeks of further solves wherever the estimate's own will not do. */
  *withGreeks(estimate: Estimate): Task<Valuation<number>> {
    const { problem, goal, request } = this;
    const { greeks = [], greekTolerance } = this.options;
    const exerciseBoundary = estimate.edge ?? estimate.exerciseBoundary;
    const valuation = this.valuation(estimate);
    if (!this.needsCloseUp && !isBlurred(estimate, problem, goal)) return valuation;

    const setting: CloseUp = { problem, goal, greeks, bumpOf: (greek, multiple) => this.bumpOf(greek, multiple) };
    const scale = scaleOf(request.contract, problem.spot);
    if (greekTolerance) {
      const scales = { scale, spot: problem.spot, deviation: typicalDeviation(problem), maturity: horizonOf(problem) };
      const solveRound: SolveRound = (tolerance, shrink, before) =>
        solveCloseUp(setting, tolerance, before?.exerciseBoundary ?? exerciseBoundary, shrink);
      return withRefined(valuation, yield* refineGreeks(solveRound, scales, greekTolerance));
    }
    // A convertible's close-up gains nothing from a tighter tolerance.
    const tolerance =
      this.sharesLanes && !isBond(problem) ? closeUpTolerance(setting, valuation, scale) : goal.tolerance;
    if (this.sharesLanes) setting.goal = { ...goal, maxWork: closeUpWork(goal, estimate) };
    const task = solveCloseUp(setting, tolerance, exerciseBoundary);
    const closeUp = yield* this.needsCloseUp ? task : improving(task);
    // One that ran out of time may be coarser than the price's own solve.
    return closeUp && (this.needsCloseUp || !wasCut()) ? withValues(valuation, closeUp.values) : valuation;
  }

  /** Whether the options ask for more than the price's own solve gives. */
  private get needsCloseUp(): boolean {
    const { greeks, greekTolerance } = this.options;
    return greekTolerance !== undefined || (greeks?.some(isSecondOrder) ?? false);
  }

  private bumpOf(greek: Bump['greek'], multiple?: number): Bump {
    return bumpOf(this.request, this.problem, this.options.method !== undefined, greek, multiple);
  }

  private valuation(estimate: Estimate): Valuation<number> {
    const { solution, errorEstimate, sensitivities, exerciseBoundary, bondPart = NaN, diagnostics } = estimate;
    const { id, problem, request } = this;
    const { tolerance, bumps } = this.goal;
    const { price, delta, gamma, theta } = new Quoter(problem, solution).quote(problem.spot, 0);
    let sum = price + errorEstimate + delta + gamma + theta;
    const converged = errorEstimate <= tolerance;
    const valuation: Valuation<number> =
      id === undefined
        ? { price, errorEstimate, converged, delta, gamma, theta, diagnostics }
        : { id, price, errorEstimate, converged, delta, gamma, theta, diagnostics };
    for (let k = 0; k < bumps.length; k++) sum += valuation[bumps[k].greek] = sensitivities[k] + 0;
    // A vanishing yield sends a call's exercise boundary to infinity, and it is then left out.
    if (exerciseBoundary !== undefined && exerciseBoundary !== Infinity)
      sum += valuation.exerciseBoundary = exerciseBoundary;
    if (isBond(problem)) {
      valuation.cleanPrice = price - (valuation.accruedInterest = accruedNow(problem.bond));
      sum += valuation.equityPart = price - (valuation.bondPart = bondPart + 0);
    } else if (request.credit) {
      const riskFree = new Pricing({ ...request, credit: undefined }, riskFreeOptions(this.options, tolerance));
      riskFree.goal.boundary = false;
      valuation.xva =
        price - until(afterShare(this.needsCloseUp ? FIRST_SOLVE_SHARE : 1), () => riskFree.alone().price);
    }
    checkFinite(sum);
    return valuation;
  }
}

export const riskFreeOptions = ({ method, maxWork }: Options, tolerance: number): Options => ({
  method,
  maxWork,
  tolerance: tolerance / 4,
});

export function toleranceOf({ contract, market: { spot } }: ValidRequest, options: Options): number {
  const share = options.relativeTolerance ?? DEFAULT_RELATIVE_TOLERANCE[typeof spot === 'number' ? 'one' : 'several'];
  return options.tolerance ?? share * scaleOf(contract, spot);
}

/** Wraps anything thrown as a `PricingError` that carries the request's id. */
export function asPricingError(error: unknown, id: string | undefined): PricingError {
  const failure =
    error instanceof PricingError ? error : new PricingError('numerical-failure', `The solve failed: ${String(error)}`);
  if (failure !== error) failure.cause = error;
  if (id !== undefined) failure.id = id;
  return failure;
}

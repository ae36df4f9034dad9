import { DEFAULT_MAX_WORK } from '../../accuracy/refine';
import { scaleOf } from '../../contracts/claims';
import { PricingError } from '../../errors/pricing-error';
import { afterShare, timed, unconverge, until } from '../../errors/time-limit';
import { refineBasket } from '../../solver/multi-asset/refinement';
import { dot } from '../../numerics/matrices';
import { price } from '../../pricing/price';
import { checkFinite } from '../../pricing/check-finite';
import { asPricingError, toleranceOf } from '../../pricing/pricing';
import { sizeOf } from '../../problem/basket';
import type { Options } from '../../request/options';
import type { PricingRequest } from '../../request/public-types';
import { readOptions } from '../../request/read-options';
import { isBasket, readRequest, type ValidRequest } from '../../request/read-request';
import { common } from '../../request/schema/options';
import { fields } from '../../request/shapes/fields';
import { read } from '../../request/shapes/shape';
import { onProgress, type Progress } from '../../request/progress';
import { HedgedPlan } from './hedged-lattice';
import { problemOf, withRoomForHedges } from './hedged-problem';
import { readHedges } from './listed-options';
import { bestPositions } from './positions';
import type { Hedge, HedgeOptions, StaticHedge } from './types';

/** Of the time limit. */
const UNHEDGED_SHARE = 0.2;

const { tolerance, relativeTolerance, maxWork, timeLimit } = common;
const hedgeOptions = fields<HedgeOptions>({ tolerance, relativeTolerance, maxWork, timeLimit, onProgress });

/**
 * Finds the positions in listed options that bring a bound under `uncertain-volatility` furthest in.
 * @throws {PricingError} if the input is invalid or unsupported, or the hedges' prices are an arbitrage.
 */
export function staticHedge(
  request: PricingRequest,
  hedges: readonly Hedge[],
  options: HedgeOptions = {},
): StaticHedge {
  const { onProgress: report, timeLimit: limit, ...accuracy } = read(hedgeOptions, options, 'options');
  const validOptions = readOptions(accuracy);
  const valid = readRequest(request);
  try {
    const found = timed(limit, () => hedge(valid, hedges, validOptions, report), unconverge);
    return { ...(valid.id !== undefined && { id: valid.id }), ...found };
  } catch (error) {
    // What `onProgress` throws is the caller's way to stop, and passes as it is.
    throw error instanceof PricingError ? asPricingError(error, valid.id) : error;
  }
}

function hedge(request: ValidRequest, hedges: unknown, options: Options, report: Progress | undefined): StaticHedge {
  const plain = problemOf(request);
  const listed = readHedges(hedges, request);
  const problem = withRoomForHedges(
    plain,
    listed.map(({ maturity }) => maturity),
  );
  const tolerance = toleranceOf(request, options);
  const goal = { tolerance, maxWork: options.maxWork ?? DEFAULT_MAX_WORK, ranges: undefined, bumps: [] };
  const planFor = (share: number): HedgedPlan =>
    new HedgedPlan(problem, { ...goal, tolerance: share * tolerance }, listed, !isBasket(request));
  const unhedged = until(afterShare(UNHEDGED_SHARE), () => price(request as PricingRequest, options));

  let levels = 0;
  const { positions, gap } = bestPositions(planFor(1), goal, scaleOf(request.contract, request.market.spot), (done) => {
    levels = done;
    report?.({ done, total: Math.max(done, 3) + 1 });
  });

  // The domain must be wide enough for the positions too.
  const exposure = dot(
    positions.map(Math.abs),
    listed.map(({ asset }) => problem.spots[asset]),
  );
  const leverage = 1 + exposure / (sizeOf(problem) || Infinity);
  const refinable = planFor(1 / leverage).refinable(positions);
  const residual = refineBasket(
    problem,
    { ...goal, tolerance: gap < tolerance ? Math.max(tolerance - gap, tolerance / 10) : tolerance },
    { ...refinable, errorFloor: leverage * refinable.errorFloor },
  );
  const value =
    residual.solution.read(problem.spots).value +
    dot(
      positions,
      listed.map((each) => each.price),
    );
  const errorEstimate = residual.errorEstimate + gap;
  checkFinite(value + errorEstimate);
  report?.({ done: levels + 1, total: levels + 1 });
  return {
    price: value,
    errorEstimate,
    converged: errorEstimate <= tolerance,
    positions,
    unhedged: { price: unhedged.price, errorEstimate: unhedged.errorEstimate },
  };
}

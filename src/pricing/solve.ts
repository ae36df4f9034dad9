import { runTask } from '../accuracy/task';
import { PricingError } from '../errors/pricing-error';
import { solveByDefault } from '../methods/default-method';
import { type Answer, type BoundarySlice, NOW, type Range } from '../methods/method';
import type { SolveOptions } from '../request/options';
import { readPoint, readSolveOptions } from '../request/read-options';
import { readRequest } from '../request/read-request';
import type { PricingRequest } from '../request/types';
import { asPricingError, Pricing } from './pricing';
import { Quoter } from './quoter';
import type { Point, Solution } from './results';

const DEFAULT_SPOT_RANGE = 0.1;
/** A point this little outside a range, as `1.1 * spot` may be by rounding, is inside. */
const SLACK = 1e-11;

/**
 * Solves for a whole range of spots, and of times if asked, to be read at no further cost.
 * @throws {PricingError} if the request or the options are invalid, unsupported or beyond a limit.
 */
export function solve(request: PricingRequest, options?: SolveOptions): Solution {
  const validOptions = readSolveOptions(options);
  const valid = readRequest(request);
  const { spot } = valid.market;
  const { maturity } = valid.contract;
  const spots = validOptions.spotRange ?? {
    min: spot * (1 - DEFAULT_SPOT_RANGE),
    max: spot * (1 + DEFAULT_SPOT_RANGE),
  };
  const { min, max } = validOptions.timeRange ?? NOW;
  try {
    if (max > maturity * (1 + SLACK)) {
      const message = `options.timeRange.max is ${max}, after the maturity ${maturity}. Times are years from now.`;
      throw new PricingError('invalid-input', message, 'options.timeRange.max');
    }
    const times = { min: Math.min(min, maturity), max: Math.min(max, maturity) };
    const pricing = new Pricing(valid, validOptions, spots, times);
    return solutionOf(pricing, runTask(solveByDefault(pricing.problem, pricing.goal)));
  } catch (error) {
    throw asPricingError(error, valid.id);
  }
}

function solutionOf(pricing: Pricing, answer: Answer): Solution {
  const { spots, times } = pricing.goal;
  const ownSpot = pricing.problem.spot;
  const valuation = pricing.valuation(answer);
  const quoter = new Quoter(pricing.problem, answer.solution);
  const spotOf = ({ spot = ownSpot }: Point): number =>
    spot === ownSpot ? spot : within(spot, spots, 'spot', 'spotRange');
  const timeOf = ({ time = 0 }: Point): number => (time === 0 ? time : within(time, times, 'time', 'timeRange'));
  let grid: Solution['grid'] | undefined;
  let history: BoundarySlice[] | undefined;
  return {
    valuation,
    at: (point) => quoter.quote(spotOf(checked(point)), timeOf(point)),
    isExercised: (point) => quoter.isExercised(spotOf(checked(point)), timeOf(point)),
    exerciseBoundary() {
      try {
        history ??= answer.boundaryHistory();
      } catch (error) {
        throw asPricingError(error, valuation.id);
      }
      return history.map(({ time, spots }) => ({ time, spots: [...spots] }));
    },
    get grid() {
      if (grid) return grid;
      const nodes = answer.plotSpots();
      return (grid = { axes: [{ name: 'spot', nodes }], values: nodes.map((spot) => quoter.quote(spot, 0).price) });
    },
  };
}

/** Lets an ordinary point through at once, and leaves any other to the schema. `within` checks its numbers. */
function checked(point: Point): Point {
  let ordinary = typeof point === 'object' && (point as Point | null) !== null && !Array.isArray(point);
  for (const key in point) ordinary &&= key === 'spot' || key === 'time';
  if (!ordinary) readPoint(point);
  return point;
}

function within(value: number, { min, max }: Range, field: string, option: string): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  return nearlyWithin(value, min, max, field, option);
}

function nearlyWithin(value: number, min: number, max: number, field: string, option: string): number {
  readPoint({ [field]: value });
  if (value >= min * (1 - SLACK) && value <= max * (1 + SLACK)) return value < min ? min : max;
  const message = `point.${field} is ${value}, outside the solved range ${min} to ${max}. Solve with a wider ${option}.`;
  throw new PricingError('invalid-input', message, `point.${field}`);
}

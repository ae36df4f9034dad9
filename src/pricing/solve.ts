import { PricingError } from '../errors/pricing-error';
import { NOW, type Range } from '../methods/method';
import type { SolveOptions } from '../request/options';
import { readPoint, readSlice, readSolveOptions } from '../request/read-options';
import { readRequest } from '../request/read-request';
import type { PricingRequest } from '../request/types';
import { asPricingError } from './pricing';
import type { Point, Solution } from './results';
import { Solved } from './solved';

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
    return solutionOf(new Solved(valid, validOptions, spots, times));
  } catch (error) {
    throw asPricingError(error, valid.id);
  }
}

function solutionOf(solved: Solved): Solution {
  const { spots, times, valuation } = solved;
  const ownSpot = solved.request.market.spot;
  const spotOf = ({ spot = ownSpot }: Point): number =>
    spot === ownSpot ? spot : within(spot, spots, 'spot', 'spotRange');
  const timeOf = ({ time = 0 }: Point): number => (time === 0 ? time : within(time, times, 'time', 'timeRange'));
  let grid: Solution['grid'] | undefined;
  return {
    valuation,
    at(input) {
      const point = checked(input);
      return solved.quoterAt(point.variance).quote(spotOf(point), timeOf(point), point.variance);
    },
    isExercised(input) {
      const point = checked(input);
      return solved.quoterAt(point.variance).isExercised(spotOf(point), timeOf(point), point.variance);
    },
    exerciseBoundary: (slice) =>
      solved.boundaryAt(readSlice(slice).variance).map(({ time, spots }) => ({ time, spots: [...spots] })),
    get grid() {
      return (grid ??= solved.grid());
    },
  };
}

/** Lets an ordinary point through at once, and leaves any other to the schema. `within` checks its numbers. */
function checked(point: Point): Point {
  let ordinary = typeof point === 'object' && (point as Point | null) !== null && !Array.isArray(point);
  for (const key in point) ordinary &&= key === 'spot' || key === 'time' || key === 'variance';
  return ordinary ? point : readPoint(point);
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

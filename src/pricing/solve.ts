import { PricingError } from '../errors/pricing-error';
import { timed, unconverge } from '../errors/time-limit';
import { NOW } from '../solver/method';
import { invalid } from '../request/invalid';
import type { Greek, SolveOptions } from '../request/options';
import type { PricingRequest, Spots } from '../request/public-types';
import { readPoint, readSlice, readSolveOptions } from '../request/read-options';
import { isBasket, readRequest } from '../request/read-request';
import type { Interval, SpotRequest } from '../request/types';
import { basketSolution } from './basket-solution';
import { asPricingError } from './pricing';
import { onlyNow, rangeAround, SLACK, within } from './ranges';
import type { Point, Solution, ValuationWith } from './results';
import { Solved } from './solved';

/** Solves for a range, with the Greeks that `options.greeks` lists in its `valuation`. */
export function solve<Spot extends Spots, const Greeks extends readonly Greek[]>(
  request: PricingRequest<Spot>,
  options: SolveOptions & { greeks: Greeks },
): Solution<Spot> & { valuation: ValuationWith<Spot, Greeks> };
/**
 * Solves for a whole range of spots, and of times if asked, to be read at no further cost.
 * @throws {PricingError} if the request or the options are invalid, unsupported or beyond a limit.
 */
export function solve<Spot extends Spots>(request: PricingRequest<Spot>, options?: SolveOptions): Solution<Spot>;
export function solve<Spot extends Spots>(request: PricingRequest<Spot>, options?: SolveOptions): Solution<Spot> {
  const validOptions = readSolveOptions(options);
  return timed(
    validOptions.timeLimit,
    () => {
      const valid = readRequest(request);
      try {
        return (
          isBasket(valid) ? basketSolution(valid, validOptions) : solutionOf(solveSpot(valid, validOptions))
        ) as Solution<Spot>;
      } catch (error) {
        throw asPricingError(error, valid.id);
      }
    },
    ({ valuation }) => unconverge(valuation),
  );
}

function solveSpot(request: SpotRequest<number>, options: SolveOptions): Solved {
  const { maturity } = request.contract;
  const { min, max } = options.timeRange ?? NOW;
  if (Array.isArray(options.spotRange))
    throw invalid('options.spotRange', 'is a list, but there is one asset. Give one { min, max }.');
  if (max > 0 && request.contract.type === 'asian') throw onlyNow('options.timeRange');
  if (max > maturity * (1 + SLACK)) {
    const message = `options.timeRange.max is ${max}, after the maturity ${maturity}. Times are years from now.`;
    throw new PricingError('invalid-input', message, 'options.timeRange.max');
  }
  const spots = (options.spotRange as Interval | undefined) ?? rangeAround(request.market.spot);
  return new Solved(request, options, spots, { min: Math.min(min, maturity), max: Math.min(max, maturity) });
}

function solutionOf(solved: Solved): Solution<number> {
  const { spots, times, valuation } = solved;
  const ownSpot = solved.request.market.spot;
  const own = { price: valuation.price, delta: valuation.delta, gamma: valuation.gamma, theta: valuation.theta };
  const spotOf = ({ spot = ownSpot }: Point<number>): number =>
    spot === ownSpot ? spot : within(spot, spots, 'spot', 'spotRange');
  const timeOf = ({ time = 0 }: Point<number>): number => {
    if (time === 0) return time;
    if (solved.request.contract.type === 'asian' && readPoint({ time }).time) throw onlyNow('point.time');
    return within(time, times, 'time', 'timeRange');
  };
  const stateOf = ({ variance, average }: Point<number>): number | undefined => {
    if (average === undefined) return solved.request.contract.type === 'asian' ? undefined : variance;
    if (solved.averages) return within(average, solved.averages, 'average', '');
    throw invalid('point.average', 'has no meaning, as the contract has no accrued average.');
  };
  let grid: Solution['grid'] | undefined;
  return {
    valuation,
    at(input) {
      const point = checked(input);
      const quoter = solved.quoterAt(point.variance);
      const spot = spotOf(point);
      const time = timeOf(point);
      const state = stateOf(point);
      // The valuation's Greeks may come from a closer solve.
      return spot === ownSpot && time === 0 && state === undefined ? { ...own } : quoter.quote(spot, time, state);
    },
    isExercised(input) {
      const point = checked(input);
      return solved.quoterAt(point.variance).isExercised(spotOf(point), timeOf(point), stateOf(point));
    },
    exerciseBoundary: (slice) =>
      solved.boundaryAt(readSlice(slice).variance).map(({ time, spots }) => ({ time, spots: [...spots] })),
    get grid() {
      return (grid ??= solved.grid());
    },
  };
}

/**
 * Checks a point's keys without the cost of the schema, which sees only unusual points. `within` checks the numbers.
 */
function checked(point: Point<number>): Point<number> {
  let ordinary = typeof point === 'object' && (point as object | null) !== null && !Array.isArray(point);
  for (const key in point) ordinary &&= key === 'spot' || key === 'time' || key === 'variance' || key === 'average';
  return ordinary ? point : readPoint(point);
}

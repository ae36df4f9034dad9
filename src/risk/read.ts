// Checks the arguments of `revalue`.
import { PricingError } from '../errors/pricing-error';
import { invalid } from '../request/invalid';
import { BOUNDS } from '../request/limits';
import type { PricingRequest } from '../request/public-types';
import { readWithOneTolerance } from '../request/read-options';
import { withIdOf } from '../request/read-request';
import { common } from '../request/schema/options';
import { level, signedAmount } from '../request/schema/quantities';
import { fields, isRecord, optional } from '../request/shapes/fields';
import { refused } from '../request/shapes/refusals';
import { passing, quantity, text } from '../request/shapes/scalars';
import { read } from '../request/shapes/shape';
import { pick } from '../request/shapes/unions';
import type { Interval } from '../request/types';
import { mustBe } from '../request/wording';
import type { Position, RevalueOptions, Scenario } from './types';

/** `changes` is positions times scenarios. Each takes 12 bytes. */
export const RISK_LIMITS = { positions: 1e6, scenarios: 1e6, changes: 5e7 } as const;
const MOST_RETURN = 1000;
const MOST_DAYS = 36_000;

const id = optional(text('a string'));

const decimal = (noun: string, min: number, max: number, slip: string) =>
  optional(quantity({ allowed: `${noun} from ${min} to ${max}`, min, max, slip: () => slip }));

const BASIS_POINTS = 'Write 0.0001 for a basis point.';
const windowEnd = quantity({ allowed: 'a number of years from now, 0 or more', min: 0, max: Infinity });

const scenario = fields<Scenario>({
  id,
  spotReturn: decimal('a return', -1, MOST_RETURN, 'Is it a percentage? Write -0.1 for a fall by 10%.'),
  volatilityShift: decimal('a shift', -BOUNDS.volatility, BOUNDS.volatility, 'Write 0.01 for a volatility point.'),
  rateShift: decimal('a shift', -BOUNDS.rate, BOUNDS.rate, BASIS_POINTS),
  yieldShift: decimal('a shift', -BOUNDS.rate, BOUNDS.rate, BASIS_POINTS),
  dividendScale: decimal('a multiple', 0, MOST_RETURN, 'Write 0.9 for a cut by 10%.'),
  days: optional(quantity({ allowed: `a number of days from 0 to ${MOST_DAYS}`, min: 0, max: MOST_DAYS })),
  window: optional(fields<Interval>({ min: windowEnd, max: windowEnd })),
});

const shares = fields<Extract<Position, { spot: number }>>({ id, spot: level, quantity: signedAmount });

const contract = fields<Extract<Position, { request: unknown }>>(
  {
    id,
    request: passing<PricingRequest>(isRecord, (input) =>
      mustBe('a request { contract, market, model }', input, 'For shares, give spot in its place.'),
    ),
    quantity: signedAmount,
  },
  {
    spot: refused(() => 'cannot be given with request. A position is a contract, or shares.'),
    contract: refused(() => 'belongs in request. A position is { request: { contract, market, model }, quantity }.'),
  },
);

const position = pick<Position>((input) =>
  isRecord(input) && input.spot !== undefined && input.request === undefined ? shares : contract,
);

const noGreeks = refused(() => 'is no option of revalue. Take Greeks from small shifts, or from price.');
const noRange = refused(() => 'is no option of revalue, whose scenarios set the range.');

const options = fields<RevalueOptions>(
  {
    tolerance: common.tolerance,
    relativeTolerance: common.relativeTolerance,
    method: common.method,
    maxWork: common.maxWork,
    timeLimit: common.timeLimit,
  },
  { greeks: noGreeks, greekTolerance: noGreeks, spotRange: noRange, timeRange: noRange },
);

export const readRevalueOptions = (input: unknown): RevalueOptions => readWithOneTolerance(options, input);

/** A copy of the position, whose request is still to be read. */
export function readPosition(input: unknown, index: number): Position {
  try {
    return position.copy(input) ?? read(position, input, `positions[${index}]`);
  } catch (error) {
    throw withIdOf(input, withIdOf(isRecord(input) && input.request, error));
  }
}

export function readScenario(input: unknown, index: number): Scenario {
  const valid = read(scenario, input, `scenarios[${index}]`);
  const { window, volatilityShift, rateShift, yieldShift } = valid;
  if (!window) return valid;
  const path = `scenarios[${index}].window`;
  if (!(window.min < window.max)) throw invalid(`${path}.min`, mustBe(`below the max of ${window.max}`, window.min));
  if ((volatilityShift ?? rateShift ?? yieldShift) !== undefined) return valid;
  throw invalid(path, 'needs a volatilityShift, a rateShift or a yieldShift. It bears on nothing else.');
}

/** Checks the size of the job, and returns a copy of the scenarios. Positions are read one by one. */
export function readScenarios(positions: unknown, scenarios: unknown): Scenario[] {
  const lengthOf = (list: unknown, name: 'positions' | 'scenarios', most: number): number => {
    if (!Array.isArray(list)) throw invalid(name, mustBe('an array', list));
    if (list.length <= most) return list.length;
    throw new PricingError('limit-exceeded', `${name} has ${list.length} entries; the limit is ${most}.`, name);
  };
  const rows = lengthOf(positions, 'positions', RISK_LIMITS.positions);
  const columns = lengthOf(scenarios, 'scenarios', RISK_LIMITS.scenarios);
  if (rows * columns > RISK_LIMITS.changes) {
    const message = `${rows} positions by ${columns} scenarios are more than the limit of ${RISK_LIMITS.changes} changes.`;
    throw new PricingError('limit-exceeded', `${message} Revalue the book in parts.`, 'scenarios');
  }
  return Array.from(scenarios as unknown[], readScenario);
}

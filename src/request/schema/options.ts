import { type Greek, GREEKS, type ImpliedOptions, type Method, type Options, type SolveOptions } from '../options';
import { type Entries, fields, isRecord, optional } from '../shapes/fields';
import { list } from '../shapes/lists';
import { refused } from '../shapes/refusals';
import { oneOf, passing, quantity } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { pick } from '../shapes/unions';
import type { Interval } from '../types';
import { mustBe, show } from '../wording';
import { level, variance, yearsFrom } from './quantities';

const positive = quantity({ allowed: 'a positive, finite number', min: Number.MIN_VALUE, max: Number.MAX_VALUE });
const share = quantity({ allowed: 'a number above 0 and at most 1', min: Number.MIN_VALUE, max: 1 });
const work = quantity({ allowed: 'a finite number of node-steps, 1 or more', min: 1, max: Number.MAX_VALUE });
const years = yearsFrom(0);

export const greekList = <Name extends Greek>(names: readonly Name[]): Shape<readonly Name[]> =>
  list(
    oneOf(names, `one of "${names.join('", "')}" (delta, gamma and theta always come)`),
    'a list such as ["vega", "rho"]',
  );

const method = passing<Method>(
  (input) =>
    isRecord(input) &&
    typeof input.name === 'string' &&
    ['solve', 'solveAverage', 'solveBond', 'solveBasket'].some((key) => typeof input[key] === 'function'),
  (input) => {
    const advice = typeof input === 'string' ? `Use recipes[${show(input)}].` : 'Use one of its builders or recipes.';
    return mustBe('a method from "freebound/methods"', input, advice);
  },
);

export const common: Entries<Options> = {
  tolerance: optional(positive),
  relativeTolerance: optional(share),
  greeks: optional(greekList(GREEKS)),
  greekTolerance: optional(share),
  method: optional(method),
  maxWork: optional(work),
  timeLimit: optional(positive),
};

const onlyForSolve = refused(() => 'is an option of solve only.');

function interval(end: Shape<number>): Shape<Interval> {
  return fields<Interval>({ min: end, max: end });
}

const ranges = { spotRange: onlyForSolve, timeRange: onlyForSolve };

export const options = fields<Options>(common, ranges);

export const impliedOptions = fields<ImpliedOptions>({ ...common, root: optional(oneOf(['nearest'])) }, ranges);

const spotInterval = interval(level);
const spotIntervals = list(spotInterval, 'a list with a range for each asset');

export const solveOptions = fields<SolveOptions>({
  ...common,
  spotRange: optional(
    pick<Interval | readonly Interval[]>((input) => (Array.isArray(input) ? spotIntervals : spotInterval)),
  ),
  timeRange: optional(interval(years)),
});

export const point = fields<{ spot?: number; time?: number; variance?: number; average?: number }>({
  spot: optional(level),
  time: optional(years),
  variance: optional(variance),
  average: optional(level),
});

export const basketPoint = fields<{ spot?: readonly number[]; time?: number }>({
  spot: optional(list(level, 'a list with a spot for each asset')),
  time: optional(years),
});

export const slice = fields<{ variance?: number }>({ variance: optional(variance) });

export const quote = quantity({ allowed: 'a finite number', min: -Number.MAX_VALUE, max: Number.MAX_VALUE });

import type { Method, Options, SolveOptions } from '../options';
import { type Entries, fields, isRecord, optional } from '../shapes/fields';
import { list } from '../shapes/lists';
import { notBuilt, refused } from '../shapes/refusals';
import { oneOf, passing, quantity } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import type { Interval } from '../types';
import { mustBe, show } from '../wording';
import { level, spot, variance, yearsFrom } from './quantities';

const positive = quantity({ allowed: 'a positive, finite number', min: Number.MIN_VALUE, max: Number.MAX_VALUE });
const share = quantity({ allowed: 'a number above 0 and at most 1', min: Number.MIN_VALUE, max: 1 });
const work = quantity({ allowed: 'a finite number of node-steps, 1 or more', min: 1, max: Number.MAX_VALUE });
const greek = oneOf(['vega', 'rho'], '"vega" or "rho" (delta, gamma and theta always come)');
const years = yearsFrom(0);

const method = passing<Method>(
  (input) => isRecord(input) && typeof input.name === 'string' && typeof input.solve === 'function',
  (input) => {
    const advice = typeof input === 'string' ? `Use recipes[${show(input)}].` : 'Use one of its builders or recipes.';
    return mustBe('a method from "freebound/methods"', input, advice);
  },
);

const common: Entries<Options> = {
  tolerance: optional(positive),
  relativeTolerance: optional(share),
  greeks: optional(list(greek, 'a list such as ["vega", "rho"]')),
  method: optional(method),
  maxWork: optional(work),
};

const onlyForSolve = refused(() => 'is an option of solve only.');

function interval(end: Shape<number>): Shape<Interval> {
  return fields<Interval>({ min: end, max: end });
}

export const options = fields<Options>(common, { spotRange: onlyForSolve, timeRange: onlyForSolve });

export const solveOptions = fields<SolveOptions>({
  ...common,
  spotRange: optional(interval(level)),
  timeRange: optional(interval(years)),
});

export const point = fields<{ spot?: number; time?: number; variance?: number }>(
  { spot: optional(spot), time: optional(years), variance: optional(variance) },
  { average: notBuilt('an Asian average') },
);

export const slice = fields<{ variance?: number }>({ variance: optional(variance) });

export const quote = quantity({ allowed: 'a finite number', min: -Number.MAX_VALUE, max: Number.MAX_VALUE });

import type { Options, SolveOptions } from '../options';
import { type Entries, fields, optional } from '../shapes/fields';
import { list } from '../shapes/lists';
import { notBuilt, refused } from '../shapes/refusals';
import { oneOf, quantity } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import type { Interval } from '../types';
import { level, spot, yearsFrom } from './quantities';

const positive = quantity({ allowed: 'a positive, finite number', min: Number.MIN_VALUE, max: Number.MAX_VALUE });
const share = quantity({ allowed: 'a number above 0 and at most 1', min: Number.MIN_VALUE, max: 1 });
const work = quantity({ allowed: 'a finite number of node-steps, 1 or more', min: 1, max: Number.MAX_VALUE });
const greek = oneOf(['vega', 'rho'], '"vega" or "rho" (delta, gamma and theta always come)');
const years = yearsFrom(0);

const common: Entries<Options> = {
  tolerance: optional(positive),
  relativeTolerance: optional(share),
  greeks: optional(list(greek, 'a list such as ["vega", "rho"]')),
  maxWork: optional(work),
};

const method = notBuilt('a choice of method', 'Leave it out to get the default.');
const onlyForSolve = refused(() => 'is an option of solve only.');

function interval(end: Shape<number>): Shape<Interval> {
  return fields<Interval>({ min: end, max: end });
}

export const options = fields<Options>(common, { method, spotRange: onlyForSolve, timeRange: onlyForSolve });

export const solveOptions = fields<SolveOptions>(
  { ...common, spotRange: optional(interval(level)), timeRange: optional(interval(years)) },
  { method },
);

export const point = fields<{ spot?: number; time?: number }>(
  { spot: optional(spot), time: optional(years) },
  { variance: notBuilt('stochastic volatility'), average: notBuilt('an Asian average') },
);

export const quote = quantity({ allowed: 'a finite number', min: -Number.MAX_VALUE, max: Number.MAX_VALUE });

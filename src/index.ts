export { PricingError, type PricingErrorCode } from './errors/pricing-error';
export { impliedVolatility } from './pricing/implied/implied-volatility';
export { price, priceMany } from './pricing/price';
export type { Diagnostics, ImpliedVolatility, Point, Solution, Valuation } from './pricing/results';
export { solve } from './pricing/solve';
export type { Method, Options, SolveOptions } from './request/options';
export type {
  Barrier,
  Contract,
  Curve,
  DayCount,
  Dividend,
  Exercise,
  Interval,
  Market,
  Model,
  PricingRequest,
  Right,
  Surface,
  Time,
} from './request/types';

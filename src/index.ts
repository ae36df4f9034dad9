export { PricingError, type PricingErrorCode } from './errors/pricing-error';
export { impliedVolatility } from './pricing/implied/implied-volatility';
export { price, priceMany } from './pricing/price';
export type { ImpliedVolatility, Point, Solution, Valuation } from './pricing/results';
export { solve } from './pricing/solve';
export type { ImpliedOptions, Method, Options, SolveOptions } from './request/options';
export type { Credit } from './request/credit-types';
export type { Contract, Curve, ImpliedRequest, Market, Model, PricingRequest, Surface } from './request/public-types';
export type { Barrier, Dividend, Exercise, Interval, Right, Time, Underlying } from './request/types';

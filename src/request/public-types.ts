// A request as users write it. Once read, it is one of the narrower kinds of types.ts.
import type { ConvertibleContract, Credit } from './credit-types';
import type { AutocallableContract } from './note-types';
import type * as Kind from './types';

/** One asset's price, or two or three. */
export type Spots = number | readonly number[];

/** Today's market. */
export interface Market<Spot extends Spots = Spots> extends Omit<
  Kind.Market,
  'spot' | 'dividendYield' | 'borrowFee' | 'dividends'
> {
  /** The price now of the asset, or of each of two or three. */
  spot: Spot;
  /** Continuously compounded yield per year, or the foreign rate: for every asset, or for each. Default 0. */
  dividendYield?: Kind.Curve | readonly Kind.Curve[];
  /** The cost of borrowing the share, per year, which is added to the yield: for every asset, or for each. Default 0. */
  borrowFee?: Kind.Curve | readonly Kind.Curve[];
  /** Discrete dividends in any order, paid on top of the yield. With several assets, one list for each. */
  dividends?: Spot extends number ? readonly Kind.Dividend[] : readonly (readonly Kind.Dividend[])[];
}

/** What is paid, and when. */
export type Contract = Kind.Contract | ConvertibleContract | AutocallableContract;

/** How the spots move. */
export type Model = Kind.Model | Kind.BasketModel;

/** What to price, as plain JSON. */
export interface PricingRequest<Spot extends Spots = Spots> {
  /** Any label. It is echoed on the valuation or the error. */
  id?: string;
  contract: Contract;
  market: Market<Spot>;
  model: Model;
  /** Default: nobody defaults. */
  credit?: Credit;
}

/** What `impliedVolatility` takes: a request that needs no model. */
export interface ImpliedRequest extends Omit<PricingRequest, 'model'> {
  model?: Model;
}

// A request takes typed arrays too. These two names keep to plain ones, so that their lists can be read as arrays.

/** One number for all times, or averages from now to each pillar. */
export type Curve<T = Kind.Time> = number | { times: readonly T[]; values: readonly number[] };

/** Volatilities with a row for each time and an entry for each spot. */
export interface Surface<T = Kind.Time> {
  spots: readonly number[];
  times: readonly T[];
  values: readonly (readonly number[])[];
}

// The types behind dist/chain.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { STATUS, createChain };

export type { Chain, ChainSettings, Column, ListedOptions, Prices, Volatilities };

interface Chain {
  readonly size: number;
  price(model: number | Column | Model, changes?: Partial<Market<number>>, out?: Prices): Prices;
  impliedVolatility(quotes: Column, changes?: Partial<Market<number>>, out?: Volatilities): Volatilities;
}

type ChainGreek = 'vega' | 'rho';

interface ChainSettings {
  tolerance?: number;
  relativeTolerance?: number;
  greeks?: readonly ChainGreek[];
  timeLimit?: number;
}

type Column = ArrayLike<number>;

declare function createChain(options: ListedOptions, market: Market<number>, settings?: ChainSettings): Chain;

type ExerciseStyle = 'european' | 'american';

interface ListedOptions {
  strike: Column;
  maturity: ArrayLike<number | string>;
  right: ArrayLike<'call' | 'put'>;
  exercise?: ExerciseStyle | ArrayLike<ExerciseStyle>;
}

interface LocalVolatilityModel<T = Time> {
  type: 'local-volatility';
  volatility: Surface<T>;
}

interface Prices {
  price: Float64Array;
  errorEstimate: Float64Array;
  delta: Float64Array;
  gamma: Float64Array;
  theta: Float64Array;
  vega?: Float64Array;
  rho?: Float64Array;
  status: Uint8Array;
}

declare const STATUS: readonly [
  'ok',
  'not-converged',
  'missing',
  'expired',
  'below-bound',
  'above-bound',
  'undetermined',
  'failed',
];

interface Surface<T = Time> {
  spots: readonly number[] | TypedArray<T>;
  times: readonly T[] | TypedArray<T>;
  values: readonly (readonly number[] | TypedArray<T>)[];
}

interface Volatilities {
  volatility: Float64Array;
  errorEstimate: Float64Array;
  vega: Float64Array;
  filled: Float64Array;
  status: Uint8Array;
}

interface VolatilityRange<T = Time> {
  min: number | Surface<T>;
  max: number | Surface<T>;
}

// The types behind dist/pool.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { createPool };

export type { BookOptions, Pool, PoolOptions };

interface BookOptions extends WireOptions {
  signal?: AbortSignal;
  onProgress?: (progress: { done: number; total: number }) => void;
}

declare function createPool(options?: PoolOptions): Pool;

interface LocalVolatilityModel<T = Time> {
  type: 'local-volatility';
  volatility: Surface<T>;
}

interface Pool {
  priceMany<Spot extends Spots, const Greeks extends readonly Greek[]>(
    requests: readonly PricingRequest<Spot>[],
    options: BookOptions & {
      greeks: Greeks;
    },
  ): Promise<(ValuationWith<Spot, Greeks> | PricingError)[]>;
  priceMany<Spot extends Spots>(
    requests: readonly PricingRequest<Spot>[],
    options?: BookOptions,
  ): Promise<(Valuation<Spot> | PricingError)[]>;
  priceMany(requests: readonly PricingRequest[], options?: BookOptions): Promise<(Valuation | PricingError)[]>;
  revalue(
    positions: readonly Position[],
    scenarios: readonly Scenario[],
    options?: Omit<BookOptions, 'greeks' | 'greekTolerance'>,
  ): Promise<Revaluation>;
  close(): Promise<void>;
}

interface PoolOptions {
  size?: number;
}

type Position =
  | {
      id?: string;
      request: PricingRequest;
      quantity: number;
    }
  | {
      id?: string;
      spot: number;
      quantity: number;
    };

interface Revaluation {
  base: Float64Array;
  change: Float64Array;
  total: Float64Array;
  errorEstimate: Float64Array;
  converged: boolean;
  errors: {
    position: number;
    scenario?: number;
    error: PricingError;
  }[];
}

interface Scenario {
  id?: string;
  spotReturn?: number;
  volatilityShift?: number;
  rateShift?: number;
  yieldShift?: number;
  dividendScale?: number;
  days?: number;
  window?: Interval;
}

interface Surface<T = Time> {
  spots: readonly number[] | TypedArray<T>;
  times: readonly T[] | TypedArray<T>;
  values: readonly (readonly number[] | TypedArray<T>)[];
}

interface VolatilityRange<T = Time> {
  min: number | Surface<T>;
  max: number | Surface<T>;
}

interface WireOptions extends Omit<Options, 'method'> {
  method?: string;
}

// The types behind dist/cluster.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { ClusterError, createCluster, startWorker };

export type { BookOptions, ClusterOptions, ClusterWorker, ClusterWorkerOptions, Pool };

interface Barrier<T = Time> {
  type: 'out' | 'in';
  lower?: number;
  upper?: number;
  rebate?: number;
  times?: readonly T[];
}

interface BasketBlackScholesModel<T = Time> {
  type: 'black-scholes';
  volatility: Curve<T> | readonly Curve<T>[];
  correlation: number | readonly (readonly number[])[];
}

interface BlackScholesModel<T = Time> {
  type: 'black-scholes';
  volatility: Curve<T>;
}

interface BookOptions extends WireOptions {
  signal?: AbortSignal;
  onProgress?: (progress: { done: number; total: number }) => void;
}

declare class ClusterError extends Error {
  readonly code: 'missing-package' | 'redis-failed' | 'no-worker';
  readonly name = 'ClusterError';
  constructor(code: 'missing-package' | 'redis-failed' | 'no-worker', message: string);
}

interface ClusterOptions extends QueueAddress {
  timeout?: number;
}

interface ClusterWorker {
  close(): Promise<void>;
}

interface ClusterWorkerOptions extends QueueAddress {
  size?: number;
  onError?: (error: ClusterError) => void;
}

declare function createCluster(options: ClusterOptions): Pool;

type Curve<T = Time> = number | TermStructure<T>;

type Dividend<T = Time> = CashDividend<T> | ProportionalDividend<T>;

type Exercise<T = Time> =
  | 'european'
  | 'american'
  | {
      type: 'american';
      from: T;
    }
  | {
      type: 'bermudan';
      times: readonly T[];
    };

interface LocalVolatilityModel<T = Time> {
  type: 'local-volatility';
  volatility: Surface<T>;
}

interface Market<Spot extends Spots = Spots> extends Omit<Market$1, 'spot' | 'dividendYield'> {
  spot: Spot;
  dividendYield?: Curve | readonly Curve[];
}

interface Market$1<T = Time> {
  spot: number;
  rate: Curve<T>;
  dividendYield?: Curve<T>;
  dividends?: readonly Dividend<T>[];
  valuationDate?: string;
  dayCount?: DayCount;
}

interface Pool {
  priceMany<Spot extends Spots>(
    requests: readonly PricingRequest<Spot>[],
    options?: BookOptions,
  ): Promise<(Valuation<Spot> | PricingError)[]>;
  priceMany(requests: readonly PricingRequest[], options?: BookOptions): Promise<(Valuation | PricingError)[]>;
  close(): Promise<void>;
}

interface QueueAddress {
  redis: string;
  queue?: string;
}

declare function startWorker(options: ClusterWorkerOptions): Promise<ClusterWorker>;

interface Surface<T = Time> {
  spots: readonly number[];
  times: readonly T[];
  values: readonly (readonly number[])[];
}

interface Terms<T = Time> {
  maturity: T;
  exercise?: Exercise<T>;
  barrier?: Barrier<T>;
  underlying?: Underlying;
}

interface VolatilityRange<T = Time> {
  min: number | Surface<T>;
  max: number | Surface<T>;
}

interface WireOptions extends Omit<Options, 'method'> {
  method?: string;
}

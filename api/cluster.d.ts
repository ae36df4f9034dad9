// The types behind dist/cluster.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { ClusterError, createCluster, startWorker };

export type { BookOptions, ClusterOptions, ClusterWorker, ClusterWorkerOptions, Pool };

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

interface QueueAddress {
  redis: string;
  queue?: string;
}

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

declare function startWorker(options: ClusterWorkerOptions): Promise<ClusterWorker>;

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

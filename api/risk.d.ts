// The types behind dist/risk.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { revalue };

export type { Position, Revaluation, RevalueOptions, Scenario };

interface LocalVolatilityModel<T = Time> {
  type: 'local-volatility';
  volatility: Surface<T>;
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

declare function revalue(
  positions: readonly Position[],
  scenarios: readonly Scenario[],
  options?: RevalueOptions,
): Revaluation;

type RevalueOptions = Omit<Options, 'greeks' | 'greekTolerance'>;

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

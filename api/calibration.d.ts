// The types behind dist/calibration.d.ts, less those in index.d.ts. Written by `npm run update:api`.

export { calibrate, fitSurface, impliedMarket };

export type { CalibrationSettings, Fit, FitSettings, ImpliedMarket, LeftOut, Quotes, SurfaceFit };

declare function calibrate<Start extends Model>(
  start: Start,
  options: ListedOptions,
  quotes: Quotes,
  market: Market<number>,
  settings?: CalibrationSettings,
): Fit<
  Extract<
    Model$1<number>,
    {
      type: Start['type'];
    }
  >
>;

interface CalibrationSettings extends FitSettings {
  fixed?: readonly string[];
  bounds?: Readonly<
    Record<
      string,
      {
        min?: number;
        max?: number;
      }
    >
  >;
  maxIterations?: number;
}

type Column = ArrayLike<number>;

type ExerciseStyle = 'european' | 'american';

interface Fit<Fitted = Model$1<number>> {
  model: Fitted;
  residuals: Float64Array;
  rms: number;
  converged: boolean;
  leftOut: LeftOut;
}

interface FitSettings {
  weights?: Column;
  timeLimit?: number;
  onProgress?: Progress;
}

declare function fitSurface(
  options: ListedOptions,
  quotes: Quotes,
  market: Market<number>,
  settings?: FitSettings,
): SurfaceFit;

declare function impliedMarket(options: ListedOptions, quotes: Quotes, market: Market<number>): ImpliedMarket;

interface ImpliedMarket {
  market: Market<number>;
  forwards: {
    time: number;
    forward: number;
  }[];
  converged: boolean;
  leftOut: LeftOut;
}

interface LeftOut {
  missing: number;
  expired: number;
  crossed: number;
  zeroBid: number;
  arbitrage: number;
  undetermined: number;
  stale: number;
}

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

type Progress = (progress: { done: number; total: number }) => void;

type Quotes =
  | {
      bid: Column;
      ask: Column;
    }
  | {
      price: Column;
    }
  | {
      volatility: Column;
    };

interface Surface<T = Time> {
  spots: readonly number[] | TypedArray<T>;
  times: readonly T[] | TypedArray<T>;
  values: readonly (readonly number[] | TypedArray<T>)[];
}

interface SurfaceFit extends Fit<LocalVolatilityModel<number>> {
  impliedVolatility(strike: number, maturity: Time): number;
}

interface VolatilityRange<T = Time> {
  min: number | Surface<T>;
  max: number | Surface<T>;
}

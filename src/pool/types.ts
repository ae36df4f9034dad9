import type { PricingError, PricingRequest, Valuation } from '../index';
import type { ValuationWith } from '../pricing/results';
import type { Greek } from '../request/options';
import type { Spots } from '../request/public-types';
import type { Position, Revaluation, Scenario } from '../risk/types';
import type { WireOptions } from './wire';

/** The options of `priceMany`, and two for a call that takes a while. */
export interface BookOptions extends WireOptions {
  /** Stops the work, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
  /** Called as results arrive, with counts of requests. The last call has `done === total`. */
  onProgress?: (progress: { done: number; total: number }) => void;
}

export interface PoolOptions {
  /** The most threads to run. Default: one for each core. */
  size?: number;
}

/** Workers that price books. */
export interface Pool {
  /** A book, with the Greeks that `options.greeks` lists. */
  priceMany<Spot extends Spots, const Greeks extends readonly Greek[]>(
    requests: readonly PricingRequest<Spot>[],
    options: BookOptions & { greeks: Greeks },
  ): Promise<(ValuationWith<Spot, Greeks> | PricingError)[]>;
  /**
   * Resolves to what `priceMany` returns. The requests are copied before the call returns, so they may be changed
   * at once. Calls may overlap.
   */
  priceMany<Spot extends Spots>(
    requests: readonly PricingRequest<Spot>[],
    options?: BookOptions,
  ): Promise<(Valuation<Spot> | PricingError)[]>;
  /** A book that mixes requests on one asset and on several. */
  priceMany(requests: readonly PricingRequest[], options?: BookOptions): Promise<(Valuation | PricingError)[]>;
  /** Resolves to what `revalue` of `freebound/risk` returns. Positions are shared out, and progress counts them. */
  revalue(
    positions: readonly Position[],
    scenarios: readonly Scenario[],
    options?: Omit<BookOptions, 'greeks' | 'greekTolerance'>,
  ): Promise<Revaluation>;
  /** Rejects the calls in hand and any later ones, and frees what is held. */
  close(): Promise<void>;
}

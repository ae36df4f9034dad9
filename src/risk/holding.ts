import type { SpotRequest } from '../request/types';

export type AnyContract = SpotRequest<number>['contract'];

/** What a holder has after some time. */
export interface Holding {
  /** Undefined once it has ended. */
  contract: AnyContract | undefined;
  /** Paid meanwhile. It earns no interest. */
  cash: number;
  /** Of a continuous average: the share of the accrued one that was taken at the scenario's spot. */
  freshShare?: number;
}

import type { PricingError } from '../errors/pricing-error';
import type { Revaluation } from './types';

/** What the scenarios do to one position, its quantity included. */
export interface PositionRisk<Failure = PricingError> {
  base: number;
  /** For each scenario, or empty if the whole position failed. */
  changes: ArrayLike<number>;
  errorEstimates: ArrayLike<number>;
  converged: boolean;
  failures: { scenario?: number; error: Failure }[];
}

export const failedPosition = (error: PricingError): PositionRisk => ({
  base: NaN,
  changes: [],
  errorEstimates: [],
  converged: true,
  failures: [{ error }],
});

/** The same with its errors in another form. Scenarios that shared an error still do. */
export function withFailures<From, To>(risk: PositionRisk<From>, convert: (error: From) => To): PositionRisk<To> {
  const known = new Map<From, To>();
  const failures = risk.failures.map((failure) => {
    if (!known.has(failure.error)) known.set(failure.error, convert(failure.error));
    return { ...failure, error: known.get(failure.error)! };
  });
  return { ...risk, failures };
}

/** So that single precision never rounds an estimate down. */
const ROUND_UP = 1 + 1e-7;

/** Collects the positions of a book. The order in which they come changes no bit of the result. */
export class Ledger {
  private readonly base: Float64Array;
  private readonly change: Float64Array;
  private readonly estimates: Float32Array;
  private readonly errors: Revaluation['errors'] = [];
  private converged = true;

  constructor(
    positions: number,
    private readonly scenarios: number,
  ) {
    this.base = new Float64Array(positions);
    this.change = new Float64Array(positions * scenarios);
    this.estimates = new Float32Array(positions * scenarios);
  }

  record(position: number, { base, changes, errorEstimates, converged, failures }: PositionRisk): void {
    const { change, estimates, scenarios } = this;
    const isLost = changes.length === 0;
    this.base[position] = base;
    for (let k = 0, at = position; k < scenarios; k++, at += this.base.length) {
      change[at] = isLost ? NaN : changes[k];
      estimates[at] = isLost ? NaN : ROUND_UP * errorEstimates[k];
    }
    this.converged &&= converged;
    for (const failure of failures) this.errors.push({ position, ...failure });
  }

  close(): Revaluation {
    const { base, change, estimates, scenarios, converged, errors } = this;
    const total = new Float64Array(scenarios);
    const errorEstimate = new Float64Array(scenarios);
    for (let k = 0, at = 0; k < scenarios; k++) {
      for (const end = at + base.length; at < end; at++) {
        total[k] += change[at];
        errorEstimate[k] += estimates[at];
      }
    }
    errors.sort((a, b) => a.position - b.position || (a.scenario ?? -1) - (b.scenario ?? -1));
    return { base, change, total, errorEstimate, converged, errors };
  }
}

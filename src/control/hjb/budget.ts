import { PricingError } from '../../errors/pricing-error';
import type { Progress } from '../../request/progress';

/** Progress is reported after about this much work. */
const REPORTED = 1e7;

/** Counts work against a limit, and reports it. */
export class Budget {
  done = 0;
  /** The work by the end of the present grid. */
  expected = 0;
  private reported = 0;

  constructor(
    readonly limit: number,
    private readonly onProgress: Progress | undefined,
  ) {}

  get isSpent(): boolean {
    return this.done > this.limit;
  }

  readonly spend = (work: number): void => {
    this.done += work;
    if (this.isSpent)
      throw new PricingError(
        'limit-exceeded',
        `The solve needs more work than options.maxWork, ${this.limit}.`,
        'options.maxWork',
      );
    if (this.done - this.reported >= REPORTED) this.report(Math.max(this.expected, this.done + REPORTED));
  };

  report(total: number): void {
    this.reported = this.done;
    this.onProgress?.({ done: this.done, total });
  }
}

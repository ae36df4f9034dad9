import { PricingError } from '../../errors/pricing-error';
import { exitStatus } from '../command';
import { clipped, type Outcome, printable } from './outcome';

const LONGEST_ID = 200;

/** Counts outcomes, and words what standard error says about them. */
export class Tally {
  total = 0;
  private failed = 0;
  private unconverged = 0;

  constructor(private readonly sourceName: string) {}

  get exitStatus(): number {
    return this.failed > 0 ? exitStatus.badRequests : exitStatus.success;
  }

  /** Returns a line for each request that was not priced. */
  record(outcomes: readonly Outcome[]): string {
    let messages = '';
    for (const { place, result } of outcomes) {
      this.total++;
      if (result instanceof PricingError) {
        this.failed++;
        const where = [this.sourceName, `line ${place.line}`];
        if (place.index !== undefined) where.push(`index ${place.index}`);
        if (result.id !== undefined) where.push(`id "${clipped(result.id, LONGEST_ID)}"`);
        messages += `${printable(`${where.join(', ')}: ${result.message}`)}\n`;
      } else if (!result.converged) {
        this.unconverged++;
      }
    }
    return messages;
  }

  /** Empty when all went well. */
  summary(): string {
    const share = (count: number, what: string) =>
      count === 0 ? '' : `freebound: ${count} of ${this.total} ${this.total === 1 ? 'request' : 'requests'} ${what}.\n`;
    return (
      share(this.failed, 'could not be priced') +
      share(this.unconverged, 'did not reach the tolerance; raise --max-work or loosen the tolerance')
    );
  }
}

import { PricingError } from '../errors/pricing-error';

/** An `invalid-input` error whose message opens with the path, as in "market.spot must be ...". */
export function invalid(path: string, complaint: string): PricingError {
  return new PricingError('invalid-input', `${path} ${complaint}`, path);
}

import { TermVolatility } from '../problem/volatility';
import type { BlackScholesModel } from '../request/types';
import { forwardsOf } from './curves';

export function blackScholes(
  { volatility }: Pick<BlackScholesModel<number>, 'volatility'>,
  shift: number,
): TermVolatility {
  // Where total variance is flat, rounding or the shift could make the forward variance negative.
  return new TermVolatility(forwardsOf(volatility, (implied) => (implied + shift) ** 2, 0));
}

import { TermVolatility } from '../problem/volatility';
import type { BlackScholesModel } from '../request/types';
import { forwardsOf } from './curves';

export function blackScholes(
  { volatility }: Pick<BlackScholesModel<number>, 'volatility'>,
  shift: number,
): TermVolatility {
  return new TermVolatility(forwardsOf(volatility, shift, true));
}

import { fromLines, type PiecewiseLinear, throughPoints } from '../problem/piecewise-linear';
import type { ChooserContract, Contract } from '../request/types';

/** What a contract pays, as a function of the spot. */
export function payoffOf(contract: Exclude<Contract<number>, ChooserContract<number>>): PiecewiseLinear {
  switch (contract.type) {
    case 'vanilla': {
      const { right, strike } = contract;
      return right === 'call' ? fromLines([strike], [0, 1], [0, -strike]) : fromLines([strike], [-1, 0], [strike, 0]);
    }
    case 'digital': {
      const { right, strike, cash = 1 } = contract;
      if (right === 'call') return fromLines([strike], [0, 0], [0, cash]);
      // A line ends just short of its knot, and the put pays at the strike too.
      return fromLines([strike * (1 + Number.EPSILON)], [0, 0], [cash, 0]);
    }
    case 'butterfly': {
      const [low, middle, high] = contract.strikes;
      return fromLines([low, middle, high], [0, 1, -1, 0], [0, -low, high, 0]);
    }
    case 'straddle':
      return fromLines([contract.strike], [-1, 1], [contract.strike, -contract.strike]);
    case 'forward':
      return fromLines([], [1], [-contract.strike]);
    case 'piecewise-linear':
      return throughPoints(contract.spots, contract.payoffs, 'continue');
  }
}

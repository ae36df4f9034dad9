import { fromLines, type PiecewiseLinear, throughPoints } from '../problem/piecewise-linear';
import type { ChooserContract, Contract, DigitalContract } from '../request/types';

/** What a digital pays in the money: an amount of cash, and so many shares. */
export const paymentOf = ({ pays, cash = 1 }: DigitalContract<number>): { amount: number; shares: number } =>
  pays === 'asset' ? { amount: 0, shares: 1 } : { amount: cash, shares: 0 };

/** What a contract pays, as a function of a spot that stays above `lowest`. For an Asian, see `AverageProblem`. */
export function payoffOf(
  contract: Exclude<Contract<number>, ChooserContract<number>>,
  lowest: number,
): PiecewiseLinear {
  const lines = (knots: number[], slopes: number[], intercepts: number[]): PiecewiseLinear =>
    fromLines(knots, slopes, intercepts, lowest);
  switch (contract.type) {
    case 'vanilla': {
      const { right, strike } = contract;
      return right === 'call' ? lines([strike], [0, 1], [0, -strike]) : lines([strike], [-1, 0], [strike, 0]);
    }
    case 'asian':
      return contract.strike === 'floating'
        ? lines([], [1], [0])
        : lines([contract.strike], [-1, 1], [contract.strike, -contract.strike]);
    case 'digital': {
      const { right, strike } = contract;
      const { amount, shares } = paymentOf(contract);
      if (right === 'call') return lines([strike], [0, shares], [0, amount]);
      // A line ends just short of its knot, and the put pays at the strike too.
      return lines([strike + Math.abs(strike) * Number.EPSILON], [shares, 0], [amount, 0]);
    }
    case 'butterfly': {
      const [low, middle, high] = contract.strikes;
      return lines([low, middle, high], [0, 1, -1, 0], [0, -low, high, 0]);
    }
    case 'straddle':
      return lines([contract.strike], [-1, 1], [contract.strike, -contract.strike]);
    case 'forward':
      return lines([], [1], [-contract.strike]);
    case 'piecewise-linear':
      return throughPoints(contract.spots, contract.payoffs, 'continue', lowest);
  }
}

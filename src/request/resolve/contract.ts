import { invalid } from '../invalid';
import type { ButterflyContract, Contract, PiecewiseLinearContract } from '../types';
import { mustBe } from '../wording';
import { resolveAsian } from './asian';
import type { Calendar } from './calendar';
import type { Draft } from './draft';
import { firstOutOfOrder, requireOneEach } from './pillars';
import { resolveTerms } from './terms';

/** Decimal strikes such as 1.1, 1.2 and 1.3 are not equally spaced in binary. A share of the highest strike. */
const SPACING_ALLOWANCE = 1e-12;

/** Returns the latest maturity in the contract, its choices included. */
export function resolveContract(
  contract: Draft<Contract>,
  path: string,
  calendar: Calendar,
  chosenAt?: number,
): number {
  const maturity = resolveTerms(contract, path, calendar, chosenAt);
  if (contract.type === 'digital' && contract.pays === 'asset' && contract.cash !== undefined)
    throw invalid(`${path}.cash`, 'cannot be given to a digital that pays the asset.');
  if (contract.type === 'butterfly') checkButterfly(contract, path);
  if (contract.type === 'piecewise-linear') checkPiecewiseLinear(contract, path);
  if (contract.type === 'asian') resolveAsian(contract, path, calendar, maturity);
  if (contract.type !== 'chooser') return maturity;
  let latest = maturity;
  for (const [i, choice] of contract.choices.entries()) {
    latest = Math.max(latest, resolveContract(choice, `${path}.choices[${i}]`, calendar, maturity));
  }
  return latest;
}

function checkButterfly({ strikes }: ButterflyContract, path: string): void {
  const [low, middle, high] = strikes;
  const isIncreasing = low < middle && middle < high;
  if (isIncreasing && Math.abs(low - 2 * middle + high) <= SPACING_ALLOWANCE * Math.max(high, -low)) return;
  const advice = isIncreasing ? ' Use a piecewise-linear contract for unequal wings.' : '';
  throw invalid(`${path}.strikes`, `must be increasing and equally spaced, but are ${strikes.join(', ')}.${advice}`);
}

function checkPiecewiseLinear({ spots, payoffs }: PiecewiseLinearContract, path: string): void {
  requireOneEach(payoffs, `${path}.payoffs`, spots.length, 'spots');
  const i = firstOutOfOrder(spots);
  if (i < 0) return;
  const slip = spots[i] === spots[i - 1] ? 'The payoff cannot jump; a digital can.' : undefined;
  throw invalid(`${path}.spots[${i}]`, mustBe(`above the spot before it, ${spots[i - 1]}`, spots[i], slip));
}

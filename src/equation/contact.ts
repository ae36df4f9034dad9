// Where a solution can touch what exercise pays. At one end a sweep does, which is several times faster than the exact solve.
import type { Contact } from '../wasm/batch';
import { isPasted } from './plan';
import type { Tables } from './tables';
import type { Terms } from './terms';
import type { UserFunction } from './user-function';

/** A gain from waiting below this share of its terms is rounding. */
const ROUNDING = 1e-11;

/**
 * On one factor every stretch of waiting holds a node at which that gains. So if all such nodes lie on one side of all that
 * lose, exercise is at the other end.
 */
export function contactOnLine(terms: Terms, tables: Tables, reward: UserFunction): Contact {
  const { nodes, first, last, breaks } = tables.along;
  if (!isPasted(terms) || reward !== terms.payoff || tables.isTimed || last - first < nodes.length - 1)
    return 'anywhere';
  const paid = tables.obstacle(reward, 0);
  const [{ variance, drift, rate }] = tables.coefficients(0).lines;
  const onBreaks = new Set(breaks.map(({ node }) => node));
  let [hasLost, hasGained, isLow, isHigh] = [false, false, true, true];
  for (let i = 1; i < last; i++) {
    const left = nodes[i] - nodes[i - 1];
    const right = nodes[i + 1] - nodes[i];
    const down = (variance[i] - drift[i] * right) / (left * (left + right));
    const up = (variance[i] + drift[i] * left) / (right * (left + right));
    const gain = down * (paid[i - 1] - paid[i]) + up * (paid[i + 1] - paid[i]) - (rate?.[i] ?? 0) * paid[i];
    if (Math.abs(gain) <= ROUNDING * (Math.abs(down) + Math.abs(up)) * Math.abs(paid[i])) continue;
    // The sweep's smooth pasting does not suit a peak or a step.
    if (gain < 0 && onBreaks.has(i)) return 'anywhere';
    isHigh &&= gain < 0 || !hasLost;
    isLow &&= gain > 0 || !hasGained;
    hasLost ||= gain < 0;
    hasGained ||= gain > 0;
  }
  return isHigh ? 'high' : isLow ? 'low' : 'anywhere';
}

/**
 * On two factors, a reward that only falls or only rises is mostly taken at one end, where a sweep is
 * exact. If it is not, the sweep still converges, and the estimate sees its error.
 */
export function contactOnLanes({ along, across, width }: Tables, reward: Float64Array): Contact {
  let [rises, falls] = [false, false];
  for (let i = along.low; i < along.high; i++) {
    for (let j = 0, at = i * width; j < across.nodes.length; j++, at++) {
      rises ||= reward[at + width] > reward[at];
      falls ||= reward[at + width] < reward[at];
    }
  }
  return rises === falls ? 'anywhere' : falls ? 'low' : 'high';
}

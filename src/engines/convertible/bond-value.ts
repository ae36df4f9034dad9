// A convertible as functions of the spot, and what its dates do to them.
import { Piece, PiecewiseFunction } from '../../numerics/piecewise-function';
import {
  type Bond,
  callAt,
  CALLED,
  CONVERTED,
  decisionOn,
  HELD,
  paidOn,
  PUT,
  type Redemption,
} from '../../problem/bond';

const BISECTIONS = 50;
/**
 * A call, put or conversion that gains less than this share makes no new piece: an interpolated value that it already
 * bounds wavers by that much.
 */
const LEAST_GAIN = 1e-9;

export interface BondValue {
  /** The bond's whole value. The region of a piece is the decision there. */
  total: PiecewiseFunction;
  bond: PiecewiseFunction;
  /** Coupons, which are added to both the total and the bond part. */
  cash: number;
}

export const mapped = (
  { total, bond, cash }: BondValue,
  map: (piecewise: PiecewiseFunction) => PiecewiseFunction,
): BondValue => ({
  total: map(total),
  bond: map(bond),
  cash,
});

/**
 * The value just before conversion, call and put apply at these dirty prices. `spots` are where to look for a change of
 * decision. Under a hazard rate the bond part is left as it is.
 */
export function beforeConstraints(
  value: BondValue,
  { ratio, credit }: Bond,
  prices: Redemption,
  spots: Float64Array,
): BondValue {
  const { total, bond, cash } = value;
  const decisionAt = (spot: number): number => {
    const held = total.pieceAt(spot).value(spot) + cash;
    const decision = decisionOn(held, ratio * spot, prices);
    const isMade = decision !== HELD && Math.abs(paidOn(decision, ratio * spot, prices) - held) > LEAST_GAIN * held;
    // Each call price has a piece of its own.
    return isMade
      ? decision +
          (decision === CALLED ? prices.soft.filter(({ price }) => price >= callAt(prices, ratio * spot)).length : 0)
      : HELD;
  };
  const [totals, bonds]: Piece[][] = [[], []];
  let [start, decision] = [0, decisionAt(0)];
  const closeAt = (end: number): void => {
    if (decision === HELD) {
      total.copyRange(start, end, totals);
      bond.copyRange(start, end, bonds);
    } else {
      const paid = decision === CONVERTED ? 0 : paidOn(decision, ratio * start, prices);
      totals.push(new Piece(start, decision === CONVERTED ? ratio : 0, paid - cash, undefined, decision));
      bonds.push(new Piece(start, 0, (decision === PUT ? paid : 0) - cash, undefined, decision));
    }
    start = end;
  };
  for (let i = 1, low = 0; i < spots.length; low = spots[i++]) {
    while (decisionAt(spots[i]) !== decision) {
      let high = spots[i];
      for (let k = 0; k < BISECTIONS; k++) {
        const middle = (low + high) / 2;
        if (decisionAt(middle) === decision) low = middle;
        else high = middle;
      }
      closeAt((low = high));
      decision = decisionAt(high);
    }
  }
  closeAt(Infinity);
  return {
    total: new PiecewiseFunction(totals),
    bond: credit.kind === 'spread' ? new PiecewiseFunction(bonds) : bond,
    cash,
  };
}

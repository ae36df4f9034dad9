/** A quote as a point of its maturity's smile. */
export interface Point {
  row: number;
  time: number;
  /** The logarithm of the strike over the forward. */
  moneyness: number;
  volatility: number;
  vega: number;
  /** Half the spread, in volatility. */
  spread: number;
  weight: number;
}

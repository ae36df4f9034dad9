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

/** What multiplies each point's residual in a sum of squares. The greatest is 1. */
export function factorsOf(points: readonly Point[]): number[] {
  const heaviest = points.reduce((most, { weight }) => Math.max(most, weight), 0);
  return points.map(({ weight }) => Math.sqrt(weight / heaviest));
}

// A cash dividend does not scale with the strike, so each row's unit option is paid its own multiple of it: one in
// proportion to the spot at which it is read. The value is smooth in that multiple, and is interpolated from a few.
import type { Approximation } from '../../accuracy/extrapolation';
import { polynomialWeights } from '../../numerics/differences';
import { LocalValues } from '../../numerics/samples';

/**
 * The number of points, and the error as a multiple of the last two Chebyshev coefficients. An American's value has kinks
 * where the best date to exercise changes, and one beside an end shows in those coefficients by as little as 0.3.
 */
const RULES = { european: { count: 5, margin: 1 }, american: { count: 6, margin: 3.3 } };

const part = new LocalValues();

/** The solutions that it blends take the index of a point as their `state`. */
export class Payouts {
  /** Increasing: the rows' own spots if they are few, else the extrema of a Chebyshev polynomial. */
  readonly spots: number[];
  private readonly margin: number;

  constructor(rowSpots: readonly number[], isAmerican: boolean) {
    const { count, margin } = isAmerican ? RULES.american : RULES.european;
    const own = [...new Set(rowSpots)].sort((a, b) => a - b);
    const [low, high] = [own[0], own[own.length - 1]];
    const pointAt = (k: number): number =>
      k < count - 1 ? low + (high - low) * Math.sin((Math.PI * k) / (2 * count - 2)) ** 2 : high;
    this.spots = own.length <= count ? own : Array.from({ length: count }, (_, k) => pointAt(k));
    this.margin = margin;
  }

  /** For a row, the map from a solution at all the points to that for the row's own dividends. */
  blendFor(rowSpot: number): (solution: Approximation) => Approximation {
    const { spots } = this;
    const above = spots.findIndex((spot) => spot >= rowSpot);
    if (spots[above] === rowSpot)
      return (solution) => ({ read: (spot, time, out) => solution.read(spot, time, out, above) });
    const [weights] = polynomialWeights(spots, 0, spots.length - 1, rowSpot);
    return (solution) => ({
      read(spot, time, out) {
        // The value is monotone in the dividends, so a spot that is exercised on both sides is exercised between.
        solution.read(spot, time, out, above - 1);
        if (out.region) solution.read(spot, time, out, above);
        if (out.region) return;
        out.value = out.slope = out.curvature = out.otherTerms = 0;
        weights.forEach((weight, k) => {
          solution.read(spot, time, part, k);
          out.value += weight * part.value;
          out.slope += weight * part.slope;
          out.curvature += weight * part.curvature;
          out.otherTerms += weight * part.otherTerms;
        });
      },
    });
  }

  /** Of the interpolation for a row, today. */
  errorAt(solution: Approximation, rowSpot: number): number {
    const { spots } = this;
    const above = spots.findIndex((spot) => spot >= rowSpot);
    if (spots[above] === rowSpot) return 0;
    const parts = spots.map((_, k) => {
      solution.read(rowSpot, 0, part, k);
      return { value: part.value, isExercised: part.region !== 0 };
    });
    if (parts[above - 1].isExercised && parts[above].isExercised) return 0;
    const degree = spots.length - 1;
    let [last, lastButOne] = [0, 0];
    parts.forEach(({ value }, k) => {
      const term = ((k % degree === 0 ? 0.5 : 1) * (-1) ** k * value) / degree;
      last += term;
      lastButOne += 2 * term * Math.cos((Math.PI * k) / degree);
    });
    const tail = this.margin * (Math.abs(last) + Math.abs(lastButOne));
    // Where exercise begins between two points, gamma and theta jump, and no polynomial is to be trusted.
    if (!parts.some(({ isExercised }) => isExercised)) return tail;
    return Math.max(tail, Math.abs(parts[degree].value - parts[0].value));
  }
}

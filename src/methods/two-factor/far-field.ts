import type { StraightLine } from '../../kernels/implicit';
import type { Profile } from '../../numerics/profile';
import type { Range } from '../method';

const valueOf = ({ slope, intercept }: StraightLine, spot: number): number => slope * spot + intercept;

/** The straight lines that a solution follows below and above the spots of a mesh. */
export class FarField {
  private constructor(
    readonly below: StraightLine,
    readonly above: StraightLine,
    private readonly ends: Range,
  ) {}

  /** The profile must end in a straight piece. */
  static of(profile: Profile, ends: Range): FarField {
    const low = profile.pieceAt(ends.min);
    const [high] = profile.pieces.slice(profile.indexAt(ends.max)).filter(({ samples }) => !samples);
    return new FarField(low.samples ? { slope: 0, intercept: low.value(ends.min) } : low, high, ends);
  }

  /** So many years earlier. */
  discounted(years: number, rate: number, dividendYield: number): FarField {
    const earlier = ({ slope, intercept }: StraightLine): StraightLine => ({
      slope: slope * Math.exp(-dividendYield * years),
      intercept: intercept * Math.exp(-rate * years),
    });
    return new FarField(earlier(this.below), earlier(this.above), this.ends);
  }

  /** At each end, the line that is higher there. */
  raisedTo(other: FarField): FarField {
    const higher = (a: StraightLine, b: StraightLine, spot: number): StraightLine =>
      valueOf(b, spot) > valueOf(a, spot) ? b : a;
    const { below, above, ends } = this;
    return new FarField(higher(below, other.below, ends.min), higher(above, other.above, ends.max), ends);
  }
}

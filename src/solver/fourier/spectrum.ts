import { Complex } from '../../numerics/complex';
import type { Dynamics } from '../../problem/problem';
import { COLUMNS } from '../../wasm/spectrum';
import { cumulant } from './cumulant';
import { Tails } from './tails';

export const MOST_FREQUENCIES = 1 << 15;

/** The transform less the lognormal's at z = 1/2 + i k step, for k = 0, 1, ... until it is negligible. */
export interface Table {
  step: number;
  /** As `sumSpectrum` takes them. */
  rows: Float64Array;
  /**
   * If the rows ran out first, as they do where the law of the spot has an atom or a sharp edge, they are tapered.
   * This is what they would lose by a taper half as long.
   */
  tapering?: Float64Array;
}

/** Falls smoothly from 1 to rounding over the longest table. */
const taper = (frequency: number): number => Math.exp(-36 * (frequency / MOST_FREQUENCIES) ** 8);

/** All that the prices of one maturity share, whatever their strikes and spots. */
export class Spectrum {
  /** Of the lognormal that agrees at z = 1/2. Subtracting it removes the poles of a payoff's transform. */
  readonly variance: number;
  private readonly reach: number;
  private readonly tables = new Map<number, Table>();

  /** Sums are to be right to the share `accuracy` of the geometric mean of forward and strike. */
  constructor(
    readonly dynamics: Dynamics,
    readonly maturity: number,
    readonly accuracy: number,
  ) {
    this.variance = -8 * cumulant(dynamics, maturity, new Complex(0.5)).value.re;
    const tails = new Tails(dynamics, maturity);
    const lognormal = Math.sqrt(-2 * Math.log(accuracy) * this.variance);
    this.reach = Math.max(tails.rise(accuracy, 0.5), tails.fall(accuracy, 0.5), lognormal);
  }

  /** For a strike at a logarithmic distance from the forward. */
  tableFor(distance: number): Table {
    // The trapezoid rule adds the prices of strikes whole periods away. Periods come in few sizes, to be shared.
    const doublings = Math.max(0, Math.ceil(Math.log2((this.reach + distance) / (1.5 * this.reach))));
    let table = this.tables.get(doublings);
    if (!table) this.tables.set(doublings, (table = this.tabulate(1.5 * this.reach * 2 ** doublings)));
    return table;
  }

  private tabulate(period: number): Table {
    const { dynamics, maturity, variance } = this;
    const step = (2 * Math.PI) / period;
    const least = Math.log(this.accuracy);
    const rows: number[] = [];
    for (let k = 0; k < MOST_FREQUENCIES; k++) {
      const { value, byTime, byVolatility, ceiling } = cumulant(dynamics, maturity, new Complex(0.5, k * step));
      const square = (k * step) ** 2 + 0.25;
      const lognormal = (-variance * square) / 2;
      const weight = (k === 0 ? 1 : 2) / (period * square);
      const transform = value.exp().scaled(weight);
      const parts = [
        transform.scaled(1, -weight * Math.exp(lognormal)),
        transform.times(byTime),
        transform.times(byVolatility),
      ];
      let at = COLUMNS * (k - (k % 2)) + (k % 2);
      for (const { re, im } of parts) {
        rows[at] = re;
        rows[at + 2] = im;
        at += 4;
      }
      if (k % 2 === 1 && Math.max(ceiling, lognormal) < least) return { step, rows: new Float64Array(rows) };
    }
    const faded = (fade: (frequency: number) => number): Float64Array =>
      new Float64Array(rows).map((each, at) => each * fade(2 * Math.floor(at / (2 * COLUMNS)) + (at % 2)));
    return { step, rows: faded(taper), tapering: faded((k) => taper(k) - taper(2 * k)) };
  }
}

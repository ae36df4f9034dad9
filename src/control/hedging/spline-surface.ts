// The logarithm of the volatility as a spline, cubic along the spot and linear in time, with the prior of Ma (2015), (6.7).
import { clamp, evenlySpaced } from '../../numerics/floats';
import type { Vector } from '../../numerics/matrices';
import { combined, SplineBasis } from '../../numerics/splines/basis';
import { BOUNDS } from '../../request/limits';
import type { Surface } from '../../request/types';
import type { Quotes } from './quotes';

const ORDER = 4;
const COLUMNS_PER_KNOT = 4;
/** The kappa of (6.8), on the unit square. */
const GRADIENT_SHARE = 0.2;
/** The spline covers the strikes, and at least this many deviations of the last maturity. */
const LEAST_REACH = 2;
const LEAST_VOLATILITY = 1e-3;

const indices = (count: number): number[] => [...Array(count).keys()];

/** The k-th eigenvector of second differences on `count` points with free ends, of unit mean square. */
const wave = (k: number, count: number): number[] =>
  indices(count).map((i) => (k === 0 ? 1 : Math.SQRT2) * Math.cos((Math.PI * k * (i + 0.5)) / count));
const steepness = (k: number, count: number): number => (2 * count * Math.sin((Math.PI * k) / (2 * count))) ** 2;

/** Its parameters are the amplitudes of the Sobolev norm's modes, scaled so that their prior is standard normal. */
export class SplineSurface {
  readonly spots: number[];
  readonly times: number[];
  readonly size: number;
  /** Each mode along the spot at the columns, and along time at the rows. */
  private readonly spotModes: number[][];
  private readonly timeModes: number[][];
  private readonly deviations: number[];
  private readonly centre: number;

  constructor(
    { spot, quotes, maturities, volatility }: Quotes,
    spotKnots: number,
    timeKnots: number,
    priorDeviation: number,
  ) {
    const last = maturities.length - 1;
    const rows = Math.min(timeKnots, last + 2);
    this.times = indices(rows).map((row) =>
      row === 0 ? 0 : maturities[Math.round((row * (last + 1)) / (rows - 1)) - 1],
    );
    // Knots gather at the money, where the quotes say most.
    const deviation = volatility * Math.sqrt(maturities[last]);
    const width = volatility * Math.sqrt(Math.sqrt(maturities[0] * maturities[last]));
    const logs = [
      -LEAST_REACH * deviation,
      LEAST_REACH * deviation,
      ...quotes.map(({ strike }) => Math.log(strike / spot)),
    ];
    const [low, high] = [Math.min(...logs), Math.max(...logs)].map((each) => Math.asinh(each / width));
    const basis = new SplineBasis(ORDER, [...evenlySpaced(low, high, spotKnots - ORDER + 2)]);
    const columns = [...evenlySpaced(low, high, COLUMNS_PER_KNOT * spotKnots + 1)];
    this.spots = columns.map((each) => spot * Math.exp(width * Math.sinh(each)));
    const weights = columns.map((each) => basis.at(each, 0));
    this.spotModes = indices(spotKnots).map((k) => weights.map((local) => combined(local, 0, wave(k, spotKnots))));
    this.timeModes = indices(rows).map((k) => wave(k, rows));

    const variances = indices(rows).flatMap((l) =>
      indices(spotKnots).map(
        (k) => 1 / (1 - GRADIENT_SHARE + GRADIENT_SHARE * (steepness(k, spotKnots) + steepness(l, rows))),
      ),
    );
    const total = variances.reduce((sum, each) => sum + each);
    this.deviations = variances.map((each) => priorDeviation * Math.sqrt(each / total));
    this.size = variances.length;
    this.centre = volatility;
  }

  /** The volatilities at `times` and `spots`, row after row. */
  tabulate(parameters: Vector): Float64Array {
    const { spotModes, timeModes, deviations } = this;
    const columns = this.spots.length;
    const table = new Float64Array(timeModes.length * columns);
    for (let row = 0; row < timeModes.length; row++) {
      for (let k = 0; k < spotModes.length; k++) {
        let amplitude = 0;
        for (let l = 0, at = k; l < timeModes.length; l++, at += spotModes.length)
          amplitude += deviations[at] * parameters[at] * timeModes[l][row];
        const mode = spotModes[k];
        for (let j = 0; j < columns; j++) table[row * columns + j] += amplitude * mode[j];
      }
    }
    for (let k = 0; k < table.length; k++)
      table[k] = clamp(this.centre * Math.exp(table[k]), LEAST_VOLATILITY, BOUNDS.volatility);
    return table;
  }

  surfaceOf(table: Float64Array): Surface<number> {
    const { spots, times } = this;
    const values = times.map((_, row) => [...table.subarray(row * spots.length, (row + 1) * spots.length)]);
    return { spots: [...spots], times: [...times], values };
  }
}

// The local volatility from one maturity to the next. Its logarithm is a cubic spline in the spot, and flat beyond the
// maturity's quotes. It is fitted to them from the calls that the earlier slices leave.
import { clamp, evenlySpaced } from '../../numerics/floats';
import { Axis } from '../../numerics/samples';
import { combined, type LocalWeights, SplineBasis } from '../../numerics/splines/basis';
import { ForwardEuropeans } from '../forward-europeans';
import { leastSquares } from '../least-squares';
import { factorsOf, type Point } from '../point';
import { median } from '../statistics';
import type { CallMarch, Span } from './call-march';

const ORDER = 4;
/** The spline's cells: one for so many strikes, within these limits. */
const CELLS = { strikes: 1.5, least: 2, most: 16 };
/** The costs of the logarithm's curvature, and of its distance from the slice before, beside errors of one noise each. */
const PENALTIES = { bend: 1, change: 1 };
/** The least error in volatility that counts as noise, however exact the quotes, and the least share of their half spread. */
const LEAST_NOISE = { volatility: 2e-4, spread: 0.3 };
/** From so many times the noise, an error counts less than its square. */
const OUTLIER = 3;
/** As multiples of the volatility at the money, and at all. */
const LIMITS = { least: 0.1, most: 12, ceiling: 8 };
const LEAST_GAIN = 2e-3;
const MOST_STEPS = 60;
/** Prices below this share of the quote's are compared as they are, and others by their logarithms. */
const LINEAR_BELOW = 0.05;

export class Slice {
  /** At the surface's columns. */
  volatilities!: Float64Array;
  /** Of the points, with their corrections. */
  residuals!: Float64Array;
  converged = true;
  /** The size of the errors that the quotes are taken to have, at a weight of 1. */
  private noise: number;
  private readonly leastNoise: number;
  private coefficients: number[] | undefined;
  private readonly atColumns: LocalWeights[];
  /** For each coefficient, the nearest column. */
  private readonly columns: number[];
  private readonly cell: number;
  private readonly level: number;
  private readonly quotes: { price: Float64Array; vega: Float64Array };
  private readonly weights: number[];

  constructor(
    readonly points: readonly Point[],
    spots: Axis,
    forward: number,
  ) {
    this.level = levelOf(points);
    const deviation = this.level * Math.sqrt(points[0].time);
    const placeOf = (moneyness: number): number => Math.asinh(moneyness / deviation);
    const low = Math.min(placeOf(points[0].moneyness), -1);
    const high = Math.max(placeOf(points[points.length - 1].moneyness), 1);
    const strikes = new Set(points.map(({ moneyness }) => moneyness)).size;
    const cells = clamp(Math.ceil(strikes / CELLS.strikes), CELLS.least, CELLS.most);
    const cell = (this.cell = (high - low) / cells);
    // The knots go on evenly beyond both ends, so that differences of coefficients are those of the spline.
    const basis = new SplineBasis(ORDER, [...evenlySpaced(low - 3 * cell, high + 3 * cell, cells + 7)]);
    this.atColumns = Array.from(spots.nodes, (spot) => {
      const { first, weights } = basis.at(clamp(placeOf(Math.log(spot / forward)), low + 1e-9, high - 1e-9), 0);
      return { first: first - 3, weights };
    });
    this.columns = Array.from({ length: cells + 3 }, (_, k) =>
      spots.nearest(forward * Math.exp(deviation * Math.sinh(clamp(low + (k - 1) * cell, low, high)))),
    );
    this.quotes = new ForwardEuropeans(points).valuesAt(points.map(({ volatility }) => volatility));
    this.weights = factorsOf(points);
    const spread = median(points.map((point, k) => point.spread * this.weights[k]));
    this.noise = this.leastNoise = Math.max(LEAST_NOISE.volatility, LEAST_NOISE.spread * spread);
  }

  /** How many times the noise each residual is. */
  surprises(residuals = this.residuals): number[] {
    return Array.from(residuals, (residual, k) => (Math.abs(residual) * this.weights[k]) / this.noise);
  }

  /** Starts from its last fit. `hasTime` says whether to take another step. */
  fit(marcher: CallMarch, span: Span, corrections: Float64Array, hasTime: () => boolean): void {
    const { before } = span;
    const { level, columns, weights } = this;
    const prior = columns.map((column) => Math.log(before?.[column] ?? level));
    const lower = prior.map(() => Math.log(LIMITS.least * level));
    const upper = prior.map(() => Math.log(Math.max(Math.min(LIMITS.most * level, LIMITS.ceiling), level)));
    const errorsOf = this.reader(marcher, corrections);
    marcher.over(span, span.to, (march) => {
      const isFirstFit = !this.coefficients;
      let factors = weights.map((weight) => weight / this.noise);
      // A first fit shows how noisy the quotes are, and which lie far off.
      for (let pass = isFirstFit ? 0 : 2; pass < 3; pass++) {
        if (pass > 0) {
          const typical = median(this.surprises()) * this.noise;
          this.noise = Math.max(this.leastNoise, 1.5 * typical);
          factors = this.surprises().map((surprise, k) => weights[k] / this.noise / Math.hypot(1, surprise / OUTLIER));
        }
        const residualsOf = (sets: readonly (readonly number[])[]): Float64Array[] => {
          let calls: Float64Array;
          return sets.map((set, k) => {
            if (k % 2 === 0) calls = march(this.tabulate(set), this.tabulate(sets[k + 1] ?? set));
            return this.penalised(errorsOf(calls, k % 2), factors, set, prior);
          });
        };
        let steps = 0;
        const goesOn = (): boolean => steps++ < MOST_STEPS && hasTime();
        const squares = { residualsOf, lower, upper, gain: LEAST_GAIN, floor: 0, goesOn };
        ({ parameters: this.coefficients, converged: this.converged } = leastSquares(
          squares,
          this.coefficients ?? prior,
        ));
        this.volatilities = this.tabulate(this.coefficients);
        this.residuals = errorsOf(march(this.volatilities, this.volatilities), 0);
      }
    });
  }

  private tabulate(coefficients: readonly number[]): Float64Array {
    const table = new Float64Array(this.atColumns.length);
    for (let j = 0; j < table.length; j++) table[j] = Math.exp(combined(this.atColumns[j], 0, coefficients));
    return table;
  }

  /** The points' errors in volatility, to first order, from one lane of a march's calls. */
  private reader(marcher: CallMarch, corrections: Float64Array): (calls: Float64Array, lane: number) => Float64Array {
    const { points, quotes } = this;
    const forward = marcher.forwardAt(points[0].time);
    const strikes = points.map(({ moneyness }) => forward * Math.exp(moneyness));
    const stencils = strikes.map((strike) => marcher.stencilAt(strike));
    return (calls, lane) => {
      const errors = new Float64Array(points.length);
      for (let k = 0; k < errors.length; k++) {
        const { first, weights } = stencils[k];
        let value = -Math.max(forward - strikes[k], 0);
        for (let i = 0; i < 4; i++) value += weights[i] * calls[2 * (first + i) + lane];
        const ratio = value / forward / quotes.price[k];
        const log = ratio > LINEAR_BELOW ? Math.log(ratio) : Math.log(LINEAR_BELOW) + ratio / LINEAR_BELOW - 1;
        errors[k] = (log * quotes.price[k]) / quotes.vega[k] + corrections[k];
      }
      return errors;
    };
  }

  private penalised(
    errors: Float64Array,
    factors: readonly number[],
    coefficients: readonly number[],
    prior: readonly number[],
  ): Float64Array {
    const all = new Float64Array(errors.length + 2 * coefficients.length - 2);
    let at = 0;
    for (; at < errors.length; at++) all[at] = errors[at] * factors[at];
    const [bend, change] = [PENALTIES.bend / this.cell ** 1.5, PENALTIES.change * Math.sqrt(this.cell)];
    coefficients.forEach((each, k) => {
      all[at++] = change * (each - prior[k]);
      if (k > 1) all[at++] = bend * (each - 2 * coefficients[k - 1] + coefficients[k - 2]);
    });
    return all;
  }
}

/** The volatility of the point nearest the money. */
export const levelOf = (points: readonly Point[]): number =>
  points.reduce((a, b) => (Math.abs(b.moneyness) < Math.abs(a.moneyness) ? b : a)).volatility;

// Prices a chain's rows under jumps or stochastic volatility by a few marches, each of which serves many rows.
import { DEFAULT_MAX_WORK } from '../../accuracy/refine';
import { pathMethod } from '../../engines/deterministic/path-method';
import { isPlainEuropean } from '../../engines/formulas/closed-form';
import { clamp } from '../../numerics/floats';
import { problemOf } from '../../pricing/problem-of';
import { typicalDeviation } from '../../problem/analysis';
import { timelineOf } from '../../problem/timeline';
import type { Model } from '../../request/types';
import type { Rows } from '../../wasm/chain';
import type { Moment } from '../moment';
import { isConstant } from '../row';
import { FEWEST_ROWS, greeksOf, groupsOf, unlessUnstable, withinTime } from '../shared-solve';
import { type Settings, writeRow } from '../solve-row';
import type { ChainGreek } from '../types';
import { type Point, type PointReading, rangeOf, type UnitAt, UnitMarch } from './unit-march';

const MODELS: readonly Model['type'][] = ['heston', 'bates', 'svcj', 'merton', 'kou'];
/** The most that a strike may differ from the spot, as a ratio. One further out would stretch the mesh of all. */
const FURTHEST_STRIKE = 20;
/** The longest maturity of a band over its shortest. Shorter ones would get too few of its nodes and steps. */
const BAND = 9;
/** With less, cells would be so short that rounding showed in gamma. */
const LEAST_DEVIATION = 1e-3;
/** On two factors, this share of the Americans may stay `not-converged`, if their estimates are within so many tolerances. */
const SPARED_SHARE = 0.03;
const SPARED_EXCESS = 8;
/** The error falls about as this power of the fineness. */
const ORDER = 2.4;
const MARGIN = 1.25;
const LEAST_REFINEMENT = 1.3;
const MOST_REFINEMENT = 2.5;
/** Of the tolerance. An open row whose interpolation between payouts takes more gets a narrower range of them. */
const INTERPOLATION_SHARE = 0.25;

/** Rows of one right and style that share a march: of one expiry, or of several while the coefficients are constant. */
interface Band {
  unitAt: UnitAt;
  isAmerican: boolean;
  /** Those that are not yet within the tolerance. */
  open: Point[];
  /** Of its last march. */
  fineness: number;
  work: number;
  /** Whether a finer march is out of reach. */
  isSpent: boolean;
}

/** What it would take to bring an open row within the tolerance. */
interface Want {
  band: Band;
  /** The row's estimate over the tolerance. */
  excess: number;
  /** Of the grids, or 1 if it is the interpolation between payouts that falls short. */
  refinement: number;
  work: number;
}

export function byMarches(
  pending: number[],
  rows: Rows,
  moment: Moment,
  model: Model<number>,
  settings: Settings,
): number[] {
  if (!MODELS.includes(model.type)) return pending;
  const eligible = pending.filter((row) => pointOf(row, rows, moment));
  const bands = groupsOf(eligible, (row) => familyOf(row, rows, moment)).flatMap((family) =>
    bandsOf(family, rows, moment, model, settings),
  );
  if (bands.length === 0) return pending;
  const americans = rows.american.reduce((sum, each) => sum + +(each !== 0), 0);
  const marches = new Marches(bands, settings, 'v0' in model ? Math.floor(SPARED_SHARE * americans) : 0);
  const readings = marches.run();
  for (const [row, reading] of readings) writeRow(rows, row, reading, reading.errorEstimate <= settings.tolerance);
  return pending.filter((row) => !readings.has(row));
}

/** Undefined for a row that no march serves. */
function pointOf(row: number, rows: Rows, moment: Moment): Point | undefined {
  const scale = rows.strike[row] / moment.spot;
  const maturity = moment.maturityOf(rows.expiry[row]);
  const isNear = scale <= FURTHEST_STRIKE && scale >= 1 / FURTHEST_STRIKE;
  return maturity > 0 && isNear ? { row, spot: moment.spot / scale, maturity, scale } : undefined;
}

/** A key that rows have in common if one unit option stands for them. */
function familyOf(row: number, rows: Rows, moment: Moment): number {
  const expiry = isConstant(rows, row, moment) ? 0 : 1 + rows.expiry[row];
  return rows.sign[row] * (1 + 2 * expiry + +(rows.american[row] !== 0));
}

function bandsOf(family: number[], rows: Rows, moment: Moment, model: Model<number>, { tolerance }: Settings): Band[] {
  const isAmerican = rows.american[family[0]] !== 0;
  const right = rows.sign[family[0]] > 0 ? 'call' : 'put';
  const { market } = moment;
  const unitAt: UnitAt = (maturity, spot) => ({
    contract: { type: 'vanilla', right, strike: moment.spot, maturity, exercise: isAmerican ? 'american' : 'european' },
    market: {
      ...market,
      spot,
      dividends: market.dividends?.map((each) =>
        'amount' in each ? { ...each, amount: (each.amount * spot) / moment.spot } : each,
      ),
    },
    model,
  });
  const points = family.map((row) => pointOf(row, rows, moment) as Point).sort((a, b) => b.maturity - a.maturity);
  const bands: Band[] = [];
  for (let first = 0, end = 0; first < points.length; first = end) {
    const { maturity } = points[first];
    while (end < points.length && points[end].maturity * BAND >= maturity) end++;
    if (end - first < FEWEST_ROWS) continue;
    const problem = problemOf(unitAt(maturity, moment.spot), false);
    // On one factor, lanes are the quicker way across cash dividends.
    const paysCash = timelineOf(problem).some(({ amount }) => amount > 0);
    if (paysCash && !('v0' in model)) continue;
    const deviation = typicalDeviation(problem);
    if (isPlainEuropean(problem) || pathMethod.applies(problem) || !(deviation > LEAST_DEVIATION)) continue;
    // A poor guess costs time, never accuracy.
    const demand = (moment.spot * Math.min(deviation, 1)) / tolerance;
    const fineness = clamp((demand / 6e4) ** 0.3, 0.5, 1.5);
    bands.push({ unitAt, isAmerican, open: points.slice(first, end), fineness, work: 0, isSpent: false });
  }
  return bands;
}

class Marches {
  private readonly readings = new Map<number, PointReading>();
  private readonly greeks: ChainGreek[];
  private readonly count: number;

  constructor(
    private readonly bands: Band[],
    private readonly settings: Settings,
    private readonly spared: number,
  ) {
    this.greeks = greeksOf(settings);
    this.count = bands.reduce((sum, { open }) => sum + open.length, 0);
  }

  /** The readings that stand. Rows that have none need a solve of their own. */
  run(): Map<number, PointReading> {
    const { bands, readings } = this;
    if (!withinTime(this.settings, this.count, () => this.refine())) return readings;
    for (const { open, isSpent } of bands) if (isSpent) for (const { row } of open) readings.delete(row);
    return readings;
  }

  /** Marches every band, and then again, finer and for the open rows alone, until only the spared rows are left. */
  private refine(): void {
    for (const band of [...this.bands]) this.march(band);
    for (;;) {
      const wants = this.bands.flatMap((band) =>
        band.isSpent ? [] : band.open.map((point) => this.wantOf(band, point)),
      );
      wants.sort((a, b) => b.work - a.work);
      let spared = 0;
      const met = wants.filter(
        ({ band, excess }) => !band.isAmerican || excess > SPARED_EXCESS || ++spared > this.spared,
      );
      if (met.length === 0) return;
      // The cheapest band goes first. What it leaves open decides how many rows the others may spare.
      const { band } = met.reduce((a, b) => (b.band.work < a.band.work ? b : a));
      const { refinement } = met.find((each) => each.band === band) as Want;
      const affordable = Math.cbrt(DEFAULT_MAX_WORK / (MARGIN * band.work));
      if (refinement > 1)
        band.fineness *= Math.max(Math.min(refinement, MOST_REFINEMENT, affordable), LEAST_REFINEMENT);
      this.march(band);
    }
  }

  private wantOf(band: Band, point: Point): Want {
    const excess = this.excessOf(point);
    const ofGrids = excess - this.interpolationShareOf(point);
    const refinement = ofGrids > 1 - INTERPOLATION_SHARE ? Math.max(MARGIN * ofGrids, MARGIN) ** (1 / ORDER) : 1;
    return { band, excess, refinement, work: band.work * refinement ** 3 };
  }

  private excessOf({ row }: Point): number {
    return (this.readings.get(row)?.errorEstimate ?? Infinity) / this.settings.tolerance;
  }

  private interpolationShareOf({ row }: Point): number {
    return (this.readings.get(row)?.interpolationError ?? Infinity) / this.settings.tolerance;
  }

  private march(band: Band): void {
    const { unitAt, open, fineness } = band;
    const readings = unlessUnstable(() => {
      const march = new UnitMarch(unitAt, open, this.settings.tolerance, fineness);
      band.work = march.work;
      return band.work <= DEFAULT_MAX_WORK ? march.solve(this.greeks) : undefined;
    });
    band.isSpent = !readings?.every((reading) => Object.values(reading).every(Number.isFinite));
    if (!readings || band.isSpent) return;
    open.forEach(({ row }, k) => this.readings.set(row, readings[k]));
    band.open = open.filter((point) => this.excessOf(point) > 1);
    if (band.open.some((point) => this.interpolationShareOf(point) > INTERPOLATION_SHARE)) this.narrow(band, open);
  }

  /** Cuts a band in two, unless its open rows span less than half of those that were `marched` anyway. */
  private narrow(band: Band, marched: readonly Point[]): void {
    const [before, now] = [marched, band.open].map((points) => rangeOf(points.map(({ spot }) => spot)));
    if (2 * (now.max - now.min) < before.max - before.min) return;
    const middle = Math.sqrt(now.min * now.max);
    const [lower, upper] = groupsOf(band.open, ({ spot }) => +(spot > middle)) as [Point[], Point[]?];
    band.open = lower;
    if (upper) this.bands.push({ ...band, open: upper });
  }
}

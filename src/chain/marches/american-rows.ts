// Prices a chain's Americans under jumps or stochastic volatility by a few marches, each of which serves many rows.
import { DEFAULT_MAX_WORK } from '../../accuracy/refine';
import { pathMethod } from '../../engines/deterministic/path-method';
import { isPlainEuropean } from '../../engines/formulas/closed-form';
import { isTimeUp, timed } from '../../errors/time-limit';
import { clamp } from '../../numerics/floats';
import { problemOf } from '../../pricing/problem-of';
import { typicalDeviation } from '../../problem/analysis';
import type { Model } from '../../request/types';
import type { Rows } from '../../wasm/chain';
import type { Moment } from '../moment';
import { isConstant } from '../row';
import { type Reading, type Settings, writeRow } from '../solve-row';
import type { ChainGreek } from '../types';
import { type Point, type UnitAt, UnitMarch } from './unit-march';

const MODELS: readonly Model['type'][] = ['heston', 'bates', 'svcj', 'merton', 'kou'];
/** The most that a strike may differ from the spot, as a ratio. One further out would stretch the mesh of all. */
const FURTHEST_STRIKE = 20;
/** The longest maturity of a band over its shortest. Shorter ones would get too few of its nodes and steps. */
const BAND = 9;
const FEWEST_ROWS = 3;
/** With less, cells would be so short that rounding showed in gamma. */
const LEAST_DEVIATION = 1e-3;
/** On two factors, this share of the rows may stay `not-converged`, if their estimates are within so many tolerances. */
const SPARED_SHARE = 0.03;
const SPARED_EXCESS = 8;
/** The error falls about as this power of the fineness. */
const ORDER = 2.4;
const MARGIN = 1.25;
const LEAST_REFINEMENT = 1.3;
const MOST_REFINEMENT = 2.5;

/** The rows of one right whose maturities are near enough to share a march. */
interface Band {
  unitAt: UnitAt;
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
  refinement: number;
  work: number;
}

export function marchAmericans(
  pending: number[],
  rows: Rows,
  moment: Moment,
  model: Model<number>,
  settings: Settings,
): number[] {
  if (!MODELS.includes(model.type)) return pending;
  const bands = [1, -1].flatMap((sign) =>
    bandsOf(pointsOf(pending, sign, rows, moment), sign, moment, model, settings),
  );
  if (bands.length === 0) return pending;
  const marches = new Marches(bands, settings, 'v0' in model ? SPARED_SHARE : 0);
  const readings = marches.run();
  for (const [row, reading] of readings) writeRow(rows, row, reading, reading.errorEstimate <= settings.tolerance);
  return pending.filter((row) => !readings.has(row));
}

/** The rows of a right that the symmetry holds for, longest first. */
function pointsOf(pending: readonly number[], sign: number, rows: Rows, moment: Moment): Point[] {
  const points: Point[] = [];
  for (const row of pending) {
    if (!rows.american[row] || rows.sign[row] !== sign || !isConstant(rows, row, moment)) continue;
    const scale = rows.strike[row] / moment.spot;
    const maturity = moment.maturityOf(rows.expiry[row]);
    if (maturity > 0 && scale <= FURTHEST_STRIKE && scale >= 1 / FURTHEST_STRIKE)
      points.push({ row, spot: moment.spot / scale, maturity, scale });
  }
  return points.sort((a, b) => b.maturity - a.maturity);
}

function bandsOf(points: Point[], sign: number, moment: Moment, model: Model<number>, { tolerance }: Settings): Band[] {
  const unitAt: UnitAt = (maturity, spot) => ({
    contract: {
      type: 'vanilla',
      right: sign > 0 ? 'call' : 'put',
      strike: moment.spot,
      maturity,
      exercise: 'american',
    },
    market: { ...moment.market, spot },
    model,
  });
  const bands: Band[] = [];
  for (let first = 0, end = 0; first < points.length; first = end) {
    const { maturity } = points[first];
    while (end < points.length && points[end].maturity * BAND >= maturity) end++;
    const problem = problemOf(unitAt(maturity, moment.spot), false);
    if (end - first < FEWEST_ROWS || problem.dynamics.escrowed) continue;
    const deviation = typicalDeviation(problem);
    if (isPlainEuropean(problem) || pathMethod.applies(problem) || !(deviation > LEAST_DEVIATION)) continue;
    // A poor guess costs time, never accuracy.
    const demand = (moment.spot * Math.min(deviation, 1)) / tolerance;
    const fineness = clamp((demand / 6e4) ** 0.3, 0.5, 1.5);
    bands.push({ unitAt, open: points.slice(first, end), fineness, work: 0, isSpent: false });
  }
  return bands;
}

class Marches {
  private readonly readings = new Map<number, Reading>();
  private readonly greeks: ChainGreek[];
  private readonly count: number;
  private readonly spared: number;

  constructor(
    private readonly bands: readonly Band[],
    private readonly settings: Settings,
    sparedShare: number,
  ) {
    this.greeks = (['vega', 'rho'] as const).filter((greek) => settings.greeks?.includes(greek));
    this.count = bands.reduce((sum, { open }) => sum + open.length, 0);
    this.spared = Math.floor(sparedShare * this.count);
  }

  /** The readings that stand. Rows that have none need a solve of their own. */
  run(): Map<number, Reading> {
    const { bands, readings } = this;
    const { timeLimit } = this.settings;
    try {
      // The marches have the time of all the solves that they replace.
      timed(timeLimit && timeLimit * this.count, () => this.refine());
    } catch (error) {
      if (!isTimeUp(error)) throw error;
      return readings;
    }
    for (const { open, isSpent } of bands) if (isSpent) for (const { row } of open) readings.delete(row);
    return readings;
  }

  /** Marches every band, and then again, finer and for the open rows alone, until only the spared rows are left. */
  private refine(): void {
    for (const band of this.bands) this.march(band);
    for (;;) {
      const wants = this.bands.flatMap((band) =>
        band.isSpent ? [] : band.open.map((point) => this.wantOf(band, point)),
      );
      wants.sort((a, b) => b.work - a.work);
      let spared = 0;
      const met = wants.filter(({ excess }) => excess > SPARED_EXCESS || ++spared > this.spared);
      if (met.length === 0) return;
      // The cheapest band goes first. What it leaves open decides how many rows the others may spare.
      const { band } = met.reduce((a, b) => (b.band.work < a.band.work ? b : a));
      const { refinement } = met.find((each) => each.band === band) as Want;
      const affordable = Math.cbrt(DEFAULT_MAX_WORK / (MARGIN * band.work));
      band.fineness *= Math.max(Math.min(refinement, MOST_REFINEMENT, affordable), LEAST_REFINEMENT);
      this.march(band);
    }
  }

  private wantOf(band: Band, point: Point): Want {
    const excess = this.excessOf(point);
    const refinement = (MARGIN * excess) ** (1 / ORDER);
    return { band, excess, refinement, work: band.work * refinement ** 3 };
  }

  private excessOf({ row }: Point): number {
    return (this.readings.get(row)?.errorEstimate ?? Infinity) / this.settings.tolerance;
  }

  private march(band: Band): void {
    const { unitAt, open, fineness } = band;
    const readings = unlessUnstable(() => {
      const march = new UnitMarch(unitAt, open, this.settings.tolerance, fineness);
      band.work = march.work;
      return band.work <= DEFAULT_MAX_WORK ? march.solve(this.greeks) : undefined;
    });
    band.isSpent = !readings;
    if (!readings) return;
    open.forEach(({ row }, k) => this.readings.set(row, readings[k]));
    band.open = open.filter((point) => this.excessOf(point) > 1);
  }
}

/** Undefined if the march breaks down. Each row's own solve then decides what becomes of it. */
function unlessUnstable(solve: () => Reading[] | undefined): Reading[] | undefined {
  try {
    const readings = solve();
    return readings?.every((reading) => Object.values(reading).every(Number.isFinite)) ? readings : undefined;
  } catch (error) {
    if (isTimeUp(error)) throw error;
    return undefined;
  }
}

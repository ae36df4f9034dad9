// Prices the rows of a chain on one factor where no symmetry relates them. The strikes of an expiry share a mesh.
import { richardson } from '../../accuracy/extrapolation';
import { bumpOf } from '../../pricing/greeks/bumps';
import { problemOf } from '../../pricing/problem-of';
import { horizonOf } from '../../problem/problem';
import type { Model, SpotRequest } from '../../request/types';
import type { Rows } from '../../wasm/chain';
import { mayHaveTwoBoundaries } from '../exercise';
import type { Moment } from '../moment';
import { requestOf } from '../row';
import { FEWEST_ROWS, greeksOf, groupsOf, unlessUnstable, withinTime } from '../shared-solve';
import { type Reading, type Settings, writeRow } from '../solve-row';
import type { ChainGreek } from '../types';
import { ExpiryPlan } from './expiry-plan';
import { type LaneOption, type LaneValue, marchLanes } from './lane-march';

const MODELS: readonly Model['type'][] = ['local-volatility', 'merton', 'kou'];
/** A row that needs a finer level, or more node-steps in one, does better on a mesh of its own. */
const FINEST_LEVEL = 4;
const MOST_WORK = 1e7;
/** Of the options that are marched at once, times their nodes. */
const MOST_VALUES = 1 << 20;
/** Shares of the change between extrapolations and of the last difference between levels, at the worst probe. */
const SHARES = { change: 1, gap: 0.1 };
/** At a second exercise boundary the sweeps leave an error of first order, which is as large as that change. */
const SECOND_BOUNDARY_MARGIN = 2;

/** The option that stands for some rows: that with the highest strike, and American if any is. */
type RequestFor = (rows: readonly Row[]) => SpotRequest<number>;

interface Row extends LaneOption {
  row: number;
  /** From the coarsest level to the finest so far. */
  levels: LaneValue[];
}

export function byLanes(
  pending: number[],
  rows: Rows,
  moment: Moment,
  model: Model<number>,
  settings: Settings,
): number[] {
  if (!MODELS.includes(model.type)) return pending;
  const priced = new Set<number>();
  const live = pending.filter((row) => moment.maturityOf(rows.expiry[row]) > 0);
  for (const group of groupsOf(live, (row) => rows.expiry[row])) {
    if (group.length < FEWEST_ROWS) continue;
    const open = group.map((row): Row => {
      return { row, sign: rows.sign[row], strike: rows.strike[row], isAmerican: rows.american[row] !== 0, levels: [] };
    });
    const requestFor = (some: readonly Row[]): SpotRequest<number> => {
      const highest = some.reduce((a, b) => (b.strike > a.strike ? b : a));
      const request = requestOf(rows, highest.row, moment, model);
      const exercise = some.some(({ isAmerican }) => isAmerican) ? 'american' : 'european';
      return { ...request, contract: { ...request.contract, exercise } as typeof request.contract };
    };
    withinTime(settings, group.length, () => {
      for (const [row, reading] of refine(requestFor, open, settings)) {
        writeRow(rows, row, reading, true);
        priced.add(row);
      }
    });
  }
  return pending.filter((row) => !priced.has(row));
}

/** Adds levels for the rows that are not yet within the tolerance, and yields each row once it is. */
function* refine(requestFor: RequestFor, open: Row[], settings: Settings): Generator<[number, Reading]> {
  const { tolerance } = settings;
  const problem = problemOf(requestFor(open), false);
  const plan = new ExpiryPlan(problem, tolerance);
  if (!plan.isFit || !(plan.work(2) <= MOST_WORK) || plan.domain.errorFloor > tolerance) return;
  const [put, call] = [-1, 1].map((sign) => mayHaveTwoBoundaries(sign, problem.dynamics, horizonOf(problem)));
  const marginOf = ({ sign, isAmerican }: Row): number =>
    isAmerican && (sign > 0 ? call : put) ? SECOND_BOUNDARY_MARGIN : 1;
  for (let level = 0; level <= FINEST_LEVEL && open.length > 0 && plan.work(level) <= MOST_WORK; level++) {
    const values = marchInParts(plan, level, open);
    if (!values) return;
    open.forEach(({ levels }, k) => levels.push(values[k]));
    if (level < 2) continue;
    const errors = new Map(open.map((row) => [row, marginOf(row) * errorOf(row.levels) + plan.domain.errorFloor]));
    const errorAt = (row: Row): number => errors.get(row) as number;
    const settled = open.filter((row) => errorAt(row) <= tolerance);
    open = open.filter((row) => errorAt(row) > tolerance);
    // At a rate of zero, calls and puts take rho from opposite sides.
    for (const side of groupsOf(settled, ({ sign }) => sign)) {
      const readings = side.map((row) => readingOf(row, problem.spot, errorAt(row)));
      for (const greek of greeksOf(settings)) {
        const slopes = slopesOf(plan, level, side, requestFor(side), greek);
        readings.forEach((reading, k) => (reading[greek] = slopes?.[k] ?? NaN));
      }
      for (const [k, reading] of readings.entries())
        if (Object.values(reading).every(Number.isFinite)) yield [side[k].row, reading];
    }
  }
}

function marchInParts(...[plan, level, options, dynamics]: Parameters<typeof marchLanes>): LaneValue[] | undefined {
  const size = Math.ceil(MOST_VALUES / plan.nodeCount(level));
  return unlessUnstable(() =>
    Array.from({ length: Math.ceil(options.length / size) }, (_, part) =>
      marchLanes(plan, level, options.slice(part * size, (part + 1) * size), dynamics),
    ).flat(),
  );
}

/** From the last three levels. */
function errorOf(levels: readonly LaneValue[]): number {
  const [coarse, middle, fine] = levels.slice(-3).map(({ probes }) => probes);
  let [change, gap] = [0, 0];
  for (let k = 0; k < fine.length; k++) {
    change = Math.max(change, Math.abs(richardson(fine[k], middle[k]) - richardson(middle[k], coarse[k])));
    gap = Math.max(gap, Math.abs(fine[k] - middle[k]));
  }
  return SHARES.change * change + SHARES.gap * gap;
}

function readingOf({ sign, strike, isAmerican, levels }: Row, spot: number, errorEstimate: number): Reading {
  const [coarse, fine] = levels.slice(-2);
  const limitOf = (field: 'delta' | 'gamma' | 'theta'): number =>
    (fine.place === 'held' && coarse.place === 'held' ? richardson(fine[field], coarse[field]) : fine[field]) + 0;
  const price = fine.place === 'exercised' ? fine.price : richardson(fine.price, coarse.price);
  return {
    price: Math.max(price, isAmerican ? sign * (spot - strike) : 0, 0),
    errorEstimate,
    delta: limitOf('delta'),
    gamma: limitOf('gamma'),
    theta: limitOf('theta'),
  };
}

/** By a bump on the rows' last two levels, of which `level` is the finer. */
function slopesOf(
  plan: ExpiryPlan,
  level: number,
  rows: readonly Row[],
  request: SpotRequest<number>,
  greek: ChainGreek,
): number[] | undefined {
  const { size, dynamics } = bumpOf(request, problemOf(request, false), false, greek);
  const [coarser, finer] = [level - 1, level].map((each) => marchInParts(plan, each, rows, dynamics));
  if (!coarser || !finer) return undefined;
  return rows.map(({ levels }, k) => {
    const base = levels.slice(-2);
    const [coarse, fine] = [coarser[k], finer[k]].map(({ price }, j) => (price - base[j].price) / size);
    return (base.every(({ place }) => place === 'held') ? richardson(fine, coarse) : fine) + 0;
  });
}

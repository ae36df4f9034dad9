// Locates the exercise boundary. It may lie far outside the grid that suffices for the price, and is then found by
// surveys: separate solves on a wide grid.
import { runTask, type Task } from '../../accuracy/task';
import { clamp } from '../../numerics/floats';
import type { Axis } from '../../numerics/samples';
import { afterBreach, isAmerican, isConvex, payoffOf } from '../../problem/analysis';
import { EXERCISED, type Problem, rootOf } from '../../problem/problem';
import { type EventDate, paysDividend } from '../../problem/timeline';
import { type BoundarySlice, nearestTo, NOW, type Range } from '../../solver/method';
import type { Domain } from '../../solver/domain';
import type { Run } from './grid-run';
import { improvedCriticalSpots } from './pasting-point';
import { GridPlan, WIDE_MARGIN } from './plan';
import { resolutionOf } from './resolution';
import { runOf } from './run-of';

/**
 * A boundary counts as located in a cell shorter than a quarter of a standard deviation, clamped to these shares of the
 * spot.
 */
const LOCATING_CELL = { min: 0.001, max: 0.012 };
/** Whether the computed boundary lags unless the steps are short, as it does with jumps or stochastic volatility. */
const lags = ({ dynamics: { jumps, volatility } }: Problem): boolean => !!jumps || volatility.kind === 'stochastic';
const leastSteps = (problem: Problem): number => (lags(problem) ? 48 : 0);
/** A boundary within this many standard deviations of the ends of the price's grid is not trusted. */
const UNTRUSTED_DEVIATIONS = 1.5;
const JUST_BEFORE = 1e-10;
/** The share of the spot within which two grids must agree on the boundary. The finer is then about three times nearer. */
const AGREEMENT = 0.004;
const SAME_SPOT = 1e-9;
const MOST_SURVEYS = 5;
const SURVEY_FINENESS = 1.5;
const HISTORY_FINENESS = 10;
const MOST_TWO_FACTOR_FINENESS = 6;
/** Surveys are coarsened to about this many node-steps. */
const MOST_SURVEY_WORK = 2e7;

/** Today's critical spot nearest the problem's spot. `levels` are those of the price. */
export function* todaysBoundary(levels: readonly Run[]): Task<number | undefined> {
  const solved = levels[levels.length - 1];
  const problem = afterBreach(solved.plan.problem);
  if (!problem || !isAmerican(problem) || !mayPayToday(problem)) return undefined;
  const found = problem === solved.plan.problem && !solved.plan.frame.moving ? nearestIn(solved) : undefined;
  if (found === undefined || !isTrusted(problem, solved.plan.domain, problem.spot, found)) {
    return yield* surveyedBoundary(problem, problem.spot);
  }
  const late = solved.plan.stepCount(solved.level) < leastSteps(problem);
  // On two factors it is placed between nodes, and a survey, which costs as much as the price, would do no better.
  const gap = solved.states && levels.length > 1 && Math.abs((nearestIn(levels[levels.length - 2]) ?? 0) / found - 1);
  if (!late && gap && gap < AGREEMENT) return found;
  if (
    !late &&
    isLocated(solved.axis, solved.plan.domain, found) &&
    levels
      .slice(0, -1)
      .reverse()
      .every((level, k) => isConfirmed(found, level, 4 ** k))
  )
    return found;
  const { nodes } = solved.axis;
  return yield* surveyedBoundary(problem, found, { min: nodes[1], max: nodes[nodes.length - 2] });
}

/**
 * Finds today's critical spot by coarse solves over every spot at which exercise could pay, or between `ends`. Each
 * solve concentrates its nodes where the one before found the boundary.
 */
export function* surveyedBoundary(problem: Problem, centre: number, ends?: Range): Task<number | undefined> {
  for (let round = 1, fineness = SURVEY_FINENESS; ; round++) {
    const run = survey(problem, centre, NOW, fineness, ends);
    // On one factor a second grid costs little, since it shares the lanes.
    const coarser = run.states ? undefined : survey(problem, centre, NOW, fineness / 2, ends);
    yield coarser ? [run, coarser] : [run];
    const found = nearestIn(run);
    if (found === undefined || round === MOST_SURVEYS) return found;
    if (isLocated(run.axis, run.plan.domain, found)) {
      if (isConfirmed(found, coarser)) return found;
      fineness *= 2;
    }
    centre = found;
  }
}

export const nearestIn = (run: Run): number | undefined => nearestTo(run.plan.problem.spot, run.todaysCriticalSpots());

/**
 * Whether a coarser grid has nearly the same critical spot. Where waiting loses little, the boundary lies far out
 * in the tail of the solution, and a small error there moves it by many cells.
 */
function isConfirmed(found: number, coarser: Run | undefined, slack = 1): boolean {
  if (!coarser || coarser.states) return true;
  const gap = Math.abs((nearestIn(coarser) ?? 0) / found - 1);
  // Only a corner holds a boundary on a node. Otherwise both grids have stopped at one that they share.
  return gap < slack * AGREEMENT && (gap > SAME_SPOT || !isConvex(rootOf(coarser.plan.problem)));
}

/**
 * Whether a critical spot is well inside a domain around `centre`. A grid that stops short of a payoff's knot takes a
 * chord across it, which can raise the value off the payoff far inside where waiting loses little.
 */
function isTrusted({ claims }: Problem, { deviation, deviations }: Domain, centre: number, spot: number): boolean {
  const distance = Math.log(spot / centre) / deviation;
  const missed = (knot: number): boolean => (Math.sign(distance) * Math.log(knot / centre)) / deviation > deviations;
  if (Math.abs(distance) < 1) return true;
  return (
    Math.abs(distance) < deviations - UNTRUSTED_DEVIATIONS &&
    !claims.some((claim) => payoffOf(claim)?.knots.some(missed))
  );
}

/** The critical spots at each step of a wide solve, and on each date. */
export function boundaryHistory(problem: Problem, todays: number | undefined): BoundarySlice[] {
  const exercisable = problem.claims.some(
    ({ exercise, barriers }) =>
      exercise ?? barriers.some(({ outcome }) => outcome.kind === 'cash' && outcome.isExercise),
  );
  if (!exercisable) return [];
  const run = survey(problem, todays ?? problem.spot, { min: 0, max: rootOf(problem).maturity }, HISTORY_FINENESS);
  runTask(solveOne(run));
  const { snapshotSeries, onDates } = run.history;
  const criticalSpots = new Map<number, number[]>();
  const { setAside } = problem.dynamics;
  const isExDate = (date: EventDate): boolean =>
    paysDividend(date) || setAside?.before(date.time) !== setAside?.at(date.time);
  const exDates = new Set(run.plan.dates.filter(isExDate).map(({ time }) => time));
  for (const { dateInterval, times, slices } of snapshotSeries) {
    const last = times.length - 1;
    for (let k = 0; k < last; k++) {
      const rough = slices[k].edges(EXERCISED);
      criticalSpots.set(
        times[k],
        lags(problem) ? improvedCriticalSpots(run, problem, rough, times[k], dateInterval.to) : rough,
      );
    }
    // A period's last snapshot is the moment before a date. The date's own boundary stands for it, unless a dividend
    // comes between.
    if (exDates.has(times[last])) criticalSpots.set(times[last] * (1 - JUST_BEFORE), slices[last].edges(EXERCISED));
  }
  for (const [time, onDate] of onDates) criticalSpots.set(time, onDate.edges(EXERCISED));
  criticalSpots.set(0, isAmerican(problem) ? run.todaysCriticalSpots() : run.history.today.edges(EXERCISED));
  // Far enough out, what waiting gains is lost in rounding, and the grid finds exercise where it never pays.
  const farthest =
    WIDE_MARGIN * Math.max(problem.spot, ...problem.claims.flatMap((claim) => payoffOf(claim)?.knots.at(-1) ?? []));
  return [...criticalSpots]
    .sort(([a], [b]) => a - b)
    .map(([time, spots]) => ({ time, spots: spots.filter((spot) => spot < farthest) }));
}

function* solveOne(run: Run): Task<void> {
  yield [run];
}

function survey(problem: Problem, centre: number, times: Range, fineness: number, ends?: Range): Run {
  const focus = { spots: { min: centre, max: centre }, times, tolerance: Infinity, wide: true, ends };
  const isTwoFactor = problem.dynamics.volatility.kind === 'stochastic';
  const { spacing, steps } = resolutionOf(isTwoFactor ? Math.min(fineness, MOST_TWO_FACTOR_FINENESS) : fineness);
  const coarsened = (by: number): GridPlan =>
    new GridPlan(problem, focus, { spacing: spacing * by, steps: Math.max(steps, leastSteps(problem)) / by });
  const plan = coarsened(1);
  const excess = plan.work(0) / MOST_SURVEY_WORK;
  return runOf(excess > 1 ? coarsened(isTwoFactor ? Math.sqrt(excess) : excess) : plan, 0);
}

function isLocated(axis: Axis, { deviation }: Domain, spot: number): boolean {
  const cell = axis.cell(spot);
  const longest = clamp(deviation / 4, LOCATING_CELL.min, LOCATING_CELL.max);
  const onNode = Math.abs(axis.nodes[axis.nearest(spot)] - spot) < 1e-12 * spot;
  return axis.nodes[cell + 1] - axis.nodes[cell] < (onNode ? 2 : 1) * longest * spot;
}

/** False if holding a plain convex payoff gains at every spot today, as for a call without a yield. */
export function mayPayToday(problem: Problem): boolean {
  const claim = rootOf(problem);
  const payoff = payoffOf(claim);
  if (!payoff || !isConvex(claim) || problem.dynamics.controls) return true;
  const { knots, slopes, intercepts } = payoff;
  const rate = problem.dynamics.rate.at(0);
  const dividendYield = problem.dynamics.yield.at(0);
  const loses = (k: number, spot: number): boolean => dividendYield * slopes[k] * spot + rate * intercepts[k] > 0;
  return (
    knots.some((knot, k) => loses(k, knot) || loses(k + 1, knot)) || loses(0, 1e-100) || loses(knots.length, 1e100)
  );
}

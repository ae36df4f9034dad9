// Calls and puts with dividends or curves, at one spot: the bulk of a listed book.
import { workInTime } from '../../accuracy/refine';
import type { Task } from '../../accuracy/task';
import { core } from '../../wasm/core';
import type { PiecewiseMarket, SlidingOption } from '../../wasm/sliding-grid';
import { mayPayToday, surveyedBoundary } from '../grid/boundary';
import { type Estimate, type Goal, PointValue } from '../../solver/method';
import { isPlainVanilla, payoffOf, vanillaSign } from '../../problem/analysis';
import { type Dynamics, EXERCISED, type Problem, SETTLED } from '../../problem/problem';
import { runsFrom } from '../../problem/timeline';
import { SLIDING_GRID } from '../calibration';
import { todaysBoundary } from './boundary';
import { piecesOf } from './pieces';
import { SLIDING_SPEED, SlidingSolver } from './refinement';

/** A problem as an `amount` of a call or put that the sliding grid takes, if it is one. */
export function asSliding(
  problem: Problem,
): [option: SlidingOption, market: PiecewiseMarket, amount: number] | undefined {
  const { spot, dynamics, claims } = problem;
  const { exercise, maturity } = claims[0];
  const payoff = payoffOf(claims[0]);
  const american = runsFrom(exercise?.schedule, 0);
  const market = marketOf(dynamics, maturity);
  if (!payoff || !market || !isPlainVanilla(problem) || (exercise && !american)) return undefined;

  const sign = vanillaSign(payoff);
  const [strike] = payoff.knots;
  const amount = Math.abs(payoff.slopes[0] + payoff.slopes[1]);
  return [{ sign, strike, spot, american, escrowed: !!dynamics.escrowed, maturity }, market, amount];
}

/** Undefined for any other problem, and where the sliding grid cannot meet the tolerance. */
export function solveOnSlidingGrid(problem: Problem, goal: Goal): Task<Estimate> | undefined {
  const sliding = asSliding(problem);
  if (!sliding) return undefined;
  const [option, market, amount] = sliding;
  const { sign, strike, spot, american, maturity } = option;
  const { dynamics } = problem;
  const estimate = core.use((arena): Estimate | undefined => {
    const solver = new SlidingSolver(arena, option, market);
    const refined = solver.atSpot(goal.tolerance / amount, workInTime(goal, SLIDING_SPEED));
    if (!refined) return undefined;
    const { slice, errorEstimate } = refined;
    const { grid } = solver;
    const { value, slope, curvature, exercised } = slice.read(spot);
    const solution = new PointValue();
    solution.local.value = amount * (exercised ? sign * (spot - strike) : value);
    solution.local.slope = amount * (exercised ? sign : slope);
    solution.local.curvature = amount * curvature;
    // The volatility does not act on an escrow.
    const unmoved = (spot - slice.escrow) ** 2 - spot * spot;
    solution.local.otherTerms = 0.5 * market.pieces[3] * unmoved * solution.local.curvature;
    solution.local.region = exercised ? EXERCISED | SETTLED : 0;
    const diagnostics = { method: 'sliding-grid', nodes: [grid.nodes], steps: grid.steps, iterations: 0 };
    const sensitivities = goal.bumps.map(({ size, dynamics: moved }) =>
      exercised ? 0 : (amount * (grid.march(marketOf(moved, maturity) ?? market).atSpot - slice.atSpot)) / size,
    );
    const wanted = goal.boundary && american && mayPayToday(problem);
    const exerciseBoundary = wanted ? todaysBoundary(arena, solver, slice, dynamics) : undefined;
    const blurred = SLIDING_GRID.blurred[goal.bumps.length > 0 ? 'bumped' : 'plain'];
    return { solution, errorEstimate: amount * errorEstimate, sensitivities, exerciseBoundary, blurred, diagnostics };
  });
  // The general grid's survey knows no escrow.
  if (!estimate || (option.escrowed && Number.isNaN(estimate.exerciseBoundary))) return undefined;
  return withBoundary(problem, estimate);
}

function* withBoundary(problem: Problem, estimate: Estimate): Task<Estimate> {
  if (Number.isNaN(estimate.exerciseBoundary))
    estimate.exerciseBoundary = yield* surveyedBoundary(problem, problem.spot);
  return estimate;
}

function marketOf(dynamics: Dynamics, maturity: number): PiecewiseMarket | undefined {
  const { volatility, jumps } = dynamics;
  if (volatility.kind !== 'term' || jumps) return undefined;
  return { pieces: piecesOf(dynamics, volatility.variance, maturity), varianceScale: 1 };
}

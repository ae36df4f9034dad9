import { PricingError } from '../../errors/pricing-error';
import { clamp } from '../../numerics/floats';
import { exercisesContinuously, isPlainVanilla } from '../../problem/analysis';
import {
  type BasketProblem,
  covarianceOf,
  hasRidge,
  isWatched,
  leavesChoice,
  paysDividends,
  sizeOf,
} from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import { LATTICE } from '../calibration';
import { volatilityRefinable } from './uncertain-volatility/refinable';
import { VolatilityPlan } from './uncertain-volatility/plan';
import { certainRefinable } from './certain-basket';
import { cornerError } from './corner-error';
import { isQuiet } from './lattice-dates';
import { LatticePlan, MOST_BYTES } from './lattice-plan';
import { lossNearby, needsNarrowerLayer, solveStages } from './lattice-stages';
import { policyCount, withEnoughPolicies } from './policies';
import type { BasketAnswer, BasketGoal } from '../../solver/method';
import { type BasketLevel, type BasketRefinable, refineBasket } from '../../solver/multi-asset/refinement';

const NEGLIGIBLE_DEVIATION = 1e-9;
/** The steps at level 0 for a year at a tolerance of 1e-5 of the size, and their bounds. A poor guess costs only time. */
const DENSITY = { plain: 15, other: 19, min: 6, minWatched: 8, max: 26 };
/** A year's, above which a contract counts as longer than it is. */
const USUAL_VARIANCE = 0.16;
/** To maturity. With more, even calls and puts converge less regularly. */
const PLAIN_VARIANCE = 1.5;
/** The cost at a node of a step and of setting up a piece of a payoff, in node-steps of the one-factor grid. */
const STEP_COST = { separable: 0.4, spectral: 0.6 };
const SET_UP_COST = 2;
/** That of an ex-date, by the number of assets. */
const DIVIDEND_COST = [0, 0, 0.6, 1.2];
/** Of the work, what the first stage's three coarsest levels may take. */
const ESTIMATE_SHARE = 0.8;
/** A corner of a smaller angle errs about as a flat barrier does. */
const LEAST_JUT = 1.1 * Math.PI;
/** For a boundary. Each halves the width of the layer beside a boundary. */
const MOST_STAGES = 6;
/** No wide stage may cost more than this many times the first. */
const STAGE_COST = 4;

export function solveBasket(given: BasketProblem, goal: BasketGoal): BasketAnswer {
  const problem = leavesChoice(given.dynamics)
    ? given
    : { ...given, dynamics: { ...given.dynamics, uncertainty: undefined } };
  const { dynamics, claims } = problem;
  if (claims.some(({ exercise }) => exercise?.frozen)) {
    throw new PricingError(
      'unsupported',
      'A chooser on several assets takes no earlyExercise "maturity-payoff".',
      'contract.earlyExercise',
    );
  }
  if (dynamics.uncertainty?.kind === 'volatility' && paysDividends(problem)) {
    const message = 'Under uncertain-volatility, two assets take no discrete dividends. Use dividendYield.';
    throw new PricingError('unsupported', message, 'market.dividends');
  }
  const horizon = horizonOf(problem);
  const deviation = Math.sqrt(Math.max(...covarianceOf(dynamics, 0, horizon).map((row, i) => row[i])));
  const certain = horizon === 0 || (deviation < NEGLIGIBLE_DEVIATION && !dynamics.jumps);
  const refinable = certain
    ? certainRefinable(problem, (deviation + 1e-12) * sizeOf(problem), goal.ranges ? 300 : 1)
    : dynamics.uncertainty?.kind === 'volatility'
      ? volatilityRefinable(new VolatilityPlan(problem, goal))
      : dynamics.uncertainty
        ? withEnoughPolicies(problem, goal, (points) => latticeRefinable(problem, goal, points))
        : latticeRefinable(problem, goal, []);
  return refineBasket(problem, goal, refinable);
}

/** `points` is the grid of policies for uncertain jumps, and else empty. */
function latticeRefinable(problem: BasketProblem, goal: BasketGoal, points: readonly number[]): BasketRefinable {
  const { claims, spots } = problem;
  const horizon = horizonOf(problem);
  const years = Math.max(horizon, ...problem.dynamics.variances.map((each) => each.integral(horizon) / USUAL_VARIANCE));
  const kind =
    isPlainVanilla(problem) &&
    !hasRidge(problem, claims[0]) &&
    !problem.dynamics.jumps &&
    years * USUAL_VARIANCE < PLAIN_VARIANCE
      ? 'plain'
      : 'other';
  const demand = (1e-5 * sizeOf(problem) * years) / goal.tolerance;
  const plan = new LatticePlan(
    problem,
    goal,
    Math.round(
      clamp(DENSITY[kind] * demand ** 0.4, claims.some(isWatched) ? DENSITY.minWatched : DENSITY.min, DENSITY.max),
    ),
  );
  // Exercise at dates errs like the step, but like its root at a choice's ridge or a barrier that jumps can cross.
  const sharp = claims.some(
    (claim) =>
      exercisesContinuously(claim) &&
      ((claim.reward.kind === 'choice' && hasRidge(problem, claim)) || (problem.dynamics.jumps && isWatched(claim))),
  );
  // At a corner of this angle, the error goes as the step to the power of pi over the angle.
  const angle = plan.corner ? 2 * Math.PI - Math.acos(-problem.dynamics.correlation[0][1]) : 0;
  const pieces = claims.reduce(
    (sum, { reward }) => sum + (reward.kind === 'payoff' ? reward.payoff.slopes.length : 1),
    0,
  );
  const policies = policyCount(points);
  // A note has no rewards to keep and no fields of ex-dividend spots.
  const { isTied } = plan.axes;
  const fields =
    5 +
    (points.length > 0 ? 2 * policies + 25 : 0) +
    (typeof problem.aggregate === 'string' ? spots.length : 0) +
    (isTied ? 3 + 2 * claims.length : 5 * claims.length) +
    (plan.separable ? 0 : 5) +
    (!isTied && plan.timeline.some((date) => date.drops && !isQuiet(claims, date)) ? 4 + spots.length : 0) +
    (claims.some(isWatched) ? 5 : 0);
  const workOf = (stage: LatticePlan, level: number): number => {
    const nodes = stage.nodeCount(level);
    const steps = stage.stepCount(level);
    // Between dates, stencils lengthen as the cells shrink.
    const stepCost = plan.separable
      ? STEP_COST.separable * Math.sqrt((2 ** level * stage.stepCount(0)) / steps)
      : (STEP_COST.spectral * (1 + policies)) / 2;
    const dividendCost = DIVIDEND_COST[spots.length] * stage.dates.filter(({ drops }) => drops).length;
    return 8 * fields * nodes > MOST_BYTES
      ? Infinity
      : nodes * ((stepCost * steps + dividendCost) * claims.length + SET_UP_COST * pieces);
  };
  let [last, loss] = [plan, 0];
  const stages = [plan.limitedTo(MOST_BYTES / 8 / fields)];
  if (paysDividends(problem)) {
    // Many ex-dates on three assets would leave too little work for the levels that an estimate needs.
    const share =
      (ESTIMATE_SHARE * goal.maxWork) / (1 + goal.bumps.length) / (workOf(plan, 0) + workOf(plan, 1) + workOf(plan, 2));
    plan.limitedTo(share * plan.nodeCount(2));
  }
  while (last.needsFiner) stages.push((last = last.finer().limitedTo(MOST_BYTES / 8 / fields)));
  const continuous = stages.some((stage) => stage.continuous);
  // Between dates alone a note converges regularly from a coarser level, which often spares the finest that memory allows.
  if (isTied && spots.length > 2 && !continuous && workOf(plan, 3) === Infinity)
    for (const stage of stages) stage.lengthenCells(Math.SQRT2);
  const mostStages = stages.length + MOST_STAGES;
  const work = (level: number): number => stages.reduce((sum, stage) => sum + workOf(stage, level), 0);
  const affordable = goal.maxWork / (1 + goal.bumps.length) / 2;
  let coarsest: BasketLevel | undefined;
  while (last.actsToday && work(2) <= goal.maxWork) {
    coarsest = solveStages(stages, 0, problem.dynamics, points);
    loss = lossNearby(stages, 0, coarsest);
    if (!(loss > 0 || needsNarrowerLayer(stages)) || stages.length === mostStages) break;
    const finer = last.finer();
    if ((plan.isWide && workOf(finer, 0) > STAGE_COST * workOf(plan, 0)) || work(2) + workOf(finer, 2) > affordable)
      break;
    stages.push((last = finer));
  }
  // Where two tied assets meet a note's level, its error is of fourth order in the cell. Where three do, it has a third order
  // too, and outweighs that of the steps.
  const noteGain = isTied && (spots.length > 2 ? Math.SQRT2 ** 3.5 : !continuous && 4);
  const note = spots.length > 2 && !continuous ? 'datedNoteOnThree' : 'note';
  const barrier = spots.length === 2 ? 'barrierOnTwo' : 'barrierOnThree';
  const exercisesOnExDates = paysDividends(problem) && claims.some(exercisesContinuously);
  const irregularity = exercisesOnExDates ? 'dividends' : claims.some(isWatched) ? barrier : kind;
  return {
    work,
    solve: (level, dynamics) =>
      level === 0 && dynamics === problem.dynamics && coarsest
        ? coarsest
        : solveStages(stages, level, dynamics, points),
    gains: noteGain
      ? [noteGain]
      : !continuous
        ? []
        : sharp
          ? [Math.SQRT2, 2]
          : angle > LEAST_JUT
            ? [2 ** (Math.PI / angle), 2]
            : [2],
    irregularShare: noteGain || continuous ? LATTICE.irregularShare[noteGain ? note : irregularity] : 0,
    mostGaps: claims.some(isWatched) && spots.length > 2 ? LATTICE.mostGapsOnThree : undefined,
    errorFloor: plan.errorFloor,
    horizon: last.horizon,
    hiddenError: (level) => LATTICE.lossShare * loss * last.firstStep(level) + cornerError(plan, level),
    isBlurred: (solved, level) => lossNearby(stages, level, solved) > 0,
  };
}

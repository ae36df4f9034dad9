// Gives an equation's levels to the engines' refinement.
import { largestValue } from '../accuracy/estimate';
import {
  checkFirstLevel,
  LEVELS_FOR_ESTIMATE,
  type Refinable,
  refine,
  type Refinement,
  workInTime,
} from '../accuracy/refine';
import { runTask, type Task } from '../accuracy/task';
import { EQUATION, GRID } from '../engines/calibration';
import { rescalingFor } from '../engines/grid/grid-method';
import type { Resolution } from '../engines/grid/plan';
import { resolutionOf } from '../engines/grid/resolution';
import { clamp } from '../numerics/floats';
import { EquationPlan, isAmerican, isPasted } from './plan';
import { probesOf } from './probes';
import { EquationRun } from './run';
import { type Survey, surveyOf } from './survey/survey';
import type { Terms } from './terms';

/** The cut is moved out, by these factors of its action, until its check shows no more than a share of the tolerance. */
const CUT = { boldness: [1, 1.7, 3, 6], share: 0.1 };
/** As a share of the size. */
const ROUNDING = 1e-11;
const COARSEST_SPACING = 0.4;
/** The solution is at most about this many times the size. */
const SIZES = 4;

export interface Solved extends Refinement<EquationRun> {
  refinable: Refinable<EquationRun>;
  survey: Survey;
}

const startOf = ({ factors }: Terms): number[] => factors.map(({ start }) => start);

/** A guess at the level 0 from which three levels will meet the tolerance. A poor guess costs time, never accuracy. */
function firstResolution({ terms, size, tolerance }: Survey): Resolution {
  // A kink's slope times a deviation is about half as much again as the size.
  const demand = (1.5 * size) / tolerance / 2e5;
  const fineness = isAmerican(terms) ? demand ** 0.4 : 0.6 * demand ** 0.27;
  if (terms.factors.length === 1) {
    const { spacing, steps } = resolutionOf(clamp(fineness, 0.4, terms.jumps ? 1 : 16));
    return { spacing, steps: (isAmerican(terms) ? 1.4 : 1) * steps };
  }
  const { spacing, steps } = resolutionOf(clamp(1.2 * fineness, 0.45, 0.8));
  return { spacing, steps: 3.2 * steps };
}

const firstWork = (plan: EquationPlan): number => plan.work(0) + plan.work(1) + plan.work(2);

/** Coarsened if need be until enough levels for an estimate fit the limits. */
function affordablePlan(survey: Survey, maxWork: number): EquationPlan {
  for (let { spacing, steps } = firstResolution(survey); ; spacing *= 1.25, steps /= 1.25) {
    const plan = new EquationPlan(survey, { spacing, steps });
    if (firstWork(plan) <= maxWork || spacing > COARSEST_SPACING) return plan;
  }
}

function irregularShareOf({ terms, factors, pillars, events }: Survey): number {
  const others = factors.flatMap((own) => own.others);
  const terminals = factors.map(({ terminal }) => terminal);
  const { irregularShare: shares } = EQUATION;
  if ([...others, ...terminals, pillars, events].some(({ isRough }) => isRough)) return shares.rough;
  // The steps of a payoff are averaged over cells, unless exercise pays it too.
  const unaveraged = terms.exercise?.value === terms.payoff ? [...others, ...terminals] : others;
  if (unaveraged.some(({ adrift }) => adrift === 'step')) return shares.stepAdrift;
  if (unaveraged.some(({ adrift }) => adrift) || terminals.some(({ adrift }) => adrift === 'step'))
    return shares.kinkAdrift;
  if (!terms.exercise) return factors.length > 1 ? GRID.irregularShareOnTwoFactors : GRID.irregularShare;
  const paidBreaks = factors.flatMap(({ breaks }) => breaks.filter(({ isPaid }) => isPaid));
  const mayPeak =
    paidBreaks.length > 1 || paidBreaks.some(({ isStep }) => isStep) || terminals.some(({ adrift }) => adrift);
  if (mayPeak && isAmerican(terms)) return GRID.irregularShareAtPeak;
  if (factors.length > 1) return GRID.irregularShareOnTwoFactors;
  return isPasted(terms) ? GRID.irregularShare : shares.onNodes;
}

function refinableOf(plan: EquationPlan, errorFloor: number, first?: EquationRun): Refinable<EquationRun> {
  const { survey, terms, resolution } = plan;
  const isDear = terms.factors.length > 1 || terms.jumps !== undefined;
  const rescaled: Refinable<EquationRun>['rescaled'] = (level, excess, work) => {
    const factor = rescalingFor(excess, work / plan.work(level + LEVELS_FOR_ESTIMATE - 1), 3);
    if (!factor) return undefined;
    const scale = factor * 2 ** level;
    const finer = new EquationPlan(survey, { spacing: resolution.spacing / scale, steps: resolution.steps * scale });
    return firstWork(finer) <= work ? refinableOf(finer, errorFloor) : undefined;
  };
  return {
    work: (level) => plan.work(level),
    level: (level) => (level === 0 && first ? first : new EquationRun(plan, level)),
    rescaled: isDear ? rescaled : undefined,
    probes: (finest) => probesOf(finest, startOf(terms), true),
    irregularShare: irregularShareOf(survey),
    snapsBoundary: isAmerican(terms) && terms.factors.length > 1,
    errorFloor,
    size: SIZES * survey.size,
  };
}

/** What the cut may cost: how much the first level changes if the cut is moved in, and reflects where it held the value. */
function* cutError(first: EquationRun): Task<number> {
  const narrowed = new EquationRun(first.plan, 0, true);
  const isCut = narrowed.factors.some(({ nodes }, d) => nodes.length < first.factors[d].nodes.length);
  yield isCut ? [first, narrowed] : [first];
  return isCut ? largestValue(first, probesOf(narrowed, startOf(first.plan.terms), true), narrowed) : 0;
}

function* solving(terms: Terms, given: number | undefined, maxWork: number): Task<Solved> {
  let best: { first: EquationRun; error: number } | undefined;
  for (const boldness of CUT.boldness) {
    const survey = surveyOf(terms, given, boldness);
    const plan = affordablePlan(survey, workInTime({ tolerance: survey.tolerance, maxWork, bumps: [] }));
    checkFirstLevel(plan.work(0), maxWork);
    const first = new EquationRun(plan, 0);
    const error = yield* cutError(first);
    if (best && !(error < best.error)) break;
    best = { first, error };
    if (error <= CUT.share * survey.tolerance) break;
  }
  const { first, error } = best as NonNullable<typeof best>;
  const { plan } = first;
  const { survey } = plan;
  const errorFloor = error + survey.size * (ROUNDING + (terms.jumps?.doubt ?? 0));
  const refinable = refinableOf(plan, errorFloor, first);
  const refined = yield* refine(refinable, { tolerance: survey.tolerance, maxWork, bumps: [] });
  return { ...refined, refinable, survey };
}

export const solveLevels = (terms: Terms, tolerance: number | undefined, maxWork: number): Solved =>
  runTask(solving(terms, tolerance, maxWork));

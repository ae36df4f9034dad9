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
import { improving, runTask, type Task } from '../accuracy/task';

import { rescalingFor } from '../engines/grid/grid-method';
import type { Resolution } from '../engines/grid/plan';
import { resolutionOf } from '../engines/grid/resolution';
import { clamp } from '../numerics/floats';
import { convergenceOf } from './convergence';
import { EquationPlan, isAmerican } from './plan';
import { probesOf } from './probes';
import { EquationRun } from './run';
import { type Survey, surveyOf } from './survey/survey';
import type { Terms } from './terms';

/**
 * Further checks of the cut, tried until one shows no more than a share of the tolerance. `boldness` moves the cut out. The long
 * cells of a first level can carry an end's influence further than the equation does, so later checks take the next.
 */
const LATER_CHECKS = [
  [1.7, 0],
  [1.7, 1],
  [3, 1],
  [6, 1],
].map(([boldness, level]) => ({ boldness, level }));
const CUT_SHARES = { ofTolerance: 0.1, ofWork: 0.05 };
/** As a share of the size. */
const ROUNDING = 1e-11;
const COARSEST_SPACING = 0.4;
/** The solution is at most about this many times the size. */
const SIZES = 4;

export interface Solved extends Refinement<EquationRun> {
  refinable: Refinable<EquationRun>;
  survey: Survey;
}

interface CutCheck {
  wide: EquationRun;
  error: number;
}

const startOf = ({ factors }: Terms): number[] => factors.map(({ start }) => start);

/** A guess at the level 0 from which three levels will meet the tolerance. A poor guess costs time, never accuracy. */
function firstResolution({ terms, size, tolerance }: Survey): Resolution {
  // A kink's slope times a deviation is about half as much again as the size.
  const demand = (1.5 * size) / tolerance / 2e5;
  const fineness = isAmerican(terms) ? demand ** 0.4 : 0.6 * demand ** 0.27;
  if (terms.factors.length === 1) {
    // Without jumps one factor is so cheap that a level too many costs less than a second try.
    return resolutionOf(terms.jumps ? clamp(fineness, 0.4, 1) : clamp(1.2 * fineness, 0.4, 16));
  }
  const { spacing, steps } = resolutionOf(clamp(fineness, 0.45, 0.8));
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

function refinableOf(
  plan: EquationPlan,
  bounds: { errorFloor: number; size: number },
  solved?: EquationRun,
): Refinable<EquationRun> {
  const { survey, terms, resolution } = plan;

  const isDear = terms.factors.length > 1 || terms.jumps !== undefined;
  const rescaled: Refinable<EquationRun>['rescaled'] = (level, excess, work) => {
    const factor = rescalingFor(excess, work / plan.work(level + LEVELS_FOR_ESTIMATE - 1), 3);
    if (!factor) return undefined;
    const scale = factor * 2 ** level;
    const finer = new EquationPlan(survey, { spacing: resolution.spacing / scale, steps: resolution.steps * scale });
    return firstWork(finer) <= work ? refinableOf(finer, bounds) : undefined;
  };
  return {
    work: (level) => plan.work(level),
    level: (level) => (level === solved?.level ? solved : new EquationRun(plan, level)),
    rescaled: isDear ? rescaled : undefined,
    probes: (finest) => probesOf(finest, startOf(terms), true),
    ...convergenceOf(survey),
    ...bounds,
  };
}

/** What the cut may cost: how much a level changes if the cut is moved in, and reflects where it held the value. */
function* checkCut(plan: EquationPlan, level: number): Task<CutCheck> {
  const wide = new EquationRun(plan, level);
  const narrowed = new EquationRun(plan, level, wide);
  const isCut = narrowed.factors.some(({ nodes }, d) => nodes.length < wide.factors[d].nodes.length);
  yield isCut ? [wide, narrowed] : [wide];
  return { wide, error: isCut ? largestValue(wide, probesOf(narrowed, startOf(plan.terms), true), narrowed) : 0 };
}

function* solving(terms: Terms, given: number | undefined, maxWork: number): Task<Solved> {
  const planFor = (boldness: number): EquationPlan => {
    const survey = surveyOf(terms, given, boldness);
    return affordablePlan(survey, workInTime({ tolerance: survey.tolerance, maxWork, bumps: [] }));
  };
  const first = planFor(1);
  checkFirstLevel(first.work(0), maxWork);
  function* recheck({ boldness, level }: (typeof LATER_CHECKS)[number]): Task<CutCheck | undefined> {
    const plan = planFor(boldness);
    return plan.work(level) <= CUT_SHARES.ofWork * maxWork ? yield* checkCut(plan, level) : undefined;
  }
  let best = yield* checkCut(first, 0);
  for (const check of LATER_CHECKS) {
    if (best.error <= CUT_SHARES.ofTolerance * first.survey.tolerance) break;
    const next = yield* improving(recheck(check));
    if (!next) break;
    if (next.error < best.error || Number.isNaN(best.error)) best = next;
  }
  const { survey } = best.wide.plan;
  const bands = survey.factors.flatMap(({ terminal, others }) => [terminal, ...others].map(({ band = 0 }) => band));
  const errorFloor = best.error + survey.size * (ROUNDING + (terms.jumps?.doubt ?? 0) + Math.max(...bands));
  // The survey may have missed what the nodes find.
  const found = largestValue(best.wide, probesOf(best.wide, startOf(terms), true));
  const bounds = { errorFloor, size: SIZES * Math.max(survey.size || survey.tolerance, found < Infinity ? found : 0) };
  const refinable = refinableOf(best.wide.plan, bounds, best.wide);
  const refined = yield* refine(refinable, { tolerance: survey.tolerance, maxWork, bumps: [] });
  return { ...refined, refinable, survey };
}

export const solveLevels = (terms: Terms, tolerance: number | undefined, maxWork: number): Solved =>
  runTask(solving(terms, tolerance, maxWork));

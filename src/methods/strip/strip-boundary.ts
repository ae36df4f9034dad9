import type { Task } from '../../accuracy/task';
import { normal } from '../../kernels/normal';
import { EXERCISED } from '../../problem/problem';
import { isLocated, isTrusted, mayPayToday, surveyedBoundary } from '../grid/boundary';
import { Domain } from '../grid/domain';
import { SURVEY_WIDTH } from '../grid/mesh-design';
import { type Strip, StripPlan } from './strip-plan';
import { StripRun } from './strip-run';

const MOST_SURVEYS = 3;
const SURVEY = { spacing: 0.075, steps: 9 };
/** Near maturity the boundary lies about this many standard deviations beyond the spot where waiting breaks even. */
const USUAL_DEPTH = 0.64;
/** The chance that a share at the boundary survives its dividend, below which the boundary takes no account of it. */
const NO_CHANCE = 1e-3;

/** Today's critical spot: from the price's own finest level if that shows it, else from coarse solves around it. */
export function* stripBoundary(solved: StripRun): Task<number | undefined> {
  const { strip } = solved.plan;
  const { problem } = strip;
  if (!strip.american || !mayPayToday(problem)) return undefined;
  const wiped = boundaryBelowDividend(strip);
  if (wiped !== undefined) return wiped;

  let centre = problem.spot;
  for (let run = solved, surveys = 0; ; surveys++) {
    const found = run.today.edges(EXERCISED).at(0);
    const trusted = found !== undefined && isTrusted(problem, run.plan.strip.domain, centre, found);
    if (trusted && isLocated(run.axis, strip.domain, found)) return found;
    if (surveys === MOST_SURVEYS || (found === undefined && surveys > 0)) break;
    centre = trusted || surveys > 0 ? (found ?? centre) : likelyBoundary(strip);
    const domain = new Domain(problem, centre, Infinity);
    const plan = StripPlan.around({ ...strip, domain }, centre, SURVEY, SURVEY_WIDTH);
    if (!plan) break;
    run = new StripRun(plan, 0);
    yield [run];
  }
  return yield* surveyedBoundary(problem, problem.spot);
}

function likelyBoundary({ problem: { dynamics }, payoff, dates }: Strip): number {
  const [strike] = payoff.knots;
  const depth = Math.exp(USUAL_DEPTH * Math.sqrt(dynamics.volatility.mostAccrued(0, dates[1].time)));
  const dividendYield = dynamics.yield.at(0);
  const breakEven = dividendYield > 0 ? (strike * dynamics.rate.at(0)) / dividendYield : strike;
  return payoff.slopes[1] > 0 ? Math.max(strike, breakEven) * depth : Math.min(strike, breakEven) / depth;
}

/**
 * A put waits for a dividend that exceeds the interest on its strike, unless the share is worth less than that interest.
 * The dividend then takes the whole share, so waiting gives the strike; the chance to stop on the way adds a little.
 */
function boundaryBelowDividend({ problem: { dynamics }, payoff, dates }: Strip): number | undefined {
  const { time, amount } = dates[1];
  if (payoff.slopes[1] > 0 || amount === 0 || dynamics.rate.changes[0] < time) return undefined;
  const interest = -payoff.knots[0] * Math.expm1(-dynamics.rate.integral(time));
  const variance = dynamics.volatility.mostAccrued(0, time);
  const margin = Math.log(amount / interest) - dynamics.rate.integral(time);
  if (!(variance < 0.05 && normal(-margin / Math.sqrt(variance)) < NO_CHANCE)) return undefined;
  return interest * (1 - variance / 2);
}

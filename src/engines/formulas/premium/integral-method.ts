// American calls and puts under constant parameters, as the European plus an integral over the exercise boundary.
// A call is a put with spot and strike exchanged, and rate and yield (McDonald and Schroder 1998).
import { LocalValues } from '../../../numerics/samples';
import { isPlainVanilla, payoffOf } from '../../../problem/analysis';
import { type Dynamics, type Problem } from '../../../problem/problem';
import { isConstantUntil, runsFrom } from '../../../problem/timeline';
import { piecewiseOfLinear } from '../../../solver/date-rules';
import { type Bump, type Estimate, type Goal, PointValue } from '../../../solver/method';
import { type UnitMarket, UnitPut } from './unit-put';

/** An estimate that is below this share of the strike is better than any grid's, even if it misses the tolerance. */
const BEYOND_GRIDS = 1e-9;

/** Relative moves of a parameter for its derivative, and the least move that rounding allows. */
const MOVE = 3e-5;
const LEAST_MOVE = 1e-12;

export function integralEquation(problem: Problem, goal: Goal): Estimate | undefined {
  const { spot, dynamics, claims } = problem;
  const { maturity, exercise } = claims[0];
  const payoff = payoffOf(claims[0]);
  if (!payoff || !isPlainVanilla(problem) || !runsFrom(exercise?.schedule, 0)) return undefined;
  if (!isConstantUntil(dynamics, maturity)) return undefined;

  const strike = payoff.knots[0];
  const isCall = payoff.slopes[1] !== 0;
  const amount = isCall ? payoff.slopes[1] * spot : payoff.intercepts[0];
  const unitSpot = isCall ? strike / spot : spot / strike;
  const solution = new PointValue();
  const { local } = solution;
  const market = unitMarketOf(isCall, dynamics, maturity);
  const put = UnitPut.solve(market, unitSpot, goal.tolerance / amount, goal.maxWork, local);
  if (!put) return undefined;
  const error = put.errorEstimate;
  if (!(error * amount <= goal.tolerance || error < BEYOND_GRIDS)) return undefined;

  const exerciseBoundary = strike * Math.exp(isCall ? -put.logBoundary : put.logBoundary);
  const diagnostics = { method: 'integral-equation', nodes: [put.nodes], steps: 0, iterations: put.iterations };
  const sensitivities =
    goal.bumps.length > 0 ? differentiate(put, goal.bumps, { isCall, unitSpot, maturity, amount }) : [];
  local.curvature *= amount / (spot * spot);
  local.slope = (amount / spot) * (isCall ? local.value - local.slope : local.slope);
  local.value *= amount;
  // An exercised value is read from the payoff, free of the rounding that scaling leaves.
  if (local.region !== 0) piecewiseOfLinear(payoff, local.region).read(spot, local);
  return { solution, errorEstimate: error * amount, sensitivities, exerciseBoundary, diagnostics };
}

/** An American call or put on a strike of 1, at any spot. It throws if read after the next solve of an integral equation. */
export interface UnitCurve {
  boundary: number;
  /** Returns an estimate of the error. */
  read(spot: number, out: LocalValues): number;
}

/**
 * The unit curve for constant parameters, refined at `spot`. Undefined where the equation does not apply or misses the
 * tolerance.
 */
export function unitCurve(
  isCall: boolean,
  dynamics: Dynamics,
  maturity: number,
  spot: number,
  tolerance: number,
): UnitCurve | undefined {
  const wanted = isCall ? tolerance / spot : tolerance;
  const market = unitMarketOf(isCall, dynamics, maturity);
  const put = UnitPut.solve(market, isCall ? 1 / spot : spot, wanted, Infinity, new LocalValues());
  if (!put || !(put.errorEstimate <= wanted)) return undefined;
  return {
    boundary: Math.exp(isCall ? -put.logBoundary : put.logBoundary),
    read(at, out) {
      const amount = isCall ? at : 1;
      const error = put.read(isCall ? 1 / at : at, out);
      out.slope = (amount / at) * (isCall ? out.value - out.slope : out.slope);
      out.curvature *= amount / (at * at);
      out.value *= amount;
      return amount * error;
    },
  };
}

const unitMarketOf = (isCall: boolean, dynamics: Dynamics, maturity: number): UnitMarket => ({
  rate: (isCall ? dynamics.yield : dynamics.rate).values[0] * maturity,
  dividendYield: (isCall ? dynamics.rate : dynamics.yield).values[0] * maturity,
  deviation: Math.sqrt(dynamics.volatility.mostAccrued(0, maturity)),
});

/** An option as `amount` unit puts at `unitSpot`. */
interface Scaling {
  isCall: boolean;
  unitSpot: number;
  maturity: number;
  amount: number;
}

function differentiate(
  put: UnitPut,
  bumps: readonly Bump[],
  { isCall, unitSpot, maturity, amount }: Scaling,
): number[] {
  const { rate, dividendYield, deviation } = put.market;
  const local = new LocalValues();
  const valueAt = (rateMove: number, yieldMove: number, deviationMove: number): number => {
    const market = {
      rate: rate + rateMove,
      dividendYield: dividendYield + yieldMove,
      deviation: deviation + deviationMove,
    };
    put.readBumped(market, unitSpot, local);
    return amount * local.value;
  };
  const base = valueAt(0, 0, 0);
  return bumps.map(({ greek, movesYield }) => {
    if (greek === 'vega') {
      return ((valueAt(0, 0, MOVE * deviation) - base) / (MOVE * deviation)) * Math.sqrt(maturity);
    }
    const [ofRate, ofYield] = isCall ? [movesYield, greek === 'rho'] : [greek === 'rho', movesYield];
    // The boundary starts at rate / yield, so the move must be small beside them.
    const move = Math.max(
      MOVE * Math.min(deviation, 1) * Math.max(rate, ofRate ? 0 : dividendYield, -dividendYield),
      LEAST_MOVE,
    );
    return ((valueAt(+ofRate * move, +ofYield * move, 0) - base) / move) * maturity;
  });
}

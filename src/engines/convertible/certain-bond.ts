// A convertible without volatility or without time, by backward induction along the one path of the share.
import { checkTime } from '../../errors/time-limit';
import { evenlySpaced } from '../../numerics/floats';
import type { LocalValues } from '../../numerics/samples';
import {
  asOf,
  type BondDate,
  bondDatesOf,
  type BondProblem,
  callAt,
  decisionOn,
  HELD,
  paidOn,
  passedThrough,
  PUT,
  type Redemption,
  withInterest,
} from '../../problem/bond';
import { dateBy } from '../../problem/timeline';
import type { Dynamics } from '../../problem/problem';
import type { Answer, Goal } from '../../solver/method';
import { completeLocalValues } from './bond-run';

const STEPS = 8192;
const DIFFERENCE = 1e-4;
const DEVIATIONS = 8;

/** `deviation` is the negligible standard deviation of the logarithm of the spot. */
export function certainBond(problem: BondProblem, { spots, times, bumps }: Goal, deviation: number): Answer {
  const { spot, bond, dynamics } = problem;
  const dates = bondDatesOf(problem);
  const datesFrom = (time: number): BondDate[] => {
    const last = dateBy(dates, time);
    return [asOf(dates[last], time), ...dates.slice(last + 1)];
  };
  const valueAt = (at: number, time: number, steps = STEPS, under = dynamics): number[] =>
    alongPath(problem, datesFrom(time), under, at, steps);
  const [price, bondPart] = valueAt(spot, 0);
  const gaps = [...new Set([0, times.min, times.max])].flatMap((time) =>
    [spot, spots.min, spots.max].map((at) => Math.abs(valueAt(at, time)[0] - valueAt(at, time, STEPS / 7)[0])),
  );
  return {
    solution: {
      read(at: number, time: number, out: LocalValues): void {
        const [below, own, above] = [-1, 0, 1].map((side) => valueAt(at * (1 + side * DIFFERENCE), time));
        out.value = own[0];
        out.slope = (above[0] - below[0]) / (2 * DIFFERENCE * at);
        out.curvature = 0;
        completeLocalValues(bond, datesFrom(time)[0], dynamics, at, own[1], out);
      },
    },
    errorEstimate: 2 * Math.max(...gaps) + (DEVIATIONS * deviation + 1e-11) * (price + bond.ratio * spots.max),
    sensitivities: bumps.map((bump) => (valueAt(spot, 0, STEPS, bump.dynamics)[0] - price) / bump.size),
    exerciseBoundary: undefined,
    bondPart,
    diagnostics: { method: 'path', nodes: [], steps: dates.length > 1 ? STEPS : 0, iterations: 0 },
    plotSpots: () => evenlySpaced(spots.min, spots.max, 41),
    boundaryHistory: () => [],
  };
}

/** The value and its bond part. */
function alongPath(
  { bond }: BondProblem,
  given: readonly BondDate[],
  dynamics: Dynamics,
  spot: number,
  steps: number,
): number[] {
  const { maturity, redemption, ratio, credit } = bond;
  const { spread, hazard, recovery, drop } = credit;
  const driftAfter = ({ time }: BondDate): number => dynamics.rate.at(time) - dynamics.yield.at(time) + hazard * drop;
  const [dates, starts] = [[given[0]], [spot]];
  for (const next of given.slice(1)) {
    const [date, start] = [dates[dates.length - 1], starts[starts.length - 1]];
    const spotAt = (time: number): number => start * Math.exp(driftAfter(date) * (time - date.time));
    // The moment at which the path meets a trigger is a date, as a call may be made then and no sooner, or no later.
    const meetings = date.after.soft.map(
      ({ parity }) => date.time + Math.log((parity * (1 + 1e-13)) / (ratio * start)) / driftAfter(date),
    );
    for (const time of meetings.filter((each) => each > date.time && each < next.time).sort((a, b) => a - b)) {
      dates.push(asOf(date, time));
      starts.push(spotAt(time));
    }
    dates.push(next);
    starts.push(Math.max(next.factor * spotAt(next.time) - next.amount, 0));
  }
  const last = dates[dates.length - 1];
  let total = Math.max(redemption, last.on.put) + last.coupon;
  let cash = total;
  const decide = (conversion: number, prices: Redemption): void => {
    const decision = decisionOn(total, conversion, prices);
    const paid = decision === HELD ? total : paidOn(decision, conversion, prices);
    if (credit.kind === 'hazard')
      cash = Math.min(cash + (decision === PUT ? paid - total : 0), callAt(prices, conversion));
    else if (decision !== HELD) cash = decision === PUT ? paid : 0;
    total = paid;
  };
  decide(ratio * starts[dates.length - 1], withInterest(last.on, last.coupon));
  for (let i = dates.length - 2; i >= 0; i--) {
    checkTime();
    const { time, on, after, accrued, accrual, coupon } = dates[i];
    const count = Math.ceil((steps * (dates[i + 1].time - time)) / maturity);
    const step = (dates[i + 1].time - time) / count;
    const discount = Math.exp(-(dynamics.rate.at(time) + hazard) * step);
    const bondDiscount = discount * Math.exp((hazard * recovery - spread) * step);
    const conversionAt = (k: number): number => ratio * starts[i] * Math.exp(driftAfter(dates[i]) * k * step);
    const creditAt = (k: number): number =>
      (step / 2) *
      (hazard * Math.max(after.converts ? conversionAt(k) * (1 - drop) : 0, recovery * cash) - spread * cash);
    const passed = passedThrough(bond, dates[i + 1]);
    total += passed;
    cash += passed;
    for (let k = count; k > 0; k--) {
      decide(conversionAt(k), withInterest(after, accrued + accrual * k * step));
      total = discount * (total + creditAt(k));
      cash *= bondDiscount;
      total += creditAt(k - 1);
    }
    decide(conversionAt(0), withInterest(on, accrued));
    total += coupon;
    cash += coupon;
  }
  return [total, cash];
}

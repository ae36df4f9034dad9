import { checkTime } from '../../errors/time-limit';
import type { Vector } from '../../numerics/matrices';
import { type BasketDate, type BasketProblem, basketTimelineOf, logDriftOf, sidesOf } from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import { plainDate } from '../../problem/timeline';
import { type BasketLocalValues, thetaOf, valuesOn } from '../../solver/multi-asset/reading';
import type { BasketRefinable } from '../../solver/multi-asset/refinement';

const FIRST_STOPS = 16;
/** The cost of one event time at one probe, in node-steps. */
const COST = 200;

/**
 * Without volatility the spots take one path. What is continuous in the contract happens at ever more event times along
 * it.
 */
export function certainRefinable(problem: BasketProblem, errorFloor: number, probes: number): BasketRefinable {
  const { claims } = problem;
  const dates = basketTimelineOf(problem);
  const horizon = horizonOf(problem);
  const stopsAt = (level: number): number => (horizon > 0 ? FIRST_STOPS * 4 ** level : 0);
  return {
    work: (level) => COST * probes * (dates.length + stopsAt(level)) * claims.length,
    solve(level, dynamics) {
      const even = Array.from({ length: stopsAt(level) }, (_, k) => plainDate((horizon * (k + 0.5)) / stopsAt(level)));
      const stops: BasketDate[] = [...dates, ...even].sort((a, b) => a.time - b.time);
      const legs = stops.map(({ time }, i) => {
        const from = stops[Math.max(i - 1, 0)].time;
        const discount = Math.exp(dynamics.rate.integral(from) - dynamics.rate.integral(time));
        return { discount, growth: logDriftOf(dynamics, from, time).map(Math.exp) };
      });
      const read = (start: Vector): BasketLocalValues => {
        let spots = start;
        const path = stops.map(({ drops }, i) => {
          const cum = spots.map((spot, a) => spot * legs[i].growth[a]);
          spots = cum.map((spot, a) => Math.max((drops?.[a]?.factor ?? 1) * spot - (drops?.[a]?.amount ?? 0), 0));
          return [spots, cum];
        });
        let later: BasketLocalValues[] = [];
        for (let i = stops.length - 1; i >= 0; i--) {
          checkTime();
          const [date, [ex, cum], next] = [stops[i], path[i], later];
          const { drops } = date;
          const sides = drops ? sidesOf(claims, date) : [date];
          const paid = valuesOn(problem, sides[0], ex, (k) => carriedBack(next[k], legs[i + 1]));
          const growth = ex.map((spot, a) => (spot > 0 ? (drops?.[a]?.factor ?? 1) : 0));
          later = drops ? valuesOn(problem, sides[1], cum, (k) => carriedBack(paid[k], { discount: 1, growth })) : paid;
        }
        const localValues = later[later.length - 1];
        return localValues.region !== 0
          ? localValues
          : {
              ...localValues,
              theta: thetaOf(dynamics, start, localValues.value, localValues.delta, localValues.gamma),
            };
      };
      return { read, diagnostics: { method: 'path', nodes: [1], steps: stops.length - 1, iterations: 0 } };
    },
    gains: [],
    irregularShare: 1,
    errorFloor,
  };
}

/** A geometric mean has no derivatives once a spot is zero, and then stays zero. */
function carriedBack(
  { value, delta, gamma }: BasketLocalValues,
  { discount, growth }: { discount: number; growth: Vector },
): BasketLocalValues {
  return {
    value: discount * value,
    delta: delta.map((each, i) => discount * growth[i] * each || 0),
    gamma: gamma.map((row, i) => row.map((each, j) => discount * growth[i] * growth[j] * each || 0)),
    theta: 0,
    region: 0,
  };
}

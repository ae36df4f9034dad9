import { checkTime } from '../../errors/time-limit';
import type { Vector } from '../../numerics/matrices';
import { type BasketDynamics, type BasketProblem, logDriftOf } from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import { plainDate, timelineOf } from '../../problem/timeline';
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
  const dates = timelineOf({ claims, dynamics: { dividends: [] } });
  const horizon = horizonOf(problem);
  const stopsAt = (level: number): number => (horizon > 0 ? FIRST_STOPS * 4 ** level : 0);
  return {
    work: (level) => COST * probes * (dates.length + stopsAt(level)) * claims.length,
    solve(level, dynamics) {
      const even = Array.from({ length: stopsAt(level) }, (_, k) => plainDate((horizon * (k + 0.5)) / stopsAt(level)));
      const stops = [...dates, ...even].sort((a, b) => a.time - b.time);
      const read = (start: Vector): BasketLocalValues => {
        let later: BasketLocalValues[] = [];
        for (let i = stops.length - 1; i >= 0; i--) {
          checkTime();
          const { time } = stops[i];
          const drift = logDriftOf(dynamics, 0, time);
          const values = later;
          const spots = start.map((spot, a) => spot * Math.exp(drift[a]));
          later = valuesOn(problem, stops[i], spots, (k) => carriedBack(values[k], dynamics, time, stops[i + 1].time));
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

function carriedBack(
  { value, delta, gamma }: BasketLocalValues,
  dynamics: BasketDynamics,
  from: number,
  to: number,
): BasketLocalValues {
  const discount = Math.exp(dynamics.rate.integral(from) - dynamics.rate.integral(to));
  const growth = logDriftOf(dynamics, from, to).map(Math.exp);
  return {
    value: discount * value,
    delta: delta.map((each, i) => discount * growth[i] * each),
    gamma: gamma.map((row, i) => row.map((each, j) => discount * growth[i] * growth[j] * each)),
    theta: 0,
    region: 0,
  };
}

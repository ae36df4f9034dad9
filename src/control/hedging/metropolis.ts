// Samples the posterior of Ma (2015), (6.14), by two chains, one in each SIMD lane.
import { dot, eigenpairs, type Vector } from '../../numerics/matrices';
import type { Random } from '../random';
import { meanSquare, type PairErrors, slopesOf } from './best-fit';

const TUNING_SHARE = 0.25;
const BEST_ACCEPTANCE = 0.25;
const TUNING_RATE = 0.02;
const MOST_KEPT = 4000;
const REPORTS = 50;

export interface Chain {
  kept: Vector[];
  acceptance: number;
}

/**
 * A step is the preconditioned Crank-Nicolson proposal (Cotter and others 2013), which would leave a normal law about
 * the best fit unchanged. Metropolis's rule then corrects for the posterior's difference from that law.
 */
export function sample(
  errorsOf: PairErrors,
  best: Vector,
  samples: number,
  random: Random,
  report: (done: number, total: number) => void,
): Chain {
  const axes = normalAxes(errorsOf, best);
  const stateOf = (place: Vector, parameters: Vector, errors: Vector) => {
    const misfit = meanSquare(errors);
    const energy = misfit <= 1 ? (misfit + dot(parameters, parameters) - dot(place, place)) / 2 : Infinity;
    return { place, parameters, energy };
  };
  const start = stateOf(
    best.map(() => 0),
    best,
    errorsOf(best, best)[0],
  );
  const states = [start, start];
  const steps = Math.ceil(samples / 2);
  const tuning = Math.ceil(TUNING_SHARE * steps);
  const thinning = Math.ceil(samples / MOST_KEPT);
  const kept: Vector[] = [];
  let [stride, moves] = [0.2, 0];
  for (let step = -tuning; step < steps; step++) {
    const memory = Math.sqrt(1 - stride * stride);
    const places = states.map(({ place }) => place.map((each) => memory * each + stride * random.normal()));
    const proposals = places.map((place) => best.map((each, k) => each + dot(axes[k], place)));
    errorsOf(proposals[0], proposals[1]).forEach((errors, lane) => {
      const next = stateOf(places[lane], proposals[lane], errors);
      const accepted = next.energy - states[lane].energy < random.exponential();
      if (accepted) states[lane] = next;
      if (step < 0) stride = Math.min(stride * Math.exp(TUNING_RATE * (+accepted - BEST_ACCEPTANCE)), 1);
      else moves += +accepted;
      if (step >= 0 && step % thinning === 0) kept.push(states[lane].parameters);
    });
    if ((steps - 1 - step) % Math.ceil(steps / REPORTS) === 0) report(tuning + step + 1, tuning + steps);
  }
  return { kept, acceptance: moves / (2 * steps) };
}

/** A matrix that takes standard normal draws to about the posterior's spread. */
function normalAxes(errorsOf: PairErrors, best: Vector): number[][] {
  const slopes = slopesOf(errorsOf, best);
  const modes = eigenpairs(slopes.map((a) => slopes.map((b) => dot(a, b) / a.length)));
  const varianceOf = (value: number, weight: number): number => 1 / (1 + weight * Math.max(value, 0));
  // The truncation acts as a heavier weight on the quotes: that at which a typical draw just meets it.
  const room = Math.max(1 - meanSquare(errorsOf(best, best)[0]), 1e-3);
  let weight = 1;
  while (modes.reduce((sum, { value }) => sum + value * varianceOf(value, weight), 0) > room) weight *= 1.1;
  return best.map((_, k) => modes.map(({ value, vector }) => vector[k] * Math.sqrt(varianceOf(value, weight))));
}

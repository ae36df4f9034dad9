// Calls and puts with dividends or curves, over a range of spots.
import { workInTime } from '../../accuracy/refine';
import { SLIDING_GRID } from '../../engines/calibration';
import { SLIDING_SPEED, SlidingSolver } from '../../engines/sliding-grid/refinement';
import { asSliding } from '../../engines/sliding-grid/sliding-grid';
import { clamp } from '../../numerics/floats';
import { deviationOf, heldTheta } from '../../problem/analysis';
import { Escrow } from '../../problem/escrow';
import type { Problem } from '../../problem/problem';
import { reached } from '../../problem/timeline';
import type { Goal } from '../../solver/method';
import { core } from '../../wasm/core';
import type { Slice } from '../../wasm/sliding-grid';
import { type Profile, profileOf, type Sweep } from './profile';

/** Few or close spots are compared at these standard deviations beyond them too, as levels may agree there by luck. */
const PROBES = [0.25, 0.5];
/** Spots within so many standard deviations of the cash to be paid have an error that only a solve at each can bound. */
const CLEAR_OF_DIVIDENDS = 4.5;
/** The estimate of a march on another's plan grows by this many times the share by which its deviation differs. */
const GROWTH = 3;

/**
 * The calmest problem is refined, and the others march by its plan. Cells follow the volatility, so in a calmer market
 * than the plan's the nodes would draw in and leave spots uncovered. Undefined where the sliding grid does not serve.
 */
export function profilesOnSlidingGrid(
  problems: readonly Problem[],
  sweeps: readonly Sweep<unknown>[],
  goal: Goal,
): Profile[] | undefined {
  const deviations = problems.map((problem) => deviationOf(problem));
  const deviation = Math.min(...deviations);
  const leader = problems[deviations.indexOf(deviation)];
  const sliding = asSliding(leader);
  if (!sliding) return undefined;
  const [option, market, amount] = sliding;
  const { sign, strike, maturity, escrowed } = option;
  const { spots } = goal;
  const unit = leader.spot;
  const escrow = escrowed ? new Escrow(leader.dynamics, leader.claims).at(0) : 0;
  if (spots.min < spots.max && !escrowed) {
    let cash = 0;
    for (const { time, amount: paid } of leader.dynamics.dividends) if (reached(time, maturity)) cash += paid;
    if (Math.log(spots.min / cash) / deviation - deviation / 2 < CLEAR_OF_DIVIDENDS) return undefined;
  }

  // The plan's own terms of error are taken at its spot, and are greatest near the strike.
  option.spot = clamp(strike, spots.min, spots.max);
  const ratioOf = (spot: number): number => (spot - escrow) / (option.spot - escrow);
  const [low, high] = [ratioOf(spots.min), ratioOf(spots.max)];
  const width = Math.min(deviation, 1);
  const factors = sweeps.length > 1 ? [...new Set(sweeps.flatMap((sweep) => sweep.factors))] : sweeps[0].factors;
  const probes = factors.map((factor) => ratioOf(unit * factor));
  let [below, above] = [-Math.log(low), Math.log(high)];
  if (below + above < width || factors.length < 5) {
    for (const distance of PROBES) probes.push(low * Math.exp(-distance * width), high * Math.exp(distance * width));
    probes.push(1);
    [below, above] = [below + width / 2, above + width / 2];
  }

  return core.use((arena) => {
    const solver = new SlidingSolver(arena, option, market);
    const work = workInTime({ ...goal, bumps: [] }, SLIDING_SPEED / problems.length);
    const refined = solver.refine(probes, below, above, goal.tolerance / amount, work);
    if (!refined) return undefined;
    const profileOn = (slice: Slice, k: number, errorEstimate: number): Profile => {
      const { dynamics } = problems[k];
      const variance = dynamics.volatility.at(0, 0) ** 2;
      const quoteAt = (factor: number) => {
        const spot = unit * factor;
        const local = slice.read(spot);
        const payoff = option.american ? sign * (spot - strike) : 0;
        if (local.exercised) return { price: amount * payoff, delta: amount * sign, gamma: 0, theta: 0 };
        const theta = heldTheta(dynamics, spot, 0, local, variance * (1 - slice.escrow / spot) ** 2);
        const price = amount * Math.max(local.value, payoff, 0);
        return { price, delta: amount * local.slope, gamma: amount * local.curvature, theta: amount * theta };
      };
      return profileOf(quoteAt, sweeps[k].factors, unit, deviation, amount * errorEstimate);
    };
    return problems.map((problem, k) => {
      if (problem === leader) return profileOn(refined.slice, k, refined.errorEstimate);
      const slice = solver.grid.march(asSliding(problem)![1]);
      const exposure = SLIDING_GRID.exposureShare * Math.max(slice.exposure - refined.slice.exposure, 0);
      return profileOn(slice, k, refined.errorEstimate * (1 + GROWTH * (deviations[k] / deviation - 1)) + exposure);
    });
  });
}

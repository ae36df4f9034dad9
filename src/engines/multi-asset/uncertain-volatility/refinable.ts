// The default method for two assets with uncertain volatilities and correlation.
import { core, type CoreArena } from '../../../wasm/core';
import type { Vector } from '../../../numerics/matrices';
import { exercisesContinuously } from '../../../problem/analysis';
import { type BasketDynamics, hasRidge, isWatched } from '../../../problem/basket';
import { hasJump } from '../../../problem/piecewise-linear';
import type { Claim } from '../../../problem/problem';
import { MOST_BYTES } from '../lattice-plan';
import { readLattice } from '../lattice-reader';
import { type BasketLocalValues, valuesOn } from '../../../solver/multi-asset/reading';
import type { BasketRefinable } from '../../../solver/multi-asset/refinement';
import { UNCERTAIN_PAIR } from '../../calibration';
import { VolatilityMarch } from './march';
import type { VolatilityPlan } from './plan';

/** The cost of a step at a node, in node-steps of the one-factor grid. */
const STEP_COST = 0.5;

export function volatilityRefinable(
  plan: VolatilityPlan,
  marchOf = (arena: CoreArena, level: number, dynamics: BasketDynamics) =>
    new VolatilityMarch(arena, plan, level, dynamics),
): BasketRefinable {
  const { problem } = plan;
  const { claims } = problem;
  // Smoothing a jump over a cell moves it by a share of the cell, as the volatility differs on its two sides.
  const isSharp = (claim: Claim): boolean =>
    claim.barriers.some(({ schedule }) => schedule.kind === 'dated' || schedule.to !== undefined) ||
    (claim.reward.kind === 'payoff'
      ? hasJump(claim.reward.payoff)
      : exercisesContinuously(claim) && hasRidge(problem, claim));
  const sharp = plan.leans || claims.some(isSharp);
  const rough = sharp || claims.some((claim) => claim.exercise !== undefined || isWatched(claim));
  return {
    work(level) {
      const [{ count: columns }, { count: rows }] = plan.uniformAxes(level);
      const fits = 8 * columns * rows * (8 + 6 * claims.length) <= MOST_BYTES;
      return fits ? STEP_COST * columns * rows * plan.stepCount(level) * claims.length : Infinity;
    },
    solve(level, dynamics) {
      const uniformAxes = plan.uniformAxes(level);
      const held = core.use((arena) => marchOf(arena, level, dynamics).run());
      const continued = held.map((): (Float64Array[] | undefined)[] => []);
      const heldAt = (k: number, spots: Vector): BasketLocalValues => {
        const { values, thetas, subdomains } = held[k];
        const subdomain = subdomains.subdomainAt(spots);
        const fields = (continued[k][subdomain] ??= [values, thetas].map((field) =>
          subdomains.continued(field, subdomain),
        ));
        const [localValues, change] = fields.map((field) =>
          readLattice(plan, uniformAxes, dynamics, { values: field, jumpTerm: undefined }, spots),
        );
        return { ...localValues, theta: change.value };
      };
      const nodes = uniformAxes.map(({ count }) => count);
      return {
        read: (at) => valuesOn(problem, plan.dates[0], at, (k) => heldAt(k, at))[claims.length - 1],
        diagnostics: { method: 'explicit', nodes, steps: plan.stepCount(level), iterations: 0 },
      };
    },
    gains: sharp ? [Math.SQRT2, 2] : [2],
    irregularShare: rough ? UNCERTAIN_PAIR.irregularShare.rough : UNCERTAIN_PAIR.irregularShare.smooth,
    errorFloor: plan.errorFloor,
  };
}

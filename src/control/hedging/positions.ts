// Solves Ma (2015), (6.17) and (6.22), on ever finer lattices, until a finer one has little to add.
import { PricingError } from '../../errors/pricing-error';
import { afterShare, unlessLate } from '../../errors/time-limit';
import type { BasketGoal } from '../../solver/method';
import { boxOf } from '../../engines/multi-asset/uncertain-volatility/plan';
import { dot, type Vector } from '../../numerics/matrices';
import { sizeOf } from '../../problem/basket';
import { Descent } from './descent';
import type { HedgedPlan } from './hedged-lattice';

/** Shares of the tolerance: what may be left to gain, what ends a descent, and the charge for a unit of a hedge. */
const GAP_SHARE = 0.3;
const NEGLIGIBLE_SHARE = 0.01;
const CHARGE_SHARE = 1e-3;
/** A unit is a position on shares that are worth the contract's scale. */
const MOST_UNITS = 1e4;
/** Values move by about this share of the scale for each unit. */
const TYPICAL_SLOPE = 0.01;
/** On fewer levels, positions may run away by the lattice's fault. */
const RUNAWAYS = 3;
const LEAST_LEVELS = 3;
const TYPICAL_GRADIENTS = 6;
/** The least cost of a solve in node-steps, so that work also limits the solves on a small lattice. */
const OVERHEAD = 2e4;
/** Of the time left. The valuation has the rest. */
const SEARCH_SHARE = 0.6;

export interface Positions {
  positions: number[];
  /** What the best positions might gain over these. */
  gap: number;
}

/** `onLevel` is told how many levels are done. */
export function bestPositions(
  plan: HedgedPlan,
  goal: BasketGoal,
  scale: number,
  onLevel: (done: number) => void,
): Positions {
  const { options, problem } = plan;
  const { sense } = boxOf(problem.dynamics);
  const positionsOf = (units: Vector): number[] =>
    units.map((each, i) => (each * scale) / problem.spots[options[i].asset]);
  // Picks small positions where many are equally good, as when a call and a put share a strike.
  const charge = (units: Vector): number =>
    CHARGE_SHARE * goal.tolerance * units.reduce((sum, each) => sum + Math.hypot(1, each) - 1, 0);
  const size = TYPICAL_SLOPE * scale;
  const unhedged = plan.refinable(options.map(() => 0));
  let descent = new Descent(options.length, MOST_UNITS);
  let [spent, runaways] = [0, 0];
  let gains: number[] = [];
  let found: Positions = { positions: options.map(() => 0), gap: 2 * sizeOf(problem) };
  const endOfSearch = afterShare(SEARCH_SHARE);
  let runaway: Vector | undefined;

  for (let level = 0; runaways < RUNAWAYS; level++) {
    const work = unhedged.work(level) + OVERHEAD;
    if (spent + work * TYPICAL_GRADIENTS * (options.length + 1) > goal.maxWork) break;
    const valueOf = (positions: Vector, hasContract = true): number => {
      spent += work;
      return plan.refinable(positions, hasContract).solve(level, problem.dynamics).read(problem.spots).value;
    };
    const searched = unlessLate(() => {
      // Each quote keeps its place between the lattice's own bounds, or the lattice's error could pass for an arbitrage.
      const quotes = options.map(({ share }, i) => {
        const [near, far] = [-1, 1].map(
          (sign) =>
            -sign *
            valueOf(
              options.map((_, j) => (i === j ? sign : 0)),
              false,
            ),
        );
        return Math.min(near, far) + share * Math.abs(far - near);
      });
      const objective = (units: Vector): number => {
        const positions = positionsOf(units);
        return (sense * (valueOf(positions) + dot(positions, quotes)) + charge(units)) / size;
      };
      return descent.minimise(objective, (NEGLIGIBLE_SHARE * goal.tolerance) / size, () => spent < goal.maxWork);
    }, endOfSearch);
    if (!searched) break;
    const { end, gain } = searched;
    onLevel(level + 1);
    runaway = end === 'runaway' ? descent.point : undefined;
    if (runaway) {
      runaways++;
      [descent, gains] = [new Descent(options.length, MOST_UNITS), []];
      continue;
    }
    gains.push(gain * size);
    // The positions' error halves with each level, so what a level gains is about what is left after it.
    const left =
      gains.length < 2 ? 2 * sizeOf(problem) : Math.max(2 * gains[gains.length - 1], gains[gains.length - 2] / 2);
    const gap = left + charge(descent.point) + NEGLIGIBLE_SHARE * goal.tolerance;
    found = { positions: positionsOf(descent.point), gap: end === 'spent' ? gap + found.gap : gap };
    if (gains.length >= LEAST_LEVELS && left <= GAP_SHARE * goal.tolerance) break;
  }
  if (runaway) throw arbitrage(positionsOf(runaway).map((each) => sense * each));
  return found;
}

function arbitrage(bought: Vector): PricingError {
  const most = Math.max(...bought.map(Math.abs));
  const legs = bought.flatMap((each, i) =>
    Math.abs(each) < 0.01 * most
      ? []
      : `${each > 0 ? 'buy' : 'sell'} ${(Math.abs(each) / most).toFixed(2)} of hedges[${i}]`,
  );
  const cause = `are together an arbitrage under the model, or too near one for the grid: ${legs.join(', ')}.`;
  return new PricingError(
    'no-solution',
    `hedges ${cause} Widen the volatility's range, or drop one of them.`,
    'hedges',
  );
}

// The counterpart of `methodOf` for two and three assets.
import { solveFixed } from '../../accuracy/fixed';
import { runEach, runTask } from '../../accuracy/task';
import { PricingError } from '../../errors/pricing-error';
import { type BasketDynamics, type BasketProblem, covarianceOf, sizeOf } from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import { invalid } from '../../request/invalid';
import { type BasketReader, extrapolation } from '../../solver/multi-asset/reading';
import type { BasketAnswer, BasketGoal, Solver } from '../../solver/method';
import {
  type BasketRefinable,
  type BasketLevel,
  errorOf,
  probesOf,
  refineBasket,
} from '../../solver/multi-asset/refinement';
import { levelSizes } from './method-of';
import type { Discretisation, GridSize, LevelSize, SchemeSolution } from '../../solver/scheme';
import { USUAL } from './calibration';
import type { Studied } from './study';

export interface BasketSolution
  extends BasketReader, Pick<SchemeSolution, 'axes' | 'steps' | 'iterations' | 'counts'> {}

export interface BasketDiscretisation extends Omit<Discretisation, 'solve'> {
  solve(size: LevelSize, dynamics: BasketDynamics): BasketSolution;
}

/** Throws `unsupported`, saying which feature, for a problem outside the scheme's class. */
export type BasketScheme = (problem: BasketProblem, goal: BasketGoal) => BasketDiscretisation;

const NEGLIGIBLE_VARIANCE = 1e-18;

/** A scheme as a method. With a `fixed` size, the price is that grid's own, and coarser grids give its error. */
export function basketMethodOf(name: string, scheme: BasketScheme, fixed?: GridSize): Solver {
  return {
    name,
    solveBasket(problem, goal: BasketGoal & Studied) {
      const { spots, dynamics } = problem;
      if (covarianceOf(dynamics, 0, horizonOf(problem)).some((row, i) => row[i] < NEGLIGIBLE_VARIANCE)) {
        const message = `The method "${name}" needs some volatility in each asset and some time to maturity.`;
        throw new PricingError('unsupported', message, 'options.method');
      }
      if (fixed && fixed.cells.length !== spots.length)
        throw invalid('options.method', `has a grid of ${fixed.cells.length} axes for ${spots.length} assets.`);
      const discretisation = scheme(problem, goal);
      const studied = goal.study?.(discretisation, fixed);
      const sizeAt = studied ? () => studied : levelSizes(discretisation, fixed);
      const refinable: BasketRefinable = {
        work: (level) => discretisation.work(sizeAt(level)),
        solve: (level, under) => levelOf(name, discretisation.solve(sizeAt(level), under)),
        gains: [2 ** discretisation.order],
        irregularShare: discretisation.irregularShare ?? USUAL.irregularShare,
        errorFloor: discretisation.errorFloor,
      };
      return (studied || fixed ? onFixedGrid : refineBasket)(problem, goal, refinable);
    },
  };
}

function levelOf(method: string, solution: BasketSolution): BasketLevel {
  const { axes, steps, iterations, counts } = solution;
  return {
    read: (spots) => solution.read(spots),
    diagnostics: { method, nodes: axes.map(({ length }) => length), steps, iterations, ...(counts && { counts }) },
  };
}

function onFixedGrid(problem: BasketProblem, goal: BasketGoal & Studied, refinable: BasketRefinable): BasketAnswer {
  const { dynamics, spots } = problem;
  const [gain] = refinable.gains;
  const solved: BasketLevel[] = [];
  const sequence = {
    work: (level: number) => refinable.work(level),
    level: (level: number) => ({ runner: runEach, run: () => void (solved[level] = refinable.solve(level, dynamics)) }),
    errorFloor: refinable.errorFloor,
    size: sizeOf(problem),
  };
  const ownError = (): number => {
    const probes = probesOf(problem, goal);
    const limit = extrapolation(solved[2], solved[1], gain);
    const gap = Math.max(...probes.map((probe) => Math.abs(limit.read(probe).value - solved[2].read(probe).value)));
    return gap + errorOf(solved, probes, gain, refinable.irregularShare);
  };
  const maxWork = goal.maxWork / (1 + goal.bumps.length);
  const { errorEstimate } = runTask(solveFixed(sequence, goal.study ? undefined : ownError, maxWork));
  const solution = solved[2];
  const valueOf = (reader: BasketReader): number => reader.read(spots).value;
  const bumped = goal.bumps.map((bump) => refinable.solve(2, bump.dynamics));
  const sensitivities = goal.bumps.map(({ size }, k) => (valueOf(bumped[k]) - valueOf(solution)) / size);
  return { solution, bumped, errorEstimate, sensitivities, diagnostics: solution.diagnostics };
}

import { PricingError } from '../../errors/pricing-error';
import { endOfImprovements, timed, unconverge, unlessLate } from '../../errors/time-limit';
import { Budget } from './budget';
import { type Estimate, estimate } from './estimate';
import type { HjbLevel } from './level';
import { bytesOf, solveLevel } from './march';
import { type AnyProblem, AXES, axesOf, readOptions, readProblem, readQuery } from './shapes';
import type { HjbGrid, HjbOptions, HjbProblem, HjbSolution } from './types';

const DEFAULTS = { tolerance: 1e-4, maxWork: 2e9, line: [32], rectangle: [8, 8], steps: 8 };
const MOST_BYTES = 6e8;
/** An estimate compares three grids. */
const COMPARED = 3;
const STOPS = [undefined, 'lower', 'upper'] as const;

const scaled = ({ cells, steps }: HjbGrid, factor: number): HjbGrid => ({
  cells: cells.map((count) => count * factor),
  steps: steps && steps * factor,
});

/** Solves a Hamilton-Jacobi-Bellman equation, or a game of two sides, on a line or a rectangle. */
export function solveHjb<Max = undefined, Min = undefined>(
  problem: HjbProblem<Max, Min>,
  options?: HjbOptions,
): HjbSolution<Max, Min> {
  const valid = readProblem(problem);
  const settings = readOptions(valid, options);
  return timed(settings.timeLimit, () => refine(valid, settings), unconverge) as HjbSolution<Max, Min>;
}

function refine(problem: AnyProblem, options: HjbOptions): HjbSolution<unknown, unknown> {
  const { tolerance = DEFAULTS.tolerance, maxWork = DEFAULTS.maxWork, grid } = options;
  const {
    coarsest = { cells: problem.y ? DEFAULTS.rectangle : DEFAULTS.line, steps: problem.horizon && DEFAULTS.steps },
  } = options;
  const region = axesOf(problem).map((axis, a) => options.region?.[AXES[a]] ?? axis);
  const budget = new Budget(maxWork, options.onProgress);
  const growth = 2 ** (region.length + (problem.horizon ? 1 : 0));
  const fits = (size: HjbGrid): boolean => bytesOf(problem, options, size) <= MOST_BYTES;
  let size = grid ? scaled(grid, 1 / 4) : coarsest;
  if (!fits(scaled(size, 4)))
    throw new PricingError(
      'limit-exceeded',
      `So many cells and controls need over ${MOST_BYTES / 1e6} MB. Give fewer of either.`,
    );

  const end = endOfImprovements();
  let levels: HjbLevel[] = [];
  const addLevel = (): HjbLevel[] => {
    const { done } = budget;
    levels = [...levels, solveLevel(problem, options, size, levels.at(-1), budget.spend)].slice(-COMPARED);
    budget.expected = budget.done + growth * (budget.done - done);
    size = scaled(size, 2);
    return levels;
  };
  while (levels.length < COMPARED) addLevel();
  let outcome = estimate(levels, region, !grid);
  while (!grid && outcome.error > tolerance && budget.expected <= maxWork && fits(size)) {
    try {
      if (!unlessLate(addLevel, end)) break;
    } catch (error) {
      if (budget.isSpent) break;
      throw error;
    }
    outcome = estimate(levels, region, true);
  }
  budget.report(budget.done);
  return solutionOf(problem, levels.slice(1), outcome, tolerance, budget.done);
}

function solutionOf(
  problem: AnyProblem,
  [coarse, fine]: HjbLevel[],
  { error, share }: Estimate,
  tolerance: number,
  work: number,
): HjbSolution<unknown, unknown> {
  const { maximise, minimise } = problem;
  const minimisers = minimise?.length ?? 1;
  const extrapolated = (of: (level: HjbLevel) => number): number => of(fine) + share * (of(fine) - of(coarse));
  const cells = fine.nodes.map(({ length }) => length - 1);
  return {
    value(point) {
      const { at, time } = readQuery(problem, point);
      return extrapolated((level) => level.value(at, time));
    },
    policy(point) {
      const { at, time } = readQuery(problem, point);
      // A node that a Dirichlet edge holds has no policy of its own, so its neighbour speaks for it.
      const inner = axesOf(problem).map(({ min, max, atMin, atMax }, a) => {
        const margin = (edge: typeof atMin): number => (edge.type === 'dirichlet' ? (max - min) / cells[a] : 0);
        return Math.max(min + margin(atMin), Math.min(at[a], max - margin(atMax)));
      });
      const code = fine.policy(inner, time);
      const [choice, stop] = [code >> 2, STOPS[code & 3]];
      return {
        max: maximise?.[Math.floor(choice / minimisers)],
        min: minimise?.[choice % minimisers],
        ...(stop && { stop }),
      };
    },
    ...(problem.ergodic && { constant: extrapolated(({ constant }) => constant) }),
    errorEstimate: error,
    converged: error <= tolerance,
    diagnostics: {
      cells,
      steps: fine.spans.reduce((sum, { steps }) => sum + steps, 0),
      extrapolated: share > 0,
      work,
      counts: fine.counts,
    },
  };
}

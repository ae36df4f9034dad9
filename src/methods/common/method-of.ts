import { discretisationError, largestValue, type Probes } from '../../accuracy/estimate';
import { Extrapolation } from '../../accuracy/extrapolation';
import { solveFixed } from '../../accuracy/fixed';
import { type Refinable, refine, type Refinement } from '../../accuracy/refine';
import { runEach, type Task } from '../../accuracy/task';
import { PricingError } from '../../errors/pricing-error';
import { Axis, type LocalValues } from '../../numerics/samples';
import { deviationOf, heldTheta, isAmerican } from '../../problem/analysis';
import { type AverageProblem, isAverage } from '../../problem/average';
import { type BondProblem, isBond } from '../../problem/bond';
import type { Dynamics, Problem } from '../../problem/problem';
import { answerParts, probesOf } from '../../engines/asian/answer';
import { boundaryHistory } from '../../engines/grid/boundary';
import { Domain } from '../../solver/domain';
import { spotsAround } from '../../engines/common/probes';
import { type Answer, type Goal, nearestTo, type Solver, type Rerunnable } from '../../solver/method';
import { pathMethod } from '../../engines/deterministic/path-method';
import { sensitivitiesOf } from '../../solver/sensitivities';
import type { Discretisation, GridSize, LevelSize, Scheme, SchemeSolution } from '../../solver/scheme';
import { USUAL } from './calibration';
import type { Studied } from './study';

const RANGE_PROBES = 16;

/** A scheme as a method. With a `fixed` size, the price is that grid's own, and coarser grids give its error. */
export function methodOf(name: string, scheme: Scheme, fixed?: GridSize): Solver {
  return { name, solve: (problem, goal) => solveBy(name, scheme, fixed, problem, goal) };
}

/** The same for Asians. The state at which a solution is read is the accrued average. */
export function averageMethodOf(name: string, scheme: Scheme<AverageProblem>, fixed?: GridSize): Solver {
  return {
    name,
    *solveAverage(problem, goal): Task<Answer> {
      const answer = yield* solveBy(name, scheme, fixed, problem, goal);
      const { exerciseBoundary } = answer;
      return {
        ...answer,
        ...answerParts(problem, goal, deviationOf(problem)),
        exerciseBoundary,
        plotStates: undefined,
      };
    },
  };
}

/** The same for convertibles, whose solutions have a `bondPart`. */
export function bondMethodOf(name: string, scheme: Scheme<BondProblem>, fixed?: GridSize): Solver {
  return { name, solveBond: (problem, goal) => solveBy(name, scheme, fixed, problem, goal) };
}

function* solveBy<Kind extends Problem>(
  name: string,
  scheme: Scheme<Kind>,
  fixed: GridSize | undefined,
  problem: Kind,
  goal: Goal & Studied,
): Task<Answer> {
  if (goal.times.max > 0)
    throw new PricingError('unsupported', `The method "${name}" solves for now only.`, 'options.timeRange');
  if (pathMethod.applies(problem)) {
    throw new PricingError(
      'unsupported',
      `The method "${name}" needs some volatility and some time to maturity.`,
      'options.method',
    );
  }
  const discretisation = scheme(problem, goal);
  const maxWork = goal.maxWork / (1 + goal.bumps.length);
  const studied = goal.study?.(discretisation, fixed);
  const refinable = refinableOf(
    discretisation,
    problem,
    goal,
    studied ? () => studied : levelSizes(discretisation, fixed),
  );
  const { levels, best, errorEstimate } = yield* studied || fixed
    ? onFixedGrid(refinable, maxWork, !studied)
    : refine(refinable, goal);
  const { solution } = levels[levels.length - 1];
  const exerciseBoundary =
    isAverage(problem) || isBond(problem) || isAmerican(problem)
      ? nearestTo(problem.spot, solution.criticalSpots())
      : undefined;
  const { axes, steps, iterations, counts } = solution;
  return {
    solution: best,
    errorEstimate,
    ...(yield* sensitivitiesOf(levels, goal.bumps, problem.spot, refinable.gain)),
    exerciseBoundary,
    bondPart: solution.bondPart?.(problem.spot),
    diagnostics: {
      method: name,
      nodes: axes.map((nodes) => nodes.length),
      steps,
      iterations,
      ...(counts && { counts }),
    },
    plotSpots: () => axes[0].filter((spot) => spot > 0),
    plotStates: axes.at(1),
    boundaryHistory: () => solution.boundaryHistory?.() ?? boundaryHistory(problem, exerciseBoundary),
  };
}

/** The size with its cells and steps doubled so many times. */
export const doubled = ({ cells, steps }: GridSize, levels: number): GridSize => ({
  cells: cells.map((count) => Math.max(Math.round(count * 2 ** levels), 1)),
  steps: Math.max(Math.round(steps * 2 ** levels), 1),
});

/** Two coarser levels give a fixed grid's error. */
export const FIXED_LEVEL = 2;

/** The size of each level. */
export function levelSizes(
  discretisation: Pick<Discretisation, 'coarsest' | 'scaled'>,
  fixed: GridSize | undefined,
): (level: number) => LevelSize {
  const gridAt = (level: number): GridSize => {
    const [size, levels] = fixed ? [fixed, level - FIXED_LEVEL] : [discretisation.coarsest, level];
    return levels === 0 ? size : (discretisation.scaled?.(size, levels) ?? doubled(size, levels));
  };
  return (level) => ({ ...gridAt(level), coarsestSteps: gridAt(0).steps });
}

function refinableOf(
  discretisation: Discretisation,
  problem: Problem,
  goal: Goal,
  sizeAt: (level: number) => LevelSize,
): Refinable<SchemeRun> {
  const domain = new Domain(problem, goal.spots.max, goal.tolerance);
  return {
    work: (level) => discretisation.work(sizeAt(level)),
    level: (level) => new SchemeRun(discretisation, sizeAt(level), problem.dynamics),
    probes({ solution }): Probes {
      if (isAverage(problem)) return probesOf(problem, goal, domain.deviation / 2);
      const { spots, variances } = goal;
      const own = spotsAround(problem.spot, domain.deviation, new Axis(solution.axes[0]), [problem.spot]);
      for (let k = 0; spots.min < spots.max && k <= RANGE_PROBES; k++)
        own.push(spots.min + ((spots.max - spots.min) * k) / RANGE_PROBES);
      return { spots: own, times: [0], states: variances && [undefined, variances.min, variances.max] };
    },
    gain: 2 ** discretisation.order,
    irregularShare: discretisation.irregularShare ?? USUAL.irregularShare,
    errorFloor: discretisation.errorFloor,
    size: domain.size,
  };
}

function* onFixedGrid(
  refinable: Refinable<SchemeRun>,
  maxWork: number,
  estimates: boolean,
): Task<Refinement<SchemeRun>> {
  const errorOf = (levels: readonly SchemeRun[]): number => {
    const probes = refinable.probes(levels[2]);
    const limit = new Extrapolation(levels[2], levels[1], refinable.gain);
    return discretisationError(levels, probes, refinable) + largestValue(levels[2], probes, limit);
  };
  const { level, errorEstimate } = yield* solveFixed(refinable, estimates ? errorOf : undefined, maxWork);
  return { levels: [level], best: level, errorEstimate };
}

class SchemeRun implements Rerunnable {
  readonly runner = runEach;
  failure: unknown;
  solution!: SchemeSolution;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly size: LevelSize,
    private readonly dynamics: Dynamics,
  ) {}

  run(): void {
    this.solution = this.discretisation.solve(this.size, this.dynamics);
  }

  under(dynamics: Dynamics): SchemeRun {
    return new SchemeRun(this.discretisation, this.size, dynamics);
  }

  /** `otherTerms` is whatever makes the pricing equation give the scheme's own theta. */
  read(spot: number, _time: number, out: LocalValues, state?: number): void {
    const { dynamics, solution } = this;
    const theta = solution.theta(spot, state);
    solution.read(spot, 0, out, state);
    const variance = dynamics.volatility.kind === 'stochastic' ? state : undefined;
    out.otherTerms = heldTheta(dynamics, spot, 0, out, variance) - theta;
  }
}

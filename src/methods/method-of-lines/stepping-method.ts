// The method of lines: a space, a stepper and a constraint, each chosen apart from the others.
import { methodKernels } from '../../wasm/methods';
import type { Constraint } from '../../numerics/complementarity/choices';
import type { HjbMultigrid } from '../../numerics/hjb/choices';
import { afterBreach, mayExerciseAtPeak } from '../../problem/analysis';
import { horizonOf, type Problem } from '../../problem/problem';
import { invalid } from '../../request/invalid';
import type { Method } from '../../request/options';
import { type Entries, optional } from '../../request/shapes/fields';
import type { Interval } from '../../request/types';
import { constraint } from '../../solver/options/constraint-shape';
import { acceptOnly, type Feature, unsupported } from '../common/features';
import { methodOf } from '../common/method-of';
import { isFixed } from '../common/study';
import { between } from '../../request/shapes/settings';
import { type BuilderOptions, spotDomain } from '../../solver/options/builder-options';
import type { GridSize, Scheme } from '../../solver/scheme';
import { Clock, eventDatesOf, type TimeGrid, timeGrid } from '../common/time-grid';
import { accuracyUnder, type Control, CONTROL_FEATURES, type Nonlinear } from './control-options';
import { type Coordinate, Layout } from './layout';
import { March } from './march';
import type { Space } from './space';
import { type Integrator, integratorOf, ITERATION_TOLERANCE, type Stepper, stepper } from './stepper';

export interface SteppingOptions extends BuilderOptions {
  /** Default: Crank-Nicolson after two implicit steps, but BDF2 for a nonlinear model or xva. */
  stepper?: Stepper;
  /** Default: graded with a power of 2. */
  timeGrid?: TimeGrid;
  /** Default: the penalty. */
  constraint?: Constraint;
  /** The spots that the grid covers. Default: as many as the tolerance needs. */
  domain?: Interval;
  /** Nodes gather within about this share of the strike around it. Default: about one standard deviation. */
  width?: number;
}

export const steppingOptions: Entries<Omit<SteppingOptions, keyof BuilderOptions>> = {
  stepper: optional(stepper),
  timeGrid: optional(timeGrid),
  constraint: optional(constraint),
  domain: optional(spotDomain),
  width: optional(between(1e-4, 100)),
};

/** What a builder adds. */
export interface SpaceFamily {
  /** The builder's name, and the method's unless the options give one. */
  builder: string;
  name: string;
  coordinate: Coordinate;
  takesTwoFactors: boolean;
  /** How it solves nonlinear equations. Absent if it takes no nonlinear model and no xva. */
  nonlinear?: Nonlinear<Control | HjbMultigrid>;
  /** Whether the jump term is a dense matrix along the spots. */
  hasDenseJumps: boolean;
  /** Throws for what else it cannot take. */
  check?(name: string, problem: Problem): void;
  space(layout: Layout, cells: readonly number[], problem: Problem): Space;
}

const ANY_FACTORS: Feature[] = [
  'normal jumps',
  'double-exponential jumps',
  'curves',
  'payoffs other than calls and puts',
];
const ONE_FACTOR: Feature[] = ['dividends', 'Bermudan exercise', 'continuous barriers', 'barriers on dates'];

const COARSEST_CELLS = { oneFactor: [48], twoFactor: [32, 10] };
const COARSEST_STEPS = 4;
/** With explicit jumps, the coarsest level's longest step expects no more of them than this. */
const JUMPS_IN_STEP = 0.5;
const MOST_DENSE_CELLS = 2400;
/** The limit on the entries in the sparse matrix of one step, at about 150 bytes each with its factors. */
const MOST_ENTRIES = 2e6;
/** The cycles of nonlinear multigrid in one step cost about this many direct solves. */
const SOLVES_IN_CYCLES = 16;

export function steppingMethod(family: SpaceFamily, options: SteppingOptions): Method {
  const { name = family.name, grid, timeGrid: times = { type: 'graded', power: 2 }, domain } = options;
  const { nonlinear } = family;
  const linearIntegrator = integratorFor(family.builder, { ...options, ...nonlinear });
  const dampedIntegrator = options.stepper ? linearIntegrator : integratorOf({ type: 'bdf2' }, family.builder);
  if (family.coordinate === 'log-spot' && domain?.min === 0)
    throw invalid(`${family.builder}.domain.min`, 'must be above zero on a grid in the logarithm of the spot.');

  const scheme: Scheme = (problem, goal) => {
    const integrator = problem.dynamics.controls ? dampedIntegrator : linearIntegrator;
    const isTwoFactor = checkProblem(name, family, integrator, problem);
    checkAxes(family.builder, grid, isTwoFactor ? 2 : 1);
    const layout = new Layout(problem, goal, family.coordinate, options);
    const plan = { problem, layout, integrator, constraint: options.constraint, ...nonlinear };
    const jumps = (problem.dynamics.jumps?.intensity ?? 0) * horizonOf(problem);
    const longest = times.type === 'graded' ? times.power : 1;
    const steps = Math.max(
      COARSEST_STEPS,
      integrator.hasExplicitJumps ? Math.ceil((longest * jumps) / JUMPS_IN_STEP) : Math.ceil(jumps),
    );
    const eventDates = eventDatesOf(problem);
    const errorFloor = layout.errorFloor + ITERATION_TOLERANCE * (1 + jumps) * layout.size;
    return {
      coarsest: { cells: COARSEST_CELLS[isTwoFactor ? 'twoFactor' : 'oneFactor'], steps },
      ...accuracyUnder(
        name,
        problem,
        integrator,
        { ...nonlinear, fixed: isFixed(grid, goal) },
        { size: layout.size, errorFloor },
      ),
      work: (size) => workOf(size, new Clock(times, size, problem).expected(eventDates), integrator, jumps > 0, family),
      solve: (size, dynamics) =>
        methodKernels.use((arena) => {
          const space = family.space(layout, size.cells, problem);
          return new March(arena, plan, space, new Clock(times, size, problem), dynamics).run();
        }),
    };
  };
  return methodOf(name, scheme, grid);
}

type Stopping = SteppingOptions & { control?: { type: string; tolerance?: number } };

export function integratorFor(builder: string, options: Stopping): Integrator {
  const integrator = integratorOf(options.stepper ?? { type: 'theta' }, `${builder}.stepper`);
  for (const key of ['constraint', 'control'] as const)
    if (options[key] && !integrator.takesConstraints)
      throw invalid(`${builder}.${key}`, 'cannot be given with a Runge-Kutta stepper.');
  checkStopping(builder, options);
  return integrator;
}

export function checkStopping(builder: string, options: Stopping): void {
  for (const key of ['constraint', 'control'] as const) {
    const choice = options[key];
    if (choice && 'tolerance' in choice && choice.tolerance && !options.grid)
      throw invalid(`${builder}.${key}.tolerance`, 'needs a fixed grid, as no estimate covers the error it leaves.');
  }
}

export function checkAxes(builder: string, grid: GridSize | undefined, factors: number): void {
  if (grid && grid.cells.length !== factors)
    throw invalid(`${builder}.grid.cells`, `must have a count for each of the model's ${factors} factors.`);
}

/** Refuses what the method cannot take, and returns whether the problem has two factors. */
function checkProblem(name: string, family: SpaceFamily, integrator: Integrator, problem: Problem): boolean {
  const { volatility } = problem.dynamics;
  const isTwoFactor = volatility.kind === 'stochastic' && family.takesTwoFactors;
  const features: Feature[] = [...ANY_FACTORS, ...(isTwoFactor ? ['stochastic volatility' as const] : ONE_FACTOR)];
  if (integrator.takesConstraints) features.push('American exercise', ...(family.nonlinear ? CONTROL_FEATURES : []));
  acceptOnly(name, problem, features);
  if (mayExerciseAtPeak(problem)) throw unsupported(name, 'American exercise of a payoff with a peak');
  if (afterBreach(problem) !== problem) throw unsupported(name, 'a barrier that is already breached');
  if (!(volatility.mostAccrued(0, horizonOf(problem)) > 0)) throw unsupported(name, 'jumps without volatility');
  family.check?.(name, problem);
  return isTwoFactor;
}

function workOf(
  { cells }: GridSize,
  steps: number,
  { stages, solves }: Integrator,
  jumps: boolean,
  family: SpaceFamily,
): number {
  const [spots, states] = [cells[0], cells.at(1) ?? 1];
  const entries = spots * states * (states > 1 ? 9 : 3) * stages * stages;
  const isDense = jumps && family.hasDenseJumps;
  if (entries > MOST_ENTRIES || (isDense && spots > MOST_DENSE_CELLS)) return Infinity;
  const jumpProduct = isDense ? (spots * spots * states) / 100 : jumps ? 10 * spots : 0;
  const perEntry = (states > 1 ? 2 : 0.5) * (family.nonlinear?.control?.type === 'multigrid' ? SOLVES_IN_CYCLES : 1);
  return (isDense ? 5 * spots * spots : 0) + steps * solves * (entries * perEntry + jumpProduct);
}

import { PricingError } from '../../errors/pricing-error';
import { residualTolerance, sweepingShapes } from '../../solver/options/hjb-solver-shapes';
import { common } from '../../request/schema/options';
import { between } from '../../request/shapes/settings';
import type { HjbPolicyIteration, HjbSolver } from '../../numerics/hjb/choices';
import { invalid } from '../../request/invalid';
import { fields, optional } from '../../request/shapes/fields';
import { list } from '../../request/shapes/lists';
import { oneOf, passing } from '../../request/shapes/scalars';
import { read } from '../../request/shapes/shape';
import { variant } from '../../request/shapes/unions';
import type { Interval } from '../../request/types';
import { mustBe } from '../../request/wording';
import { onProgress } from '../../request/progress';
import type { HjbAxis, HjbEdge, HjbFunction, HjbGrid, HjbOptions, HjbProblem, HjbQuery } from './types';

export type AnyProblem = HjbProblem<unknown, unknown>;

export const AXES = ['x', 'y'] as const;

export const axesOf = ({ x, y }: AnyProblem): HjbAxis[] => (y ? [x, y] : [x]);

const such = <T>(allowed: string, test: (input: unknown) => boolean) =>
  passing<T>(test, (input) => mustBe(allowed, input));

const real = between(-1e100, 1e100);
const given = such<HjbFunction>(
  'a number or a function',
  (input) => typeof input === 'function' || typeof input === 'number',
);
const controls = optional(
  such<readonly unknown[]>('a list of at least one control', (input) => Array.isArray(input) && input.length > 0),
);
const quartered = (least: number) =>
  such<number>(
    `a multiple of 4 from ${least} up`,
    (input) => typeof input === 'number' && input % 4 === 0 && input >= least,
  );

type Edge<Type> = Extract<HjbEdge, { type: Type }>;

const edge = variant<HjbEdge>({
  dirichlet: fields<Edge<'dirichlet'>>({ type: oneOf(['dirichlet']), value: given }),
  neumann: fields<Edge<'neumann'>>({ type: oneOf(['neumann']), slope: optional(given) }),
  outflow: fields<Edge<'outflow'>>({ type: oneOf(['outflow']) }),
});
const axis = fields<HjbAxis>({ min: real, max: real, atMin: edge, atMax: edge });
const interval = optional(fields<Interval>({ min: real, max: real }));
const gridFrom = (cells: number) =>
  optional(
    fields<HjbGrid>({
      cells: list(quartered(cells), 'a list with a count for each axis', 1, 2),
      steps: optional(quartered(4)),
    }),
  );

const problemShape = fields<AnyProblem>({
  x: axis,
  y: optional(axis),
  maximise: controls,
  minimise: controls,
  coefficients: such('a function', (input) => typeof input === 'function'),
  horizon: optional(between(1e-100, 1e100)),
  terminal: optional(given),
  lowerObstacle: optional(given),
  upperObstacle: optional(given),
  ergodic: optional(fields<{ x: number; y?: number }>({ x: real, y: optional(real) })),
});

const optionsShape = fields<HjbOptions>({
  tolerance: optional(between(1e-300, 1e100)),
  region: optional(fields<{ x?: Interval; y?: Interval }>({ x: interval, y: interval })),
  grid: gridFrom(8),
  coarsest: gridFrom(4),
  differences: optional(oneOf(['monotone', 'central'])),
  stepper: optional(oneOf(['bdf2', 'implicit'])),
  solver: optional(
    variant<HjbSolver>({
      'policy-iteration': fields<HjbPolicyIteration>({
        type: oneOf(['policy-iteration']),
        tolerance: residualTolerance,
        linear: optional(oneOf(['direct', 'gmres', 'multigrid'])),
      }),
      ...sweepingShapes,
    }),
  ),
  start: optional(given),
  maxWork: optional(between(1, 1e15)),
  timeLimit: common.timeLimit,
  onProgress,
});

const queryShape = fields<HjbQuery>({ x: real, y: optional(real), time: optional(real) });

function checkWithin(path: string, value: number | undefined, range: Interval | undefined): void {
  if (!range && value !== undefined) throw invalid(path, 'cannot be given, as the problem has no such axis.');
  if (range && !(value !== undefined && value >= range.min && value <= range.max))
    throw invalid(path, mustBe(`a number from ${range.min} to ${range.max}`, value));
}

export function readQuery(
  { x, y, horizon = 0 }: AnyProblem,
  input: unknown,
  root = 'point',
): { at: number[]; time: number } {
  const query = read(queryShape, input, root);
  const { time = 0 } = query;
  checkWithin(`${root}.x`, query.x, x);
  checkWithin(`${root}.y`, query.y, y);
  checkWithin(`${root}.time`, time, { min: 0, max: horizon });
  return { at: query.y === undefined ? [query.x] : [query.x, query.y], time };
}

export function readProblem(input: unknown): AnyProblem {
  const problem = read(problemShape, input, 'problem');
  const { horizon, terminal, ergodic, maximise, minimise } = problem;
  axesOf(problem).forEach(({ min, max }, a) => {
    if (!(max - min > 1e-6 * Math.max(Math.abs(min), 1e-90)))
      throw invalid(`problem.${AXES[a]}.max`, 'must be above min, by at least a millionth of it.');
  });
  if ((horizon === undefined) !== (terminal === undefined))
    throw invalid(`problem.${horizon ? 'terminal' : 'horizon'}`, 'is missing: horizon and terminal go together.');
  if (ergodic) {
    readQuery(problem, ergodic, 'problem.ergodic');
    if (horizon || isAnchored(problem))
      throw invalid('problem.ergodic', 'cannot be given with a horizon, an obstacle or a Dirichlet edge.');
  }
  return { ...problem, maximise: maximise && [...maximise], minimise: minimise && [...minimise] };
}

/** Whether an obstacle or an edge fixes the value's level. */
export const isAnchored = (problem: AnyProblem): boolean =>
  (problem.lowerObstacle ?? problem.upperObstacle) !== undefined ||
  axesOf(problem).some(({ atMin, atMax }) => atMin.type === 'dirichlet' || atMax.type === 'dirichlet');

export function readOptions(problem: AnyProblem, input: unknown): HjbOptions {
  const options = read(optionsShape, input === undefined ? {} : input, 'options');
  const { solver, region } = options;
  const isStationary = problem.horizon === undefined;
  for (const key of ['grid', 'coarsest'] as const) {
    const size = options[key];
    if (size && size.cells.length !== axesOf(problem).length)
      throw invalid(`options.${key}.cells`, 'must have a count for each axis.');
    if (size && (size.steps === undefined) !== isStationary)
      throw invalid(`options.${key}.steps`, 'must be given if the problem has a horizon, and only then.');
  }
  if (options.grid && options.coarsest) throw invalid('options.coarsest', 'cannot be given with a fixed grid.');
  if (isStationary && options.stepper) throw invalid('options.stepper', 'needs a problem with a horizon.');
  if (!isStationary && options.start !== undefined) throw invalid('options.start', 'is only for stationary problems.');
  if (solver?.tolerance && !options.grid)
    throw invalid('options.solver.tolerance', 'needs a fixed grid, as no estimate covers the error it leaves.');
  for (const name of AXES) {
    const range = region?.[name];
    if (!range) continue;
    checkWithin(`options.region.${name}.min`, range.min, problem[name]);
    checkWithin(`options.region.${name}.max`, range.max, { min: range.min, max: problem[name]?.max ?? range.min });
  }
  const findsConstant =
    solver?.type === 'policy-iteration' ? solver.linear !== 'multigrid' : solver?.type !== 'relaxation';
  if (problem.ergodic && !findsConstant)
    throw new PricingError(
      'unsupported',
      'Relaxation and linear multigrid do not take ergodic problems.',
      'options.solver',
    );
  return options;
}

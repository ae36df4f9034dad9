import { methodKernels } from '../../../wasm/methods';
import { hasJump } from '../../../problem/piecewise-linear';
import { horizonOf, type Problem } from '../../../problem/problem';
import { invalid } from '../../../request/invalid';
import type { Method } from '../../../request/options';
import { acceptOnly, type Feature, unsupported } from '../../common/features';
import { USUAL } from '../../common/calibration';
import { doubled, methodOf } from '../../common/method-of';
import { isFixed } from '../../common/study';
import type { Discretisation, LevelSize, Scheme } from '../../../solver/scheme';
import { Clock, eventDatesOf } from '../../common/time-grid';
import { accuracyUnder, CONTROL_FEATURES, volatilityRatio } from '../control-options';
import { ITERATION_TOLERANCE } from '../stepper';
import { checkAxes, integratorFor } from '../stepping-method';
import { marchExcess } from './excess-march';
import { KnotMarch } from './knot-march';
import { Mesh } from './mesh';
import { type GalerkinOptions, movesKnots, readGalerkinOptions, replacesPayoff } from './options';

const FEATURES: Feature[] = ['stochastic volatility', 'curves', 'payoffs other than calls and puts'];
const COARSEST_CELLS = { oneFactor: [32], twoFactor: [20, 5] };
const COARSEST_STEPS = 6;
/** The limit on the entries in the matrix of one step. */
const MOST_ENTRIES = 8e6;
/** Node-steps for each entry of a step's matrix. */
const WORK_OF_ENTRY = { oneFactor: 4, twoFactor: 8, movingKnots: 400 };
/**
 * An explicit diffusion times a step, over a cell squared, that Crank-Nicolson bears. Repeated knots make it stiffer.
 */
const STABLE_STEP = { smooth: 0.08, kinked: 0.015 };

/** Finite elements and B-splines for the excess of the value over the payoff, under Black-Scholes and Heston. */
export function galerkin(input?: GalerkinOptions): Method {
  const options = readGalerkinOptions(input);
  const { name = 'galerkin', grid, timeGrid = { type: 'graded', power: 2 } } = options;
  const integrator = integratorFor('galerkin', { ...options, stepper: options.stepper ?? { type: 'bdf2' } });

  const scheme: Scheme = (problem, goal) => {
    acceptOnly(name, problem, integrator.takesConstraints ? nonlinearFeatures(problem, options) : FEATURES);
    const control = problem.dynamics.controls && options.control;
    if (control?.type === 'inserted-knots' && !(volatilityRatio(problem) > 0))
      throw unsupported(name, 'a least volatility of zero');
    const shape = problem.dynamics.volatility.kind === 'stochastic' ? 'twoFactor' : 'oneFactor';
    checkAxes('galerkin', grid, COARSEST_CELLS[shape].length);
    for (const key of ['varianceDomain', 'varianceEdges'] as const)
      if (options[key] && shape === 'oneFactor')
        throw invalid(`galerkin.${key}`, 'needs a model with stochastic volatility.');
    const mesh = new Mesh(problem, goal, options);
    if (hasJump(mesh.payoff)) throw unsupported(name, 'a payoff that jumps');
    const plan = { problem, mesh, integrator, options };
    const clockOf = (size: LevelSize): Clock => new Clock(timeGrid, size, problem);
    const eventDates = eventDatesOf(problem);
    const errorFloor = mesh.errorFloor + ITERATION_TOLERANCE * mesh.size;
    const workOfEntry = WORK_OF_ENTRY[movesKnots(control) ? 'movingKnots' : shape];
    return {
      coarsest: { cells: COARSEST_CELLS[shape], steps: COARSEST_STEPS },
      ...accuracyUnder(
        name,
        problem,
        integrator,
        { ...options, fixed: isFixed(grid, goal) },
        { size: mesh.size, errorFloor },
      ),
      ...(control?.type === 'mixed' && explicitSteps(problem, mesh, options)),
      work(size) {
        const band = 2 * mesh.element.order - 1;
        const entries = mesh.counts(size.cells).reduce((all, count) => all * count * band, integrator.stages ** 2);
        return entries > MOST_ENTRIES ? Infinity : workOfEntry * entries * clockOf(size).expected(eventDates);
      },
      solve: (size, dynamics) =>
        methodKernels.use((arena) =>
          movesKnots(control)
            ? new KnotMarch(arena, plan, size.cells, dynamics).run(clockOf(size))
            : marchExcess(arena, plan, size.cells, clockOf(size), dynamics),
        ),
    };
  };
  return methodOf(name, scheme, grid);
}

/** The nonlinear features that the method accepts with a stepper that can iterate. */
function nonlinearFeatures({ dynamics: { controls } }: Problem, options: GalerkinOptions): Feature[] {
  const { control } = options;
  const volatility: Feature[] = [...FEATURES, 'uncertain volatility or transaction costs'];
  if (controls && movesKnots(control)) return volatility;
  const features = control?.type === 'mixed' ? volatility : [...FEATURES, ...CONTROL_FEATURES];
  return replacesPayoff(options) ? features : [...features, 'American exercise'];
}

/** The lagged term of the mixed form is an explicit diffusion, so steps shrink with the square of the cells. */
function explicitSteps(
  problem: Problem,
  mesh: Mesh,
  { repeatKnots, basis, timeGrid = { type: 'graded', power: 2 } }: GalerkinOptions,
): Pick<Discretisation, 'coarsest' | 'scaled' | 'order' | 'irregularShare'> {
  const cells = COARSEST_CELLS.oneFactor;
  const [least, most] = (problem.dynamics.controls?.choices ?? []).map(({ volatility }) =>
    volatility.mostAccrued(0, horizonOf(problem)),
  );
  const stable = STABLE_STEP[repeatKnots === false && basis !== 'quadratic' ? 'smooth' : 'kinked'];
  const longest = timeGrid.type === 'graded' ? timeGrid.power : 1;
  const steps = Math.ceil((longest * (most - least)) / (4 * stable * mesh.narrowestCell(cells[0]) ** 2));
  return {
    coarsest: { cells, steps: Math.max(steps, COARSEST_STEPS) },
    scaled: (size, levels) => ({ cells: doubled(size, levels).cells, steps: doubled(size, 2 * levels).steps }),
    order: 2,
    irregularShare: USUAL.irregularShare,
  };
}

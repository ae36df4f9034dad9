import { methodKernels } from '../../kernels/methods';
import { hasJump } from '../../problem/piecewise-linear';
import { invalid } from '../../request/invalid';
import type { Method } from '../../request/options';
import { acceptOnly, type Feature, unsupported } from '../scheme/features';
import { methodOf } from '../scheme/method-of';
import type { LevelSize, Scheme } from '../scheme/scheme';
import { Clock, stopsOf } from '../scheme/time-grid';
import { ITERATION_TOLERANCE } from '../stepping/stepper';
import { checkAxes, integratorFor } from '../stepping/stepping-method';
import { marchExcess } from './excess-march';
import { Mesh } from './mesh';
import { type GalerkinOptions, readGalerkinOptions } from './options';

const FEATURES: Feature[] = ['stochastic volatility', 'curves', 'payoffs other than calls and puts'];
const COARSEST_CELLS = { line: [32], plane: [20, 5] };
const COARSEST_STEPS = 6;
/** In the matrix of one step. */
const MOST_ENTRIES = 8e6;
/** Node-steps for each entry of a step's matrix. */
const WORK_OF_ENTRY = { line: 4, plane: 8 };

/** Finite elements and B-splines for the excess of the value over the payoff, under Black-Scholes and Heston. */
export function galerkin(input?: GalerkinOptions): Method {
  const options = readGalerkinOptions(input);
  const { name = 'galerkin', grid, timeGrid = { type: 'graded', power: 2 } } = options;
  const integrator = integratorFor('galerkin', { ...options, stepper: options.stepper ?? { type: 'bdf2' } });

  const scheme: Scheme = (problem, goal) => {
    acceptOnly(name, problem, integrator.takesConstraints ? [...FEATURES, 'American exercise'] : FEATURES);
    const shape = problem.dynamics.volatility.kind === 'stochastic' ? 'plane' : 'line';
    checkAxes('galerkin', grid, COARSEST_CELLS[shape].length);
    for (const key of ['varianceDomain', 'varianceEdges'] as const)
      if (options[key] && shape === 'line')
        throw invalid(`galerkin.${key}`, 'needs a model with stochastic volatility.');
    const mesh = new Mesh(problem, goal, options);
    if (hasJump(mesh.payoff)) throw unsupported(name, 'a payoff that jumps');
    const plan = { problem, mesh, integrator, options };
    const clockOf = (size: LevelSize): Clock => new Clock(timeGrid, size, problem);
    const stops = stopsOf(problem);
    return {
      coarsest: { cells: COARSEST_CELLS[shape], steps: COARSEST_STEPS },
      order: integrator.order,
      unseenError: mesh.unseenError + ITERATION_TOLERANCE * mesh.size,
      work(size) {
        const band = 2 * mesh.element.order - 1;
        const entries = mesh.counts(size.cells).reduce((all, count) => all * count * band, integrator.stages ** 2);
        return entries > MOST_ENTRIES ? Infinity : WORK_OF_ENTRY[shape] * entries * clockOf(size).expected(stops);
      },
      solve: (size, dynamics) =>
        methodKernels.use((arena) => marchExcess(arena, plan, size.cells, clockOf(size), dynamics)),
    };
  };
  return methodOf(name, scheme, grid);
}

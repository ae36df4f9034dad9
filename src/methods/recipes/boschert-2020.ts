import type { Solver } from '../../solver/method';
import { galerkin } from '../method-of-lines/galerkin/galerkin';
import { part, recipeOf } from './recipe';

const common = { name: 'boschert-2020', basis: 'cubic-spline', timeGrid: { type: 'uniform' } } as const;

const byModel = (linear: Solver, nonlinear: Solver): Solver => ({
  name: linear.name,
  solve: (problem, goal) => ((problem.dynamics.controls ? nonlinear : linear) as Required<Solver>).solve(problem, goal),
});

export const boschert2020 = recipeOf(
  [
    part('galerkin', galerkin, {
      ...common,
      stepper: { type: 'theta', weight: 0.5, implicitSteps: 2, implicitParts: 2 },
      constraint: { type: 'multigrid', coarseObstacle: 'quasi-optimal', smoothing: [2, 1], nested: true },
    }),
    part('galerkin', galerkin, { ...common, stepper: { type: 'bdf2' }, control: { type: 'policy-iteration' } }),
  ],
  byModel,
);

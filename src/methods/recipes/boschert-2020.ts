import { galerkin } from '../galerkin/galerkin';

export const boschert2020 = galerkin({
  name: 'boschert-2020',
  basis: 'cubic-spline',
  stepper: { type: 'theta', weight: 0.5, implicitSteps: 2, implicitParts: 2 },
  timeGrid: { type: 'uniform' },
  constraint: { type: 'multigrid', coarseObstacle: 'quasi-optimal', smoothing: [2, 1], nested: true },
});

import { galerkin } from '../method-of-lines/galerkin/galerkin';
import { recipe } from './recipe';

export const holtzKunoth2005 = recipe('galerkin', galerkin, {
  name: 'holtz-kunoth-2005',
  basis: 'cubic-spline',
  coordinate: 'log-spot',
  knots: 'uniform',
  stepper: { type: 'theta', weight: 0.5, implicitParts: 2 },
  timeGrid: { type: 'uniform' },
  constraint: { type: 'multigrid', coarseObstacle: 'optimised', truncated: true },
});

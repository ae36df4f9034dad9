import { galerkin } from '../method-of-lines/galerkin/galerkin';
import { recipe } from './recipe';

export const fengLinetskyMoralesNocedal = recipe('galerkin', galerkin, {
  name: 'feng-linetsky-morales-nocedal',
  basis: 'linear',
  coordinate: 'log-spot',
  knots: 'uniform',
  payoff: 'interpolant',
  stepper: { type: 'theta', implicitSteps: 1, implicitParts: 4 },
  timeGrid: { type: 'uniform' },
  constraint: { type: 'two-phase', omega: 'optimal' },
});

import { splineCollocation } from '../method-of-lines/collocation/spline-collocation';
import { recipe } from './recipe';

export const christaraLeung = recipe('splineCollocation', splineCollocation, {
  name: 'christara-leung',
  stepper: { type: 'theta', weight: 0.5 },
  timeGrid: { type: 'adaptive' },
  constraint: { type: 'penalty' },
});

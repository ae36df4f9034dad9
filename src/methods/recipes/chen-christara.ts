import { finiteDifferences } from '../method-of-lines/differences/finite-differences';
import { recipe } from './recipe';

export const chenChristara = recipe('finiteDifferences', finiteDifferences, {
  name: 'chen-christara',
  coordinate: 'spot',
  drift: 'parabolic',
  stepper: { type: 'theta', weight: 0.5, implicitSteps: 2, implicitParts: 2 },
  timeGrid: { type: 'uniform' },
  control: { type: 'policy-iteration' },
  constraint: { type: 'penalty' },
  farBoundary: 'one-sided',
  unknown: 'adjustment',
});

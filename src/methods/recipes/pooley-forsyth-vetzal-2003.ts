import { finiteDifferences } from '../method-of-lines/differences/finite-differences';
import { recipe } from './recipe';

export const pooleyForsythVetzal2003 = recipe('finiteDifferences', finiteDifferences, {
  name: 'pooley-forsyth-vetzal-2003',
  coordinate: 'spot',
  drift: 'monotone',
  payoff: 'projection',
  stepper: { type: 'theta', weight: 0.5, implicitSteps: 4 },
  timeGrid: { type: 'uniform' },
  control: { type: 'policy-iteration' },
});

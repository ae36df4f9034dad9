import { bondScheme } from '../convertible/bond-scheme';
import { recipe } from './recipe';

export const kazbekFem = recipe('bondScheme', bondScheme, {
  name: 'kazbek-fem',
  basis: 'quadratic',
  stepper: { type: 'theta', weight: 0.5 },
  constraint: { type: 'penalty', mass: 'consistent' },
});

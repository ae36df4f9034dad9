import { finiteDifferences } from '../method-of-lines/differences/finite-differences';
import { recipe } from './recipe';

/** The paper's solver. Its implicit steps are of first order, so BDF2 takes their place. */
export const hanWan = recipe('finiteDifferences', finiteDifferences, {
  name: 'han-wan',
  coordinate: 'spot',
  drift: 'monotone',
  stepper: { type: 'bdf2' },
  control: { type: 'multigrid', order: 'jacobi' },
});

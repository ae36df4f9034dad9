import { semiLagrangian, type SemiLagrangianOptions } from '../asian/semi-lagrangian';
import { finiteDifferences, type FiniteDifferencesOptions } from '../method-of-lines/differences/finite-differences';
import { part, recipeOf } from './recipe';

const name = 'dhalluin-forsyth-labahn';

/** Without an average the grid is one line of spots, with the same differences, jump term and iteration. */
export const dhalluinForsythLabahn = recipeOf<SemiLagrangianOptions | FiniteDifferencesOptions>([
  part('semiLagrangian', semiLagrangian, { name, stepper: 'crank-nicolson', smoothing: true }),
  part('finiteDifferences', finiteDifferences, {
    name,
    coordinate: 'spot',
    drift: 'monotone',
    jumps: 'fft',
    stepper: { type: 'theta' },
  }),
]);

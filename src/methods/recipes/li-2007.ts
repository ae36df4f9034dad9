import { bondScheme } from '../convertible/bond-scheme';
import type { BondSchemeOptions } from '../convertible/options';
import { evenDifferences, type EvenDifferencesOptions } from '../method-of-lines/uniform/uniform-differences';
import { part, recipeOf } from './recipe';

const shared = { name: 'li-2007', stepper: { type: 'theta', weight: 0.5 }, constraint: { type: 'penalty' } } as const;

export const li2007 = recipeOf<BondSchemeOptions | EvenDifferencesOptions>([
  part('bondScheme', bondScheme, { ...shared, basis: 'differences', coordinate: 'spot', kinkAt: 'mid-cell' }),
  part('evenDifferences', evenDifferences, { ...shared, timeGrid: { type: 'adaptive' } }),
]);

import { bondScheme } from '../convertible/bond-scheme';
import type { BondSchemeOptions } from '../convertible/options';
import { galerkin } from '../method-of-lines/galerkin/galerkin';
import type { GalerkinOptions } from '../method-of-lines/galerkin/options';
import { part, recipeOf } from './recipe';

const shared = { name: 'kazbek-iga', basis: 'cubic-spline', stepper: { type: 'theta', weight: 0.5 } } as const;

export const kazbekIga = recipeOf<BondSchemeOptions | GalerkinOptions>([
  part('bondScheme', bondScheme, { ...shared, constraint: { type: 'penalty', large: 1e6, mass: 'consistent' } }),
  part('galerkin', galerkin, {
    ...shared,
    coordinate: 'log-spot',
    repeatKnots: false,
    payoff: 'projection',
    timeGrid: { type: 'uniform' },
    control: { type: 'mixed' },
  }),
]);

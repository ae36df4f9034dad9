import { bondScheme } from '../bond-schemes/bond-scheme';
import { evenDifferences } from '../even/even-differences';
import { joined } from '../scheme/joined';

const shared = { name: 'li-2007', stepper: { type: 'theta', weight: 0.5 }, constraint: { type: 'penalty' } } as const;

export const li2007 = joined(
  evenDifferences({ ...shared, timeGrid: { type: 'adaptive' } }),
  bondScheme({ ...shared, basis: 'differences', coordinate: 'spot', kinkAt: 'mid-cell' }),
);

import { implicitDifferences } from '../two-factor/implicit-differences';

export const clift2007 = implicitDifferences({ name: 'clift-2007', fill: 2 });

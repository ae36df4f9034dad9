import { implicitDifferences } from '../two-factor/implicit-differences';
import { recipe } from './recipe';

export const clift2007 = recipe('implicitDifferences', implicitDifferences, { name: 'clift-2007', fill: 2 });

import { wideStencil } from '../wide-stencil/wide-stencil';
import { recipe } from './recipe';

/**
 * The thesis's steps and solver. Its stencil, `hybrid`, interpolates, and is too far off at a strong correlation for any
 * usual tolerance, so the arms end on nodes.
 */
export const ma2015 = recipe('wideStencil', wideStencil, { name: 'ma-2015', stencil: 'lattice', fill: 1 });

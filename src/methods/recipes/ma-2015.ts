import { wideStencil } from '../wide-stencil/wide-stencil';
import { recipe } from './recipe';

export const ma2015 = recipe('wideStencil', wideStencil, {
  name: 'ma-2015',
  stencil: 'hybrid',
  directions: 'rotation',
  fill: 1,
});

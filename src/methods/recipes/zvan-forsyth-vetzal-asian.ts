import { fluxLimited } from '../asian/flux-limited';
import { recipe } from './recipe';

export const zvanForsythVetzalAsian = recipe('fluxLimited', fluxLimited, {
  name: 'zvan-forsyth-vetzal-asian',
  faces: 'van-leer',
  theta: 0.5,
});

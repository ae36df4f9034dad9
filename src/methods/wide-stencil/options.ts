import type { BuilderOptions } from '../../solver/options/builder-options';

export interface WideStencilOptions extends BuilderOptions {
  /**
   * `hybrid` (the default) has seven points wherever they are monotone under every control, and a wide stencil
   * elsewhere. `wide` and `fixed` have one kind at every inner node; `fixed` need not be monotone. `lattice`
   * is monotone and of second order: its arms end on nodes, which lie along the ratio of the spots. It takes no
   * `directions` and no `arm`.
   */
  stencil?: 'hybrid' | 'wide' | 'fixed' | 'lattice';
  /** The arms follow the eigenvectors of the diffusion (the default), or the columns of its Cholesky factor. */
  directions?: 'rotation' | 'factoring';
  /** The length of an arm at the spots over the root of the spacing, both in deviations to maturity. Default: 1. */
  arm?: number;
  /** The k of the ILU(k) that preconditions BiCGSTAB. Default: 1. */
  fill?: number;
}

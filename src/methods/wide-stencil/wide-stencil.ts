import { STENCILS } from '../../wasm/wide';
import { invalid } from '../../request/invalid';
import type { Method } from '../../request/options';
import { optional } from '../../request/shapes/fields';
import { oneOf } from '../../request/shapes/scalars';
import { basketMethodOf } from '../common/basket-method-of';
import { between, wholeNumber } from '../../request/shapes/settings';
import { commonOptions, readBuilderOptions } from '../../solver/options/builder-options';
import type { WideStencilOptions } from './options';
import { discretiseWide } from './wide-march';

/** Monotone implicit differences in two spots, with policy iteration over their volatilities and correlation. */
export function wideStencil(options?: WideStencilOptions): Method {
  const {
    name = 'wide-stencil',
    grid,
    ...settings
  } = readBuilderOptions<WideStencilOptions>(
    'wideStencil',
    {
      ...commonOptions(2),
      stencil: optional(oneOf(STENCILS)),
      directions: optional(oneOf(['rotation', 'factoring'])),
      arm: optional(between(0.1, 10)),
      fill: optional(wholeNumber(0, 2)),
    },
    options,
  );
  const idle = (['directions', 'arm'] as const).find((field) => settings[field] !== undefined);
  if (idle && settings.stencil === 'lattice')
    throw invalid(
      `wideStencil.${idle}`,
      'does not apply to the stencil "lattice". Give the stencil "hybrid" or "wide".',
    );
  return basketMethodOf(name, (problem, goal) => discretiseWide(name, problem, goal, settings), grid);
}

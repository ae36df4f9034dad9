import { linearProlongations } from '../../numerics/complementarity/linear-prolongations';
import { Axis, Samples } from '../../numerics/samples';
import type { Method } from '../../request/options';
import { optional } from '../../request/shapes/fields';
import { oneOf } from '../../request/shapes/scalars';
import { commonOptions, readBuilderOptions } from '../scheme/options';
import type { Layout } from '../stepping/layout';
import type { Space } from '../stepping/space';
import { steppingMethod, type SteppingOptions, steppingOptions } from '../stepping/stepping-method';
import { fourierJumps, trapezoidJumps } from './jump-terms';
import { fillDifferences } from './stencil';

export interface FiniteDifferencesOptions extends SteppingOptions {
  /** What the differences are taken in. Default: 'log-spot'. */
  coordinate?: 'spot' | 'log-spot';
  /** 'monotone' differences a drift upwind wherever 'central', the default, would give a negative weight. */
  drift?: 'central' | 'monotone';
  /** The jump integral: a dense matrix by the trapezoid rule (the default), or for one factor an FFT on an even grid. */
  jumps?: 'trapezoid' | 'fft';
}

/** Three-point differences on a sinh grid with a node at the strike, in the spot and any stochastic variance. */
export function finiteDifferences(options?: FiniteDifferencesOptions): Method {
  const builder = 'finiteDifferences';
  const valid = readBuilderOptions<FiniteDifferencesOptions>(
    builder,
    {
      ...commonOptions(1, 2),
      ...steppingOptions,
      coordinate: optional(oneOf(['spot', 'log-spot'])),
      drift: optional(oneOf(['central', 'monotone'])),
      jumps: optional(oneOf(['trapezoid', 'fft'])),
    },
    options,
  );
  const { coordinate = 'log-spot', drift = 'central' } = valid;
  const isDense = valid.jumps !== 'fft';

  function space(layout: Layout, cells: readonly number[]): Space {
    const spots = layout.spots(cells[0], 'node');
    const states = layout.states(cells[1]);
    return {
      spots,
      states,
      fill: (coefficients, add) => fillDifferences(spots, states, { coordinate, drift }, coefficients, add),
      jumps: (arena, law, intensity) =>
        isDense
          ? trapezoidJumps(arena, spots, states?.length ?? 1, law, intensity)
          : fourierJumps(arena, spots, law, intensity),
      bounded: 'values',
      prolongations: () =>
        linearProlongations([
          { nodes: spots, hasHeldEnds: true },
          ...(states ? [{ nodes: states, hasHeldEnds: false, delay: 3 }] : []),
        ]),
      curve: (values) => new Samples(new Axis(spots), values, 0, spots.length - 1),
    };
  }
  const name = 'finite-differences';
  return steppingMethod({ builder, name, coordinate, takesTwoFactors: isDense, hasDenseJumps: isDense, space }, valid);
}

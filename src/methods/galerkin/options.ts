import { invalid } from '../../request/invalid';
import { fields, optional } from '../../request/shapes/fields';
import { list } from '../../request/shapes/lists';
import { oneOf } from '../../request/shapes/scalars';
import { pick } from '../../request/shapes/unions';
import type { Interval } from '../../request/types';
import { between, commonOptions, flag, readBuilderOptions, spotDomain } from '../scheme/options';
import { type SteppingOptions, steppingOptions } from '../stepping/stepping-method';

export interface GalerkinOptions extends SteppingOptions {
  /** Default: BDF2, which damps the ripples that Crank-Nicolson leaves in a spline's gamma. */
  stepper?: SteppingOptions['stepper'];
  /** Default: cubic B-splines. 'quadratic' is the continuous P2 element: quadratic B-splines with double knots. */
  basis?: 'linear' | 'quadratic' | 'quadratic-spline' | 'cubic-spline';
  /** Default: the spot, but its logarithm under stochastic volatility. */
  coordinate?: 'spot' | 'log-spot';
  /**
   * Default: 'gathered' around the strike and at low variances. A list of increasing spots sets the domain too, and each
   * of its gaps takes an equal share of the cells. Knots move so that one falls on each kink of the payoff.
   */
  knots?: 'gathered' | 'uniform' | readonly number[];
  /** Whether knots repeat at the payoff's kinks, so that the spline can have them too. Default: true. */
  repeatKnots?: boolean;
  /** What the excess is measured from. Default: 'exact'. The linear basis can take the payoff's 'interpolant'. */
  payoff?: 'exact' | 'interpolant';
  /** The variances that the grid covers. Default: from zero, as far as the tolerance needs. */
  varianceDomain?: Interval;
  /** At each end the value is 'flat' in the variance (the default) or is the 'payoff'. At zero the equation holds. */
  varianceEdges?: { min?: 'flat' | 'payoff'; max?: 'flat' | 'payoff' };
}

/** The order of each basis's B-splines, and how often it has each knot. */
export const BASES = {
  linear: { order: 2, repeats: 1 },
  quadratic: { order: 3, repeats: 2 },
  'quadratic-spline': { order: 3, repeats: 1 },
  'cubic-spline': { order: 4, repeats: 1 },
};

const namedKnots = oneOf(['gathered', 'uniform'], '"gathered", "uniform" or a list of spots');
const ownKnots = list(between(0, 1e100), 'a list of two or more spots', 2);
const edge = optional(oneOf(['flat', 'payoff']));

export function readGalerkinOptions(input: unknown): GalerkinOptions {
  const options = readBuilderOptions<GalerkinOptions>(
    'galerkin',
    {
      ...commonOptions(1, 2),
      ...steppingOptions,
      basis: optional(oneOf(['linear', 'quadratic', 'quadratic-spline', 'cubic-spline'])),
      coordinate: optional(oneOf(['spot', 'log-spot'])),
      knots: optional(
        pick<NonNullable<GalerkinOptions['knots']>>((each) => (Array.isArray(each) ? ownKnots : namedKnots)),
      ),
      repeatKnots: optional(flag),
      payoff: optional(oneOf(['exact', 'interpolant'])),
      varianceDomain: optional(spotDomain),
      varianceEdges: optional(fields<NonNullable<GalerkinOptions['varianceEdges']>>({ min: edge, max: edge })),
    },
    input,
  );
  const { knots = 'gathered', varianceDomain, varianceEdges } = options;
  if (options.payoff === 'interpolant' && options.basis !== 'linear')
    throw invalid('galerkin.payoff', 'can be "interpolant" with the linear basis only.');
  if (options.width !== undefined && knots !== 'gathered')
    throw invalid('galerkin.width', 'is for gathered knots only.');
  if (varianceDomain && !(varianceDomain.min < varianceDomain.max))
    throw invalid('galerkin.varianceDomain', 'must have its min below its max.');
  if (varianceEdges?.min && !varianceDomain?.min)
    throw invalid('galerkin.varianceEdges.min', 'needs a varianceDomain that starts above zero.');
  if (typeof knots === 'string') return options;
  if (options.domain)
    throw invalid('galerkin.domain', 'cannot be given with a list of knots, whose ends are the domain.');
  if (knots.some((knot, k) => knot <= knots[k - 1])) throw invalid('galerkin.knots', 'must increase.');
  return { ...options, domain: { min: knots[0], max: knots[knots.length - 1] } };
}

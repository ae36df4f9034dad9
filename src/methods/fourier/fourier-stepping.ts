import { methodKernels } from '../../wasm/methods';
import { clamp } from '../../numerics/floats';
import type { PiecewiseFunction } from '../../numerics/piecewise-function';
import { Samples } from '../../numerics/samples';
import { payoffOf } from '../../problem/analysis';
import { type Dynamics, horizonOf, type Problem, rootOf } from '../../problem/problem';
import { plainDate, timelineOf } from '../../problem/timeline';
import { invalid } from '../../request/invalid';
import type { Method } from '../../request/options';
import { optional } from '../../request/shapes/fields';
import { oneOf } from '../../request/shapes/scalars';
import type { Interval } from '../../request/types';
import { DateRules } from '../../solver/date-rules';
import { discounted, extended, lineAbove } from '../common/far-field';
import { FOURIER_STEPPING } from '../common/calibration';
import { acceptOnly, unsupported } from '../common/features';
import { LinearSamples } from '../common/linear-samples';
import { doubled, methodOf } from '../common/method-of';
import { NodeSolution, type Slice } from '../common/node-solution';
import { between } from '../../request/shapes/settings';
import {
  type BuilderOptions,
  commonOptions,
  readBuilderOptions,
  spotDomain,
} from '../../solver/options/builder-options';
import type { LevelSize, Scheme } from '../../solver/scheme';
import { checkCovers, SpotSpan } from '../common/spot-span';
import { Clock } from '../common/time-grid';
import { stepIntegralsOf } from '../../solver/fourier/green';
import { PeriodicGrid } from './periodic-grid';

export interface FourierSteppingOptions extends BuilderOptions {
  /**
   * The Green's function projected on 'linear' (the default) or 'constant' functions, which makes a step monotone; or
   * its plain series with the 'trapezoid' or 'simpson' rule, which fails on steps that are short beside the cells.
   */
  weights?: 'linear' | 'constant' | 'trapezoid' | 'simpson';
  /** How much negative weight all steps together may have. Default: 1e-6, or less if the tolerance needs it. */
  epsilon?: number;
  /** The spots that the grid covers. Default: as many as the tolerance needs. */
  domain?: Interval;
}

const EPSILON = 1e-6;
/** Below this the sum of the weights' rounding errors would fail the test. */
const LEAST_EPSILON = 1e-10;
const [LEAST_NODES, MOST_COARSE_NODES, MOST_NODES] = [64, 4096, 2 ** 19];
/** The share of the last step by which it is shortened to find theta. */
const THETA_SHARE = 1e-4;

/**
 * Steps from date to date by convolution with the Green's function, on uniform nodes in the logarithm of the spot.
 * A fixed grid's `cells` counts those nodes. Its `steps` need be no more than 1, as a step has no error in time.
 */
export function fourierStepping(options?: FourierSteppingOptions): Method {
  const builder = 'fourierStepping';
  const valid = readBuilderOptions<FourierSteppingOptions>(
    builder,
    {
      ...commonOptions(1),
      weights: optional(oneOf(['linear', 'constant', 'trapezoid', 'simpson'])),
      epsilon: optional(between(LEAST_EPSILON, 1e-2)),
      domain: optional(spotDomain),
    },
    options,
  );
  const { name = 'fourier-stepping', weights = 'linear', domain } = valid;
  if (domain?.min === 0)
    throw invalid(`${builder}.domain.min`, 'must be above zero on a grid in the logarithm of the spot.');
  if (valid.epsilon !== undefined && (weights === 'trapezoid' || weights === 'simpson'))
    throw invalid(`${builder}.epsilon`, `cannot be given with the weights "${weights}", which are not monotone.`);

  const scheme: Scheme = (problem, goal) => {
    acceptOnly(name, problem, ['normal jumps', 'double-exponential jumps', 'curves', 'dividends', 'Bermudan exercise']);
    const dates = timelineOf(problem);
    const leastVariance = dates
      .slice(1)
      .reduce(
        (least, { time }, k) => Math.min(least, problem.dynamics.volatility.mostAccrued(dates[k].time, time)),
        Infinity,
      );
    if (!(leastVariance > 0)) throw unsupported(name, 'a time between dates that has no volatility');
    if (domain) checkCovers(domain, problem, goal);
    const span = new SpotSpan(problem, goal);
    const spots = domain ?? span.positiveSpots;
    const [strike] = payoffOf(rootOf(problem))?.knots ?? [];
    const centre = strike > spots.min && strike < spots.max ? strike : problem.spot;
    const epsilon = valid.epsilon ?? clamp(span.domain.negligible, LEAST_EPSILON, EPSILON);
    const design = { spots, centre, weights, epsilon, horizon: horizonOf(problem) };
    // The error is of second order only once a cell is shorter than a step's standard deviation.
    const resolving = 2 ** Math.ceil(Math.log2(Math.log(spots.max / spots.min) / Math.sqrt(leastVariance)));
    const clockOf = (size: LevelSize): Clock => new Clock({ type: 'uniform' }, size, problem);
    return {
      coarsest: { cells: [clamp(resolving, LEAST_NODES, MOST_COARSE_NODES)], steps: 1 },
      scaled: (size, levels) => ({ ...doubled(size, levels), steps: size.steps }),
      order: 2,
      irregularShare: FOURIER_STEPPING.irregularShare,
      errorFloor: (domain ? span.errorFloorWithin(domain) : span.domain.errorFloor) + epsilon * span.domain.size,
      work: (size) =>
        size.cells[0] > MOST_NODES ? Infinity : 30 * size.cells[0] * (2 + clockOf(size).expected(dates)),
      solve: (size, dynamics) =>
        methodKernels.use((arena) =>
          march(new PeriodicGrid(arena, design, size.cells[0], dynamics), clockOf(size), problem, dynamics),
        ),
    };
  };
  return methodOf(name, scheme, valid.grid);
}

/** Algorithm 5.4. */
function march(periodicGrid: PeriodicGrid, clock: Clock, problem: Problem, dynamics: Dynamics): NodeSolution {
  const { axis } = periodicGrid;
  const last = axis.nodes.length - 1;
  const dates = timelineOf(problem);
  let held: PiecewiseFunction;
  let slices: Slice[] = [];
  const rules = new DateRules(problem.claims, { axis, held: () => held });
  for (let k = dates.length - 1; k > 0; k--) {
    for (const { from, to, index } of clock.between(dates[k].time, dates[k - 1].time, () => 0)) {
      const [piecewise] = rules.cross(index === 0 ? dates[k] : plainDate(from), 1).before;
      const sliceAt = (time: number): Slice => ({
        time,
        values: periodicGrid.step(piecewise, stepIntegralsOf(dynamics, time, from)),
      });
      slices = (to > 0 ? [to] : [0, THETA_SHARE * from]).map(sliceAt);
      const [{ values }] = slices;
      const above = discounted(lineAbove(piecewise, axis.nodes[last]), dynamics, from, to);
      // Straight lines between nodes keep what a date does monotone.
      const samples = new (to > 0 ? LinearSamples : Samples)(axis, values, 0, last);
      held = extended(samples, { slope: 0, intercept: values[0] }, above);
    }
  }
  const [today] = rules.cross(dates[0], 1).today;
  return new NodeSolution({
    axes: [axis.nodes],
    slices,
    today,
    steps: clock.taken,
    iterations: 0,
    counts: { alpha: periodicGrid.alpha },
  });
}

// Ma (2015), chapters 2 to 4: European payoffs on two assets, by fully implicit steps.
import { methodKernels } from '../../wasm/methods';
import { Vector } from '../../wasm/vector';
import type { Control } from '../../wasm/wide';
import { clamp } from '../../numerics/floats';
import { perimeterControls, WideStepper } from '../../numerics/two-factor/wide-stepper';
import { payoffOf } from '../../problem/analysis';
import { type BasketProblem, sizeOf } from '../../problem/basket';
import { jumpsAt } from '../../problem/piecewise-linear';
import { horizonOf } from '../../problem/problem';
import type { BasketGoal } from '../../solver/method';
import type { BasketDiscretisation } from '../common/basket-method-of';
import { nodeReader } from '../common/basket-nodes';
import { acceptOnlyOfBasket, unsupported } from '../common/features';
import { rollBack } from '../common/roll-back';
import { basketEventDatesOf, Clock, type Step, withPillars } from '../common/time-grid';
import { withSlowerCells } from '../two-factor/implicit-parts';
import type { WideStencilOptions } from './options';
import { ratioPlan } from './ratio-plan';
import { spotPlan } from './spot-plan';
import { asymptoteOf, type Bounds, boundsOf } from './wide-problem';

const MOST_NODES = 6e5;
/** What stopped iterations may cost, in tolerances of the solution's size. */
const STOPPING_ERROR = 20;
const UNIFORM = { type: 'uniform' } as const;

const controlsOf = ({ volatilities, correlation }: Bounds, intervals: number): Control[] =>
  perimeterControls(
    volatilities.map(({ min, max }) => (min === max ? 0 : intervals)),
    [...new Set([correlation.min, correlation.max])],
  );

export function discretiseWide(
  name: string,
  problem: BasketProblem,
  goal: BasketGoal,
  options: WideStencilOptions,
): BasketDiscretisation {
  acceptOnlyOfBasket(name, problem, ['uncertain volatility', 'curves', 'payoffs other than calls and puts']);
  const payoff = payoffOf(problem.claims[0]);
  if (payoff?.knots.some((_, k) => jumpsAt(payoff, k))) throw unsupported(name, 'payoffs that jump');

  const { stencil, fill = 1 } = options;
  const size = sizeOf(problem);
  const plan = stencil === 'lattice' ? ratioPlan(problem, goal) : spotPlan(problem, goal, options);
  const iteration = {
    tolerance: clamp((1e-3 * goal.tolerance) / size, 1e-11, 1e-6),
    floor: plan.smallShare * size,
    fill,
  };
  const bounds = boundsOf(problem.dynamics);
  const limits = bounds.volatilities.flatMap(({ min, max }) => [min, max]);
  const movesWithTime = limits.some(
    ({ kind, changes }) => kind === 'local' && (changes.length > 1 || stencil === 'lattice'),
  );
  const dates = withPillars(
    basketEventDatesOf(problem),
    limits.flatMap(({ changes }) => changes),
  );
  return {
    coarsest: plan.coarsest,
    // The seven-point stencil is of second order, and serves most of the nodes that matter. So is the lattice.
    scaled: stencil === 'wide' ? undefined : withSlowerCells,
    order: 1,
    irregularShare: plan.irregularShare,
    errorFloor: plan.errorFloor + STOPPING_ERROR * iteration.tolerance * size,
    work(grid) {
      const nodes = grid.cells[0] * grid.cells[1];
      if (nodes > MOST_NODES) return Infinity;
      const cost = plan.cost(controlsOf(bounds, plan.intervals(grid.cells)).length);
      return cost * nodes * new Clock(UNIFORM, grid, problem).expected(dates);
    },
    solve: (grid, dynamics) =>
      methodKernels.use((arena) => {
        const mesh = plan.mesh(grid.cells);
        const controls = controlsOf(boundsOf(dynamics), plan.intervals(grid.cells));
        const stepper = new WideStepper(arena, { ...mesh.design, controls, sense: bounds.sense }, iteration);
        const values = new Vector(arena, stepper.rows.size);
        mesh.start(values.view(), asymptoteOf(problem, dynamics, horizonOf(problem)));

        const advance = ({ from, to, length, index }: Step, u: Vector, before: Vector): undefined => {
          if (index === 0 || movesWithTime) stepper.rows.setTerms(mesh.terms(dynamics, (from + to) / 2));
          mesh.hold(u.view(), asymptoteOf(problem, dynamics, to), to);
          stepper.step(u, before, length);
        };
        const clock = new Clock(UNIFORM, grid, problem);
        const { slices, steps } = rollBack(arena, dates, clock, { u: values, enter: () => ({ advance }) });
        const reader = nodeReader(problem, { ...mesh.nodes, slices: [slices] });
        const counts = { nodes: stepper.rows.size, controls: controls.length, ...stepper.counts };
        return { ...reader, axes: mesh.nodes.axes, steps, iterations: stepper.iterations, counts };
      }),
  };
}

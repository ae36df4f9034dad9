// Clift (2007), chapter 2: calls and puts on the least or the greatest of two assets.
import { FIXED, FREE, ImplicitRows, NodeField } from '../../kernels/implicit';
import { methodKernels } from '../../kernels/methods';
import { Vector } from '../../kernels/vector';
import { JumpCorrelation } from '../../numerics/two-factor/correlation';
import { ThetaStepper } from '../../numerics/two-factor/theta-stepper';
import { payoffOf } from '../../problem/analysis';
import { aggregateOf, type BasketDynamics, type BasketProblem, sizeOf } from '../../problem/basket';
import { type PiecewiseLinear, valueAt } from '../../problem/piecewise-linear';
import { horizonOf } from '../../problem/problem';
import { runsFrom } from '../../problem/timeline';
import type { BasketGoal } from '../basket/refinement';
import { negligibleShare } from '../grid/domain';
import type { BasketDiscretisation } from '../scheme/basket-method-of';
import { nodeReader } from '../scheme/basket-nodes';
import { acceptOnlyOfBasket, unsupported } from '../scheme/features';
import type { Slice } from '../scheme/node-solution';
import type { GridSize } from '../scheme/scheme';
import { basketStopsOf, Clock } from '../scheme/time-grid';
import type { ImplicitDifferenceOptions } from './implicit-differences';
import { iterationFor, negativeWeights, stepWork } from './implicit-parts';
import { PairGridPlan } from './pair-grids';
import { pairLattice } from './pair-jumps';
import { pairDesign, pairOperator } from './pair-problem';

/** The jumps' lattice is this much coarser than the finest cells, with about this many lines at most for each cell. */
const LATTICE_COARSENING = 2;
const LATTICE_LINES = 3;
/** What leaves by the four sides of the core, and the jumps that are cut. */
const LOSSES = 5;
const KEPT_STEPS = 3;

export function discretisePair(
  name: string,
  problem: BasketProblem,
  goal: BasketGoal,
  options: ImplicitDifferenceOptions,
): BasketDiscretisation {
  const { mesh: kind = 'plain', theta = 0.5, fill = 2, timeGrid: spacing = { type: 'uniform' } } = options;
  const { aggregate } = problem;
  const { jumps } = problem.dynamics;
  // The other meshes are fitted to one pair of volatilities.
  const curves = kind === 'plain' ? (['curves'] as const) : [];
  acceptOnlyOfBasket(name, problem, ['normal jumps', 'Marshall-Olkin jumps', 'American exercise', ...curves]);
  if (aggregate !== 'min' && aggregate !== 'max') throw unsupported(name, 'an underlying other than "min" or "max"');
  const [claim] = problem.claims;
  const payoff = payoffOf(claim) as PiecewiseLinear;

  const size = sizeOf(problem);
  const meanJumps = (jumps?.intensity ?? 0) * horizonOf(problem);
  const chance = negligibleShare(goal.tolerance, size);
  const jumpChance = chance / Math.max(meanJumps, 1);
  const { level, width, core, box } = pairDesign(problem, goal, chance, jumpChance);
  const { iteration, stoppingError } = iterationFor(goal.tolerance, size, size / 100, kind, fill);
  const intensityAt = (x: number, y: number): number =>
    jumps && x >= core.left && x <= core.right && y >= core.bottom && y <= core.top ? jumps.intensity : 0;
  const planOf = ({ cells }: GridSize, dynamics: BasketDynamics) => {
    const plan = new PairGridPlan(kind, box, width, cells, dynamics);
    const longest = Math.max(box.right - box.left, box.top - box.bottom);
    const [h, k] = cells.map((count, axis) =>
      Math.max(LATTICE_COARSENING * plan.spacing[axis], longest / (LATTICE_LINES * count)),
    );
    return { plan, law: jumps && pairLattice(jumps.law, jumpChance, [h, k]) };
  };
  const stops = basketStopsOf(problem);
  return {
    coarsest: { cells: [32, 32], steps: Math.max(12, Math.ceil(2 * meanJumps)) },
    order: kind === 'plain' && theta === 0.5 ? 2 : 1,
    unseenError: LOSSES * chance * size + stoppingError,
    work(grid) {
      const { plan, law } = planOf(grid, problem.dynamics);
      return stepWork(plan.nodes, law, box) * new Clock(spacing, grid, problem).expected(stops);
    },
    solve: (grid, dynamics) =>
      methodKernels.use((arena) => {
        const { plan, law } = planOf(grid, dynamics);
        const built = plan.build();
        const { x, y } = built.mesh;
        const reward = x.map((_, node) =>
          valueAt(payoff, level * aggregateOf(aggregate, [Math.exp(x[node]), Math.exp(y[node])])),
        );
        const field = new NodeField(arena, new Vector(arena, x.length));
        const { values } = field;
        const change = new Vector(arena, x.length);
        const lagged = law && new JumpCorrelation(arena, built.mesh, box, law, intensityAt);
        values.view().set(reward);
        // The upper edges keep the payoff. The lower ones have the equation along them.
        field.setRoles(x.map((_, node) => (x[node] >= box.right || y[node] >= box.top ? FIXED : FREE)));

        const clock = new Clock(spacing, grid, problem);
        const counts = { nodes: x.length, negativeWeights: 0, linearIterations: 0 };
        let iterations = 0;
        let slices: Slice[] = [];
        for (let k = stops.length - 1; k > 0; k--) {
          const [late, early] = [stops[k].time, stops[k - 1].time];
          const release = arena.mark();
          const entries = built.rows(pairOperator(dynamics, (late + early) / 2, intensityAt));
          const rows = new ImplicitRows(arena, entries);
          const stepper = new ThetaStepper(arena, rows, iteration);
          const isOpen = runsFrom(claim.exercise?.schedule, early);
          field.obstacle.view().set(reward.map((value) => (isOpen && value > 0 ? value : -Infinity)));
          slices = [{ time: late, values: values.view().slice() }];
          for (const { to, length } of clock.between(late, early, () =>
            change.largestRelativeTo(values, iteration.floor),
          )) {
            change.copy(values);
            stepper.step({ rows, lagged }, field, length, theta, () => isOpen);
            change.add(-1, values);
            slices = [{ time: to, values: values.view().slice() }, ...slices.slice(0, KEPT_STEPS - 1)];
          }
          iterations += stepper.iterations;
          counts.linearIterations += stepper.linearIterations;
          counts.negativeWeights = Math.max(counts.negativeWeights, negativeWeights(entries));
          release();
        }
        const axes = built.axes.map((axis) => axis.map((log) => log + Math.log(level)));
        const onAxes = slices.map((slice) => ({ time: slice.time, values: built.onAxes(slice.values) }));
        const reader = nodeReader(problem, { axes, logarithmic: true, slices: [onAxes] });
        return { ...reader, axes, steps: clock.taken, iterations, counts };
      }),
  };
}

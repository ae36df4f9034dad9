// Clift (2007), chapters 2 and 4: calls and puts on two assets.
import { FIXED, FREE, ImplicitRows, NodeField } from '../../wasm/implicit';
import { type MethodArena, methodKernels } from '../../wasm/methods';
import { Vector } from '../../wasm/vector';
import { JumpCorrelation, type LatticeLaw } from '../../numerics/two-factor/correlation';
import { TensorMesh } from '../../numerics/two-factor/mesh';
import { ThetaStepper } from '../../numerics/two-factor/theta-stepper';
import { type BasketDynamics, type BasketProblem, type PairLaw, sizeOf } from '../../problem/basket';
import { horizonOf } from '../../problem/problem';
import { runsFrom } from '../../problem/timeline';
import type { BasketGoal } from '../../solver/method';
import { negligibleShare } from '../../solver/domain';
import type { BasketDiscretisation } from '../common/basket-method-of';
import { nodeReader } from '../common/basket-nodes';
import { acceptOnlyOfBasket } from '../common/features';
import { changeOverNew, rollBack } from '../common/roll-back';
import type { GridSize } from '../../solver/scheme';
import { basketEventDatesOf, Clock } from '../common/time-grid';
import type { ImplicitDifferenceOptions } from './implicit-options';
import { iterationFor, negativeWeights, stepWork, withSlowerCells } from './implicit-parts';
import { type PairGrid, PairGridPlan } from './pair-grids';
import { pairLattice, withTrueCovariance } from './pair-jumps';
import { PairPayoff } from './pair-payoff';
import { PolicyGrid } from './pair-policies';
import { hasStraightKinks, pairDesign, pairOperator } from './pair-problem';

/** The jumps' lattice is this much coarser than the finest cells, with about this many lines at most for each cell. */
const LATTICE_COARSENING = 2;
const LATTICE_LINES = 3;
/** The ways in which truncation loses probability: by the four sides of the core, and by the jumps that are cut off. */
const LOSSES = 5;
/** The cells along an axis for each interval into which a range of uncertain jumps is divided. */
const CELLS_PER_INTERVAL = 24;
/** The cost of a step that needs one solve, beside one that iterates for jumps or exercise. */
const ONE_SOLVE_SHARE = 0.25;

export function discretisePair(
  name: string,
  problem: BasketProblem,
  goal: BasketGoal,
  options: ImplicitDifferenceOptions,
): BasketDiscretisation {
  const { jumps, uncertainty } = problem.dynamics;
  const uncertain = uncertainty?.kind === 'jumps' ? uncertainty : undefined;
  // Only a monotone scheme is sure to find the right solution of a nonlinear equation.
  const { mesh: kind = uncertain ? 'rotated' : 'plain', theta = uncertain ? 1 : 0.5 } = options;
  const { fill = 2, timeGrid: spacing = { type: 'uniform' }, policyPoints } = options;
  // The other meshes are fitted to one pair of volatilities.
  const curves = kind === 'plain' ? (['curves'] as const) : [];
  acceptOnlyOfBasket(name, problem, [
    'normal jumps',
    'Marshall-Olkin jumps',
    'uncertain jumps',
    'American exercise',
    ...curves,
  ]);
  const [claim] = problem.claims;

  const size = sizeOf(problem);
  const meanJumps = (jumps?.intensity ?? 0) * horizonOf(problem);
  const chance = negligibleShare(goal.tolerance, size);
  const jumpChance = chance / Math.max(meanJumps, 1);
  const { origin, width, core, box } = pairDesign(problem, goal, chance, jumpChance);
  const { iteration, stoppingError } = iterationFor(goal.tolerance, size, size / 100, kind, fill);
  const inCore = (x: number, y: number): boolean =>
    x >= core.left && x <= core.right && y >= core.bottom && y <= core.top;
  const intensityAt = (x: number, y: number): number => (jumps && inCore(x, y) ? jumps.intensity : 0);
  const least = uncertain ? 48 : 32;
  const coarsest = { cells: [least, least], steps: Math.max(12, Math.ceil(2 * meanJumps)) };
  const cellsPerInterval = policyPoints
    ? Math.max(...(options.grid ?? coarsest).cells) / (policyPoints - 1)
    : CELLS_PER_INTERVAL;
  const planOf = ({ cells }: GridSize, dynamics: BasketDynamics) => {
    const plan = new PairGridPlan(kind, box, width, cells, dynamics);
    const longest = Math.max(box.right - box.left, box.top - box.bottom);
    const [h, k] = cells.map((count, axis) =>
      Math.max(LATTICE_COARSENING * plan.spacing[axis], longest / (LATTICE_LINES * count)),
    );
    const intervals = Math.max(Math.round(Math.max(...cells) / cellsPerInterval), 1);
    const policies = uncertain && new PolicyGrid(uncertain, intervals + 1);
    return { plan, policies, law: jumps && pairLattice(jumps.law, jumpChance, [h, k]) };
  };
  // The thesis's bilinear jump term adds variance, and makes most of the error. The payoffs that it does not treat do
  // without that, where the mesh is not monotone anyway.
  const jumpTerm = (arena: MethodArena, { mesh }: PairGrid, lattice: LatticeLaw, law: PairLaw): JumpCorrelation =>
    kind === 'plain' && mesh instanceof TensorMesh && !hasStraightKinks(problem)
      ? new JumpCorrelation(arena, mesh.byParabolas(), box, withTrueCovariance(lattice, law), intensityAt, 2)
      : new JumpCorrelation(arena, mesh, box, lattice, intensityAt);
  const share = jumps || claim.exercise ? 1 : ONE_SOLVE_SHARE;
  const dates = basketEventDatesOf(problem);
  return {
    coarsest,
    scaled: uncertain && theta > 0.5 ? withSlowerCells : undefined,
    order: kind === 'plain' && theta === 0.5 ? 2 : 1,
    errorFloor: LOSSES * chance * size + stoppingError,
    work(grid) {
      const { plan, law, policies } = planOf(grid, problem.dynamics);
      return share * stepWork(plan.nodes, law, box, policies) * new Clock(spacing, grid, problem).expected(dates);
    },
    solve: (grid, dynamics) =>
      methodKernels.use((arena) => {
        const { plan, law, policies } = planOf(grid, dynamics);
        const built = plan.build();
        const { x } = built.mesh;
        const payoff = new PairPayoff(problem, built, origin);
        const field = new NodeField(arena, new Vector(arena, x.length));
        const { values } = field;
        const controlled =
          law && policies?.equations(arena, { grid: built, box, frame: law.frame, jumpChance, inCore });
        const lagged = jumps && law && !controlled ? jumpTerm(arena, built, law, jumps.law) : undefined;
        values.view().set(payoff.atMaturity());
        field.setRoles(x.map((_, node) => (built.isHeld(node) ? FIXED : FREE)));

        const clock = new Clock(spacing, grid, problem);
        const counts = {
          nodes: x.length,
          negativeWeights: 0,
          linearIterations: 0,
          ...(policies && { policies: policies.size }),
        };
        let iterations = 0;
        const { slices, steps } = rollBack(arena, dates, clock, {
          u: values,
          change: changeOverNew(iteration.floor),
          enter(late, early) {
            const release = arena.mark();
            const operator = pairOperator(dynamics, (late.time + early.time) / 2, controlled ? () => 0 : intensityAt);
            const equation = controlled?.(operator) ?? { rows: new ImplicitRows(arena, built.rows(operator)), lagged };
            const stepper = new ThetaStepper(arena, equation.rows, iteration);
            const isOpen = runsFrom(claim.exercise?.schedule, early.time);
            field.obstacle.view().set(payoff.reward.map((value) => (isOpen && value > 0 ? value : -Infinity)));
            return {
              advance({ length, to }) {
                stepper.step(equation, field, length, theta, () => {
                  payoff.holdEdges(values.view(), dynamics, to, isOpen);
                  return isOpen;
                });
              },
              leave() {
                iterations += stepper.iterations;
                counts.linearIterations += stepper.linearIterations;
                const { pattern, values: entries } = equation.rows.linear;
                const negative = negativeWeights({ ...pattern, values: entries.view() });
                counts.negativeWeights = Math.max(counts.negativeWeights, negative);
                release();
              },
            };
          },
        });
        const axes = built.axes.map((axis, i) => axis.map((log) => log + origin[i]));
        const onAxes = slices.map((slice) => ({ time: slice.time, values: built.onAxes(slice.values) }));
        const reader = nodeReader(problem, { axes, logarithmic: true, slices: [onAxes] });
        return { ...reader, axes, steps, iterations, counts };
      }),
  };
}

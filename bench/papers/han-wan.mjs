// The paper prints counts alone, and gives no domains for its examples in time. Ours are means over the first steps.
import { solveHjb } from 'freebound/control';
import { formatError } from '../support/format.mjs';
import { residualOfChain } from './han-wan/chain-cycles.mjs';
import {
  borrowingFee,
  chain,
  doubleObstacle,
  pension,
  pursuit,
  scaledPension,
  twoOperators,
} from './han-wan/examples.mjs';

export const title = 'Han and Wan (2013), multigrid for HJB equations and games';

const JACOBI = { type: 'multigrid', order: 'jacobi' };
const GAUSS_SEIDEL = { type: 'multigrid' };
const RELAXATION = { type: 'relaxation', order: 'jacobi' };
const POLICIES = { type: 'policy-iteration' };
const [RESIDUAL, STEPS, STEP] = [1e-6, 4, 0.01];
/** What four Jacobi sweeps, damped by 2/3, leave of the roughest errors on a plane. */
const PLANE_RATE = (2 / 3) ** 4;

/** From zero, or by implicit steps from the horizon. A solver's tolerance is on the largest residual. */
function solved(problem, cells, solver) {
  const grid = { cells: problem.y ? [cells, cells] : [cells], ...(problem.horizon && { steps: STEPS }) };
  const start = problem.horizon ? { stepper: 'implicit' } : { start: 0 };
  return solveHjb(problem, { grid, solver: { tolerance: RESIDUAL, ...solver }, maxWork: 1e11, ...start });
}

const perSolve = (solutions, name) =>
  solutions.map(({ diagnostics: { counts, steps } }) => (counts[name] ?? 0) / (steps || 1));

const on = (problem, sizes, solver) => sizes.map((cells) => solved(problem, cells, solver));

/** Until the Euclidean norm of the residual is surely within the paper's tolerance. */
const onEuclidean = (problem, sizes, solver) =>
  sizes.map((cells) => solved(problem, cells, { ...solver, tolerance: RESIDUAL / Math.sqrt(cells) }));

/** Takes columns by their headings. */
function tabulate(report, caption, columns) {
  const lists = Object.values(columns);
  report.table(
    caption,
    Object.keys(columns),
    lists[0].map((_, k) => lists.map((list) => list[k])),
  );
}

/** Where cycles stall, the solver drops its coarsest grid, and in the end it is policy iteration. */
const keepsGrids = (solutions) => perSolve(solutions, 'droppedLevels').every((dropped) => dropped === 0);

/** Cycles count only if no grid was dropped. */
const cyclesOf = (solutions) =>
  perSolve(solutions, 'cycles').map((count, k) => (keepsGrids([solutions[k]]) ? count : NaN));

/** By (3.8), what a sweep takes off the error is in proportion to the square of h. */
function growFourfold(report, sweeps) {
  const growths = sweeps.slice(1).map((count, k) => count / sweeps[k]);
  report.relative('Growth of our sweeps as h halves', growths, 4, 0.05);
}

function exampleOne(report) {
  const lengths = [128, 256, 512, 1024];
  const by = (solver) => lengths.map((length) => solved(chain(length), length, solver));
  const [ordered, jacobi, policies] = [by(GAUSS_SEIDEL), by(JACOBI), perSolve(by(POLICIES), 'policies')];
  const cycles = cyclesOf(ordered);
  const separate = lengths.map((length) => residualOfChain(length, 30));
  tabulate(report, 'Example 1, a chain. The paper has 2 or 3 cycles', {
    M: lengths,
    policies,
    'Gauss-Seidel cycles': cycles,
    'grids that Jacobi drops': perSolve(jacobi, 'droppedLevels'),
  });
  report.holds(
    'Policy iteration takes M - 1 solves',
    policies.every((count, k) => count === lengths[k] - 1),
  );
  report.differs(
    'The chain has no discount, so a coarse problem gains without bound by going back and forth. The solver drops every ' +
      'coarse grid and ends as policy iteration. The paper does not describe its coarse chains.',
    () =>
      report.holds(
        'Example 1: Jacobi takes at most 3 cycles',
        Math.max(...cyclesOf(jacobi)) <= 3,
        'its cycles diverge',
      ),
  );
  report.holds(
    "A separate code of the paper's cycle has not converged after 30",
    separate.every((left) => left > RESIDUAL),
    `residuals of ${separate.map(formatError).join(', ')}`,
  );
  report.holds(
    'Gauss-Seidel, whose backward sweeps run along the chain, takes at most 3 cycles on all its grids',
    Math.max(...cycles) <= 3,
    cycles.join(', '),
  );
  report.near(
    'V(64)',
    [...ordered, ...jacobi].map((solution) => solution.value({ x: 64 })),
    130,
    1e-3,
  );
}

function exampleTwo(report) {
  const [cells, published, corrected] = [
    [8, 16, 32, 64],
    [5, 6, 7, 7],
    [7, 9, 11, 13],
  ];
  const [jacobi, ordered] = [on(twoOperators, cells, JACOBI), on(twoOperators, cells, GAUSS_SEIDEL)];
  const [slow, quick] = [cyclesOf(jacobi), cyclesOf(ordered)];
  tabulate(report, 'Example 2, two operators on a square (Table 5.1)', {
    cells,
    'Jacobi cycles': slow,
    corrected,
    'Gauss-Seidel cycles': quick,
    paper: published,
  });
  report.differs(
    `Four damped Jacobi sweeps on a plane leave ${PLANE_RATE.toFixed(1)} of the error, so the printed rate of 0.05 is not ` +
      'that of the stated smoother. It is that of Gauss-Seidel.',
    () => report.count('Example 2: Jacobi cycles', slow, published),
  );
  report.count('Jacobi cycles, beside an independent code', slow, corrected);
  report.count('Gauss-Seidel cycles, beside the paper', quick, published);
  report.near('u(0.5, 0.5)', jacobi.at(-1).value({ x: 0.5, y: 0.5 }), 1 / 16, 1e-5);
}

function exampleThree(report, full) {
  const [problem, cells] = [pension(STEPS * STEP, 5.12), [256, 512, 1024, 2048]];
  const published = {
    sweeps: [90, 330, 1320, 4000],
    cycles: [4, 5, 6, 8],
    policies: [2, 2, 3, 3],
    linear: [3, 4, 8, 11],
  };
  const [largest, euclidean] = [on, onEuclidean].map((run) => {
    const nested = run(problem, cells, { ...POLICIES, linear: 'multigrid' });
    return {
      sweeps: perSolve(run(problem, cells.slice(0, full ? 4 : 3), RELAXATION), 'sweeps'),
      cycles: cyclesOf(run(problem, cells, JACOBI)),
      policies: perSolve(nested, 'policies'),
      linear: perSolve(nested, 'cycles'),
    };
  });
  const names = { sweeps: 'Sweeps', cycles: 'Cycles', policies: 'Policies', linear: 'Linear cycles' };
  report.table(
    "Example 3, a pension (Tables 5.3 and 5.4): to the largest residual, to its Euclidean norm, and the paper's",
    ['h', ...Object.values(names).flatMap((name) => [name.toLowerCase(), 'Euclidean', 'paper'])],
    cells.map((count, k) => [
      5.12 / count,
      ...Object.keys(names).flatMap((key) => [largest, euclidean, published].map((counts) => counts[key][k])),
    ]),
  );
  const compare = (counts, norm) =>
    Object.entries(names).forEach(([key, name]) =>
      report.count(
        `Example 3: ${name.toLowerCase()} to ${norm}`,
        counts[key],
        published[key].slice(0, counts[key].length),
      ),
    );
  report.differs(
    'Our tolerance is on the largest residual. The paper names no norm, and its counts are those of a stricter one, such ' +
      'as the Euclidean.',
    () => compare(largest, 'the largest residual'),
  );
  compare({ ...euclidean, sweeps: euclidean.sweeps.slice(0, 3) }, 'a bound on the Euclidean norm');
  if (full)
    report.differs(
      "Sweeps grow fourfold as h halves. The paper's last count is a rough one, and three times the one before.",
      () =>
        report.count('Example 3: sweeps on the finest grid, in that norm', euclidean.sweeps[3], published.sweeps[3]),
    );
  growFourfold(report, euclidean.sweeps);
  const whole = scaledPension(9.125, [0.2, 1.05, 34]);
  const solution = solveHjb(whole.problem, {
    differences: 'central',
    grid: { cells: [128], steps: 128 },
    solver: JACOBI,
  });
  const values = [0.25, 0.5].map((wealth) => solution.value({ x: wealth / whole.safeWealth }));
  report.near(
    'V(0.25) and V(0.5) over twenty years, beside an independent code',
    values,
    [0.33955844, 0.12227898],
    1e-3,
  );
}

function exampleFour(report) {
  const solutions = [{ ...JACOBI, smoothing: [3, 3] }, RELAXATION].map((solver) => solved(doubleObstacle, 128, solver));
  const [multigrid, relaxed] = solutions;
  console.log('\nExample 4, two obstacles on 127 nodes');
  report.count('Sweeps', relaxed.diagnostics.counts.sweeps, 9457);
  report.count('Cycles', cyclesOf([multigrid]), 14);
  report.near(
    'u(0.5) by each',
    solutions.map((solution) => solution.value({ x: 0.5 })),
    0.98124797,
    1e-7,
  );
}

function exampleFive(report, full) {
  const [problem, cells] = [borrowingFee(STEPS * STEP, 512), [512, 1024, 2048, 4096]];
  const published = { sweeps: [319, 610, 2500, 10000], cycles: [6, 7, 7, 8] };
  const multigrid = on(problem, cells, JACOBI);
  const sweeps = perSolve(on(problem, cells.slice(0, full ? 4 : 3), RELAXATION), 'sweeps');
  tabulate(report, 'Example 5, an American put with a borrowing fee (Table 5.6)', {
    h: cells.map((count) => 512 / count),
    sweeps,
    "paper's sweeps": published.sweeps,
    cycles: cyclesOf(multigrid),
    "paper's cycles": published.cycles,
  });
  report.differs(
    "Sweeps grow fourfold as h halves, by (3.8) and in the paper's other rows. Its first is twice what those imply.",
    () => report.count('Example 5: sweeps for h = 1', sweeps[0], published.sweeps[0]),
  );
  growFourfold(report, sweeps);
  report.count('Sweeps on the finer grids', sweeps.slice(1), published.sweeps.slice(1, sweeps.length));
  report.count('Cycles', cyclesOf(multigrid), published.cycles);
}

function exampleSix(report, full) {
  const cells = [16, 32, 64, 128].slice(0, full ? 4 : 3);
  const [jacobi, ordered] = [on(pursuit, cells, JACOBI), on(pursuit, cells, GAUSS_SEIDEL)];
  const constants = jacobi.map(({ constant }) => constant);
  tabulate(report, 'Example 6, a pursuit game. The paper has 3 cycles', {
    cells,
    'Jacobi cycles': cyclesOf(jacobi),
    'Gauss-Seidel cycles': cyclesOf(ordered),
    rho: constants.map((constant) => constant.toFixed(6)),
  });
  report.differs(
    'The paper holds rho at 0.194, where there is no solution, so its 3 cycles cannot have reached a residual of 1e-6. ' +
      'Here rho is an unknown, and the cycles do reach it.',
    () => report.count('Example 6: Jacobi cycles', cyclesOf(jacobi), 3),
  );
  // Where any values lie furthest above and below the solution, their rows ask for less and for more than its rho.
  const floors = constants.map((constant) => Math.abs(constant - 0.194));
  report.holds(
    'With rho at 0.194 no values have a residual within the tolerance',
    floors.every((floor) => floor > RESIDUAL),
    `at least ${floors.map(formatError).join(', ')}`,
  );
  // From zero the residual is the reward, which is 0.5 in a corner.
  const predicted = Math.log(RESIDUAL / 0.5) / Math.log(PLANE_RATE);
  report.relative("Jacobi cycles, beside the smoother's Fourier analysis", cyclesOf(jacobi), predicted, 0.25);
  report.near(
    'Rho, beside an independent code',
    constants,
    [0.194981, 0.19445, 0.194313, 0.194276].slice(0, cells.length),
    2e-6,
  );
}

export function run(report, { full }) {
  for (const example of [exampleOne, exampleTwo, exampleThree, exampleFour, exampleFive, exampleSix])
    example(report, full);
}

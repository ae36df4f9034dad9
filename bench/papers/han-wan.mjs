// The paper prints counts alone, and gives no domains for its examples in time. Ours are means over the first steps.
import { solveHjb } from 'freebound/control';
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
const FEW_CYCLES = 15;

/** From zero, or by implicit steps from the horizon. */
function solved(problem, cells, solver) {
  const grid = { cells: problem.y ? [cells, cells] : [cells], ...(problem.horizon && { steps: STEPS }) };
  const start = problem.horizon ? { stepper: 'implicit' } : { start: 0 };
  return solveHjb(problem, { grid, solver: { ...solver, tolerance: RESIDUAL }, maxWork: 1e11, ...start });
}

const perSolve = (solutions, name) =>
  solutions.map(({ diagnostics: { counts, steps } }) => (counts[name] ?? 0) / (steps || 1));

const on = (problem, sizes, solver) => sizes.map((cells) => solved(problem, cells, solver));

/** Takes columns by their headings. */
function tabulate(report, caption, columns) {
  const lists = Object.values(columns);
  report.table(
    caption,
    Object.keys(columns),
    lists[0].map((_, k) => lists.map((list) => list[k])),
  );
}

function fewCycles(report, solutions) {
  const cycles = perSolve(solutions, 'cycles');
  const keepsLevels = perSolve(solutions, 'droppedLevels').every((dropped) => dropped === 0);
  report.holds(
    `Under ${FEW_CYCLES} cycles on every grid`,
    keepsLevels && Math.max(...cycles) < FEW_CYCLES,
    cycles.join(', '),
  );
}

function exampleOne(report) {
  const lengths = [128, 256, 512, 1024];
  const by = (solver) => lengths.map((length) => solved(chain(length), length, solver));
  const [ordered, jacobi, policies] = [by(GAUSS_SEIDEL), by(JACOBI), perSolve(by(POLICIES), 'policies')];
  const cycles = perSolve(ordered, 'cycles');
  tabulate(report, 'Example 1, a chain. The paper has 2 or 3 cycles', {
    M: lengths,
    policies,
    'Gauss-Seidel cycles': cycles,
    'Jacobi cycles': perSolve(jacobi, 'cycles'),
    'grids dropped': perSolve(jacobi, 'droppedLevels'),
  });
  report.holds(
    'Policy iteration takes M - 1 solves',
    policies.every((count, k) => count === lengths[k] - 1),
  );
  report.holds('Gauss-Seidel takes at most 3 cycles', Math.max(...cycles) <= 3);
  report.near(
    'V(64)',
    [...ordered, ...jacobi].map((solution) => solution.value({ x: 64 })),
    130,
    1e-3,
  );
  report.note(
    "The paper's Jacobi smoother does not give its count: every coarse problem runs away, and policy iteration takes over.",
  );
  report.note('Gauss-Seidel owes its count to the backward sweeps, which run along the chain.');
}

function exampleTwo(report) {
  const [cells, published, corrected] = [
    [8, 16, 32, 64],
    [5, 6, 7, 7],
    [7, 9, 11, 13],
  ];
  const [jacobi, ordered] = [on(twoOperators, cells, JACOBI), on(twoOperators, cells, GAUSS_SEIDEL)];
  const [slow, quick] = [perSolve(jacobi, 'cycles'), perSolve(ordered, 'cycles')];
  tabulate(report, 'Example 2, two operators on a square (Table 5.1)', {
    cells,
    'Jacobi cycles': slow,
    corrected,
    'Gauss-Seidel cycles': quick,
    paper: published,
  });
  report.note(
    'Four damped Jacobi sweeps on a plane cut the error to about 0.2, so the printed rate of 0.05 cannot be theirs.',
  );
  report.count('Jacobi cycles, beside an independent code', slow, corrected);
  report.count('Gauss-Seidel cycles, beside the paper', quick, published);
  report.near('u(0.5, 0.5)', jacobi.at(-1).value({ x: 0.5, y: 0.5 }), 1 / 16, 1e-5);
}

function exampleThree(report, full) {
  const [problem, cells] = [pension(STEPS * STEP, 5.12), [256, 512, 1024, 2048]];
  const published = [90, 330, 1320, 4000];
  const multigrid = on(problem, cells, JACOBI);
  const sweeps = perSolve(on(problem, cells.slice(0, full ? 4 : 3), RELAXATION), 'sweeps');
  const nested = on(problem, cells, { ...POLICIES, linear: 'multigrid' });
  tabulate(report, 'Example 3, a pension (Tables 5.3 and 5.4)', {
    h: cells.map((count) => 5.12 / count),
    sweeps,
    "paper's sweeps": published,
    cycles: perSolve(multigrid, 'cycles'),
    "paper's cycles": [4, 5, 6, 8],
    policies: perSolve(nested, 'policies'),
    "paper's policies": [2, 2, 3, 3],
    'linear cycles': perSolve(nested, 'cycles'),
    "paper's linear": [3, 4, 8, 11],
  });
  report.count('Sweeps', sweeps, published.slice(0, sweeps.length));
  fewCycles(report, multigrid);
  report.note(
    "Our cycles and policies are fewer than the paper's, mostly by half or more. It does not say which step it counts.",
  );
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
  report.count('Cycles', multigrid.diagnostics.counts.cycles, 14);
  fewCycles(report, [multigrid]);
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
    cycles: perSolve(multigrid, 'cycles'),
    "paper's cycles": published.cycles,
  });
  report.note(
    "Sweeps grow fourfold as h halves. The paper's 319 is twice what its other rows imply, and is not compared.",
  );
  report.count('Sweeps', sweeps.slice(1), published.sweeps.slice(1, sweeps.length));
  report.count('Cycles', perSolve(multigrid, 'cycles'), published.cycles);
  fewCycles(report, multigrid);
}

function exampleSix(report, full) {
  const cells = [16, 32, 64, 128].slice(0, full ? 4 : 3);
  const [jacobi, ordered] = [on(pursuit, cells, JACOBI), on(pursuit, cells, GAUSS_SEIDEL)];
  const constants = jacobi.map(({ constant }) => constant);
  tabulate(report, 'Example 6, a pursuit game. The paper has 3 cycles', {
    cells,
    'Jacobi cycles': perSolve(jacobi, 'cycles'),
    'Gauss-Seidel cycles': perSolve(ordered, 'cycles'),
    rho: constants.map((constant) => constant.toFixed(6)),
  });
  report.note(
    'The paper holds rho at 0.194, where there is no solution. Here it is an unknown, so its count is not compared.',
  );
  fewCycles(report, jacobi);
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

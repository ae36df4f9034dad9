// Section 7.5: how fast the nonsmooth Newton multigrid converges, with the thesis's three plain sweeps and its tolerance.
import { solveObstacle } from 'freebound/obstacle';
import { poisson, radial } from './problems.mjs';
import { range } from './slopes.mjs';

const SOLVER = { sweeps: 3, solverTolerance: 1e-8 };
/** Table 7.5.2, by degree from 1, on 2 to 5 levels. */
const RATES = [
  [0.0209, 0.0699, 0.0921, 0.1204],
  [0.0735, 0.0882, 0.1084, 0.3168],
  [0.0876, 0.1251, 0.3333, 0.5611],
  [0.0689, 0.2132, 0.4838, 0.7036],
];
/** If the coarsest level is one element. */
const CELLS = [2, 4, 8, 16];
const SLOWEST_RATE = 0.2;
const PARTITIONS = 8;

/** Rates near zero are best compared by the iterations that they need. */
const iterationsAt = (rate) => Math.log(SOLVER.solverTolerance) / Math.log(rate);

function fromZero(report) {
  const on = (cells, degree) =>
    solveObstacle({ ...poisson, lower: -0.5 }, { ...SOLVER, cells, degree, refinement: 'none' }).diagnostics;
  const runs = RATES.map((_, k) => CELLS.map((cells) => on(cells, k + 1)));
  report.table(
    'Table 7.5.2: the rate from zero on even meshes',
    ['degree', ...CELLS.flatMap((cells) => [`${cells} cells`, 'thesis'])],
    runs.map((row, k) => [k + 1, ...row.flatMap(({ rate }, n) => [rate.toFixed(3), RATES[k][n].toFixed(3)])]),
  );
  const compare = (what, row, k) =>
    report.count(
      what,
      row.map(({ iterations }) => iterations),
      RATES[k].map(iterationsAt),
    );
  report.differs(
    'The thesis counts levels and does not give its coarsest mesh. On 2 by 2 bilinear elements the first iteration all but solves the problem.',
    () => compare('Table 7.5.2: iterations of degree 1', runs[0], 0),
  );
  compare('Iterations of degree 1, on twice the cells', [...runs[0].slice(1), on(2 * CELLS.at(-1), 1)], 0);
  for (let k = 1; k < runs.length; k++) compare(`Iterations of degree ${k + 1}`, runs[k], k);
}

function nested(report, penalty, maxUnknowns) {
  const check = (claim, options) => {
    const rates = [];
    const onMesh = ({ diagnostics }) => rates.push(diagnostics.rate);
    solveObstacle(radial.problem, { ...SOLVER, penalty, tolerance: 1e-8, maxUnknowns, ...options, onMesh });
    report.holds(claim, Math.max(...rates) < SLOWEST_RATE, range(rates));
  };
  console.log('\nSection 7.5.2: the radial problem, hp-adaptive, each solve from the mesh before');
  check(`The rate is under ${SLOWEST_RATE} on every mesh`);
  report.differs(
    'Beside a cut the l1 smoother adds the penalty to the diagonal once more, and so takes short steps. The thesis gives ' +
      'neither its cuts nor its sweeps for this figure, and more sweeps make up for them.',
    () => check(`The rate is under ${SLOWEST_RATE} in ${PARTITIONS} partitions`, { partitions: PARTITIONS }),
  );
  check('It is with 12 sweeps', { partitions: PARTITIONS, sweeps: 12 });
}

export function solverRates(report, penalty, maxUnknowns) {
  fromZero(report);
  nested(report, penalty, maxUnknowns);
}

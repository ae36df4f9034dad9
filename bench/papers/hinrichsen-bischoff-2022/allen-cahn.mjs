// Section 7.3: one implicit step of the Allen-Cahn equation, a few steps into an evolution. The thesis gives no epsilon,
// step or state, so only slopes can be compared. Here the front is a quarter circle, whose truth is a problem on a line.
import { allenCahn } from 'freebound/obstacle';
import { formatError } from '../../support/format.mjs';
import { errorOf } from './problems.mjs';
import { roundFront } from './round-front.mjs';
import { range, SLOPE_SLACK, slopeOf } from './slopes.mjs';

const SIDE = { min: 0, max: 1 };
const EPSILON = 0.1;
const QUICK_UNKNOWNS = 10_000;
/** The slopes of the error and of the estimator. */
const TABLES = [
  { name: 'Table 7.3.1, obstacle potential', theta: 0, slopes: [-1.6246, -1.7101] },
  { name: 'Table 7.3.2, logarithmic potential', theta: 0.1, slopes: [-1.4026, -1.3729], isSteeper: true },
];

/** Ever finer meshes for the fourth step. */
function meshesOf(epsilon, theta, most) {
  const equation = { epsilon, timeStep: epsilon ** 2 / 5 };
  const [before, after] = roundFront({ ...equation, radius: 0.5, theta, steps: 4 }).slice(-2);
  const potential = theta ? { type: 'logarithmic', theta } : { type: 'obstacle' };
  const problem = { ...equation, domain: { x: SIDE, y: SIDE }, initial: before.value, steps: 1, potential };
  const meshes = [];
  for (let maxUnknowns = 625; maxUnknowns <= most; maxUnknowns *= 2) {
    const state = allenCahn(problem, { tolerance: 1e-8, maxUnknowns });
    meshes.push({ ...state.diagnostics, ...errorOf(state, after) });
  }
  return meshes;
}

function oneStep(report, { name, theta, slopes, isSteeper }, most) {
  const meshes = meshesOf(EPSILON, theta, most);
  report.table(
    `${name}: one step of the Allen-Cahn equation, hp-adaptive`,
    ['unknowns', 'error (7.1)', 'estimator (5.32)'],
    meshes.map(({ unknowns, full, correction }) => [unknowns, formatError(full), formatError(correction)]),
  );
  const ours = [slopeOf(meshes), slopeOf(meshes, 'correction')];
  const compare = () => report.near(`${name}: the slopes of the error and the estimator`, ours, slopes, SLOPE_SLACK);
  if (isSteeper) {
    report.differs(
      'A thinner front has a flatter slope on so many unknowns, and the thesis does not give its epsilon.',
      compare,
    );
    report.holds(
      'Ours are the steeper',
      ours.every((slope, k) => slope < slopes[k]),
    );
    const thin = slopeOf(meshesOf(EPSILON / 10, theta, QUICK_UNKNOWNS));
    report.holds(
      'A tenth of our epsilon flattens the slope by more than that margin',
      thin > ours[0] + SLOPE_SLACK,
      thin.toFixed(2),
    );
  } else compare();
  const ratios = meshes.map(({ full, correction }) => correction / full);
  report.holds(
    'The estimator is within an order of magnitude of the error',
    ratios.every((ratio) => Math.abs(Math.log10(ratio)) < 1),
    range(ratios),
  );
}

export function phaseFields(report, full) {
  for (const table of TABLES) oneStep(report, table, full ? 4 * QUICK_UNKNOWNS : QUICK_UNKNOWNS);
}

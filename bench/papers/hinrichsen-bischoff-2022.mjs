import { solveObstacle } from 'freebound/obstacle';
import { formatError } from '../support/format.mjs';
import { phaseFields } from './hinrichsen-bischoff-2022/allen-cahn.mjs';
import { errorOf, lShape, radial } from './hinrichsen-bischoff-2022/problems.mjs';
import { range, SLOPE_SLACK, slopeOf } from './hinrichsen-bischoff-2022/slopes.mjs';
import { solverRates } from './hinrichsen-bischoff-2022/solver-rates.mjs';

export const title = 'hp-adaptive discontinuous Galerkin and nonsmooth Newton multigrid for obstacle problems';

/** Of section 7.1. */
const PENALTY = 1.6;
const CELLS = [8, 16, 32];
/** By degree from 1. The thesis gives only slopes; these are from a separate implementation of its scheme. */
const UNIFORM_ERRORS = [
  [1.57, 0.664, 0.242],
  [6.73e-2, 1.9e-2, 7.26e-3],
  [2.73e-2, 9.32e-3, 3.21e-3],
];
/** `slopes` are from Tables 7.1.1 to 7.1.3 and 7.2.1, starting at degree 2. */
const PROBLEMS = [
  { name: 'Radial', exact: radial, slopes: { uniform: -0.77, h: -1.2, hp: -1.49 } },
  { name: 'L-shape', exact: lShape, slopes: { uniform: -0.48, hp: -1.67 } },
];
/** The thesis has only a picture of an estimator that is very close to the error. This factor stands for that. */
const CLOSE_FACTOR = 1.5;
/** Our own estimate, with its allowances, may be from 1 to this many times the error. */
const MOST_EFFECTIVITY = 4;

/** What each mesh gave. With `exact`, also its errors. */
function history(problem, options, exact) {
  const meshes = [];
  const onMesh = (solution) =>
    meshes.push({ ...solution.diagnostics, estimate: solution.errorEstimate, ...(exact && errorOf(solution, exact)) });
  solveObstacle(problem, { penalty: PENALTY, tolerance: 1e-8, ...options, onMesh });
  return meshes;
}

function uniformErrors(report) {
  const byDegree = UNIFORM_ERRORS.map((_, k) =>
    CELLS.flatMap((cells) => history(radial.problem, { cells, degree: k + 1, refinement: 'none' }, radial)),
  );
  report.table(
    'Radial problem on even meshes: the error in norm (7.1)',
    ['degree', ...CELLS.map((cells) => `${cells} cells`), 'slope'],
    byDegree.map((meshes, k) => [
      k + 1,
      ...meshes.map(({ full }) => full.toExponential(2)),
      slopeOf(meshes).toFixed(2),
    ]),
  );
  byDegree.forEach((meshes, k) =>
    report.relative(
      `Errors of degree ${k + 1}`,
      meshes.map(({ full }) => full),
      UNIFORM_ERRORS[k],
      0.005,
    ),
  );
  report.near(
    'The free boundary caps the slope of degrees 2 and 3',
    byDegree.slice(1).map((meshes) => slopeOf(meshes)),
    -0.77,
    0.05,
  );
  report.near('The slope of degree 1, Table 7.1.1', slopeOf(byDegree[0]), -0.6377, 0.05);
}

function printMeshes(report, name, meshes) {
  const stride = Math.ceil(meshes.length / 10);
  report.table(
    `${name}, hp-adaptive: some of ${meshes.length} meshes`,
    ['unknowns', 'error (7.1)', 'estimator (5.32)', 'ratio', 'energy error', 'errorEstimate', 'ratio'],
    meshes
      .filter((_, k) => (meshes.length - 1 - k) % stride === 0)
      .map(({ unknowns, full, correction, energy, estimate }) => [
        unknowns,
        ...[formatError(full), formatError(correction), (correction / full).toFixed(2)],
        ...[formatError(energy), formatError(estimate), (estimate / energy).toFixed(2)],
      ]),
  );
}

/** A uniform mesh grows fourfold at a time, and may have twice `maxUnknowns`. */
function adaptivity(report, { name, exact, slopes }, maxUnknowns) {
  const runs = Object.fromEntries(
    ['uniform', 'h', 'hp'].map((refinement) => [
      refinement,
      history(
        exact.problem,
        { refinement, maxUnknowns: refinement === 'uniform' ? 2 * maxUnknowns : maxUnknowns },
        exact,
      ),
    ]),
  );
  report.table(
    `${name}: the error in norm (7.1) against the unknowns, from degree 2`,
    ['refinement', 'unknowns', 'last error', 'slope', 'thesis'],
    Object.entries(runs).map(([refinement, meshes]) => [
      refinement,
      meshes.at(-1).unknowns,
      formatError(meshes.at(-1).full),
      slopeOf(meshes).toFixed(2),
      slopes[refinement]?.toFixed(2),
    ]),
    1,
  );
  const [uniform, h, hp] = Object.values(runs).map((meshes) => slopeOf(meshes));
  for (const [refinement, slope] of Object.entries(slopes))
    report.near(`The slope of ${refinement} refinement`, slopeOf(runs[refinement]), slope, SLOPE_SLACK);
  report.holds('hp is steeper than h, and h than uniform', hp < h && h < uniform);

  printMeshes(report, name, runs.hp);
  const effectivities = runs.hp.map(({ correction, full }) => correction / full);
  report.holds(
    `On every mesh the thesis's estimator is within a factor of ${CLOSE_FACTOR} of the error`,
    effectivities.every((ratio) => Math.max(ratio, 1 / ratio) <= CLOSE_FACTOR),
    range(effectivities),
  );
  const ratios = runs.hp.map(({ estimate, energy }) => estimate / energy);
  report.holds(
    `Our errorEstimate is 1 to ${MOST_EFFECTIVITY} times the error`,
    ratios.every((ratio) => ratio >= 1 && ratio <= MOST_EFFECTIVITY),
    range(ratios),
  );
}

export function run(report, { full }) {
  uniformErrors(report);
  for (const problem of PROBLEMS) adaptivity(report, problem, full ? 75_000 : 20_000);
  solverRates(report, PENALTY, full ? 40_000 : 15_000);
  phaseFields(report, full);
}

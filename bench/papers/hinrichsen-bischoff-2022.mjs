import { solveObstacle } from 'freebound/obstacle';
import { formatError, threeDigits } from '../support/format.mjs';
import { errorOf, lShape, radial } from './hinrichsen-bischoff-2022/problems.mjs';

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
/** `slopes` are from Tables 7.1.1 to 7.1.3 and 7.2.1, starting at degree 2. The L-shape's partitioned rate is not published. */
const PROBLEMS = [
  { name: 'Radial', exact: radial, slopes: { uniform: -0.77, h: -1.2, hp: -1.49 }, hasPartitionedRate: true },
  { name: 'L-shape', exact: lShape, slopes: { uniform: -0.48, hp: -1.67 } },
];
const FLATTEST_HP_SLOPE = -1.4;
const SLOWEST_RATE = 0.2;
const PARTITIONS = 8;
/** The estimate may be from 1 to this many times the error. */
const MOST_EFFECTIVITY = 4;

const mean = (values) => values.reduce((sum, each) => sum + each, 0) / values.length;
const range = (values) => [Math.min(...values), Math.max(...values)].map(threeDigits).join(' to ');

/** Of the error in norm (7.1) against the unknowns, by least squares on their logarithms. */
function slopeOf(meshes) {
  const [xs, ys] = ['unknowns', 'full'].map((key) => meshes.map((mesh) => Math.log(mesh[key])));
  const centre = mean(xs);
  return mean(xs.map((x, k) => (x - centre) * ys[k])) / mean(xs.map((x) => (x - centre) ** 2));
}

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
  report.near('The free boundary caps the slope of degrees 2 and 3', byDegree.slice(1).map(slopeOf), -0.77, 0.05);
}

function printMeshes(report, name, meshes) {
  const stride = Math.ceil(meshes.length / 10);
  report.table(
    `${name}, hp-adaptive: some of ${meshes.length} meshes`,
    ['unknowns', 'error (7.1)', 'energy error', 'estimate', 'ratio', 'iterations', 'rate'],
    meshes
      .filter((_, k) => (meshes.length - 1 - k) % stride === 0)
      .map(({ unknowns, full, energy, estimate, iterations, rate }) => [
        unknowns,
        ...[full, energy, estimate].map(formatError),
        (estimate / energy).toFixed(2),
        iterations,
        rate.toFixed(3),
      ]),
  );
}

function adaptivity(report, { name, exact, slopes, hasPartitionedRate }, maxUnknowns) {
  const runs = Object.fromEntries(
    ['uniform', 'h', 'hp'].map((refinement) => [
      refinement,
      history(exact.problem, { refinement, maxUnknowns }, exact),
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
  const [uniform, h, hp] = Object.values(runs).map(slopeOf);
  report.holds(`The hp slope is ${FLATTEST_HP_SLOPE} or steeper`, hp <= FLATTEST_HP_SLOPE, hp.toFixed(2));
  report.holds('hp is steeper than h, and h than uniform', hp < h && h < uniform);
  if (slopes.h) report.order('The h-adaptive slope', h, slopes.h);

  printMeshes(report, name, runs.hp);
  const ratios = runs.hp.map(({ estimate, energy }) => estimate / energy);
  report.holds(
    `On every mesh the estimate is 1 to ${MOST_EFFECTIVITY} times the error`,
    ratios.every((ratio) => ratio >= 1 && ratio <= MOST_EFFECTIVITY),
    range(ratios),
  );
  const partitioned = history(exact.problem, { maxUnknowns, partitions: PARTITIONS });
  // The first mesh has no solution to start from.
  const [whole, parted] = [runs.hp, partitioned].map((meshes) => meshes.slice(1).map(({ rate }) => rate));
  const isFast = (rates) => Math.max(...rates) < SLOWEST_RATE;
  report.holds(
    `With nested starts the solver's rate is under ${SLOWEST_RATE} on every mesh`,
    isFast(whole),
    range(whole),
  );
  if (hasPartitionedRate) report.holds(`So it is in ${PARTITIONS} partitions`, isFast(parted), range(parted));
  else report.note(`In ${PARTITIONS} partitions it is ${range(parted)}.`);
}

export function run(report, { full }) {
  uniformErrors(report);
  for (const problem of PROBLEMS) adaptivity(report, problem, full ? 150_000 : 40_000);
  report.note("A rate is the mean over the few iterations that a mesh needs. The thesis's solves go on to 1e-8.");
}

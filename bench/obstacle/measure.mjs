// Solves the radial obstacle problem on one mesh, and prints what that took as JSON. Arguments: cells and degree.
import { solveObstacle } from 'freebound/obstacle';
import { radial } from '../papers/hinrichsen-bischoff-2022/problems.mjs';

const [cells, degree] = process.argv.slice(2).map(Number);

const peakBytes = () => 1024 * process.resourceUsage().maxRSS;

/** Unlike the clock, it leaves out other processes. */
function processorMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

solveObstacle(radial.problem, { cells: 16, degree, refinement: 'none' });

const [idleBytes, start] = [peakBytes(), processorMilliseconds()];
const marks = [];
const { diagnostics } = solveObstacle(radial.problem, {
  ...{ cells, degree, refinement: 'none', maxUnknowns: (cells * (degree + 1)) ** 2 },
  onIteration: () => marks.push(processorMilliseconds()),
});
const total = processorMilliseconds() - start;
const perIteration = (marks.at(-1) - marks[0]) / (marks.length - 1);
console.log(JSON.stringify({ ...diagnostics, total, perIteration, idleBytes, peakBytes: peakBytes() }));

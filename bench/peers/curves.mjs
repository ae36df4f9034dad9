import { writeFileSync } from 'node:fs';
import { formatDuration, formatError, formatTable } from '../support/format.mjs';
import { CASES } from './cases.mjs';
import { quantLibDifferences } from './contenders.mjs';
import { logLogPanels } from './plot.mjs';
import { INSTALL_ADVICE, findQuantLib } from './quantlib.mjs';

const PICTURE = new URL('../../docs/pictures/error-against-time.svg', import.meta.url);

export const usage = `Usage: npm run bench -- curves

Prices four cases of the peers benchmark at ever tighter tolerances, and by QuantLib on ever finer grids.
Prints error and time, and draws them in docs/pictures/error-against-time.svg.`;

export const flags = {};

/** `known` is how well the case's true price is. Each of QuantLib's grids is `grid` times one of `scales`. */
const SWEEPS = [
  {
    name: 'put',
    known: 1e-7,
    tolerances: [1e-2, 1e-3, 1e-4, 1e-5, 1e-6],
    rival: { scheme: 'Douglas', damping: 2 },
    grid: [100, 500],
    scales: [1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8],
  },
  {
    name: 'heston',
    known: 1e-6,
    tolerances: [1e-2, 1e-3, 1e-4, 1e-5],
    rival: { scheme: 'Douglas' },
    grid: [50, 200, 60],
    scales: [1 / 8, 1 / 4, 1 / 2, 1, 2],
  },
  {
    name: 'bates',
    known: 1e-5,
    tolerances: [1e-1, 1e-2, 1e-3, 1e-4],
    rival: { scheme: 'Hundsdorfer', extrapolated: false },
    grid: [50, 200, 15],
    scales: [1 / 2, 1 / Math.SQRT2, 1, Math.SQRT2, 2, 3],
  },
  {
    name: 'spread',
    known: 1e-6,
    tolerances: [1e-1, 1e-2, 1e-3, 1e-4],
    rival: { scheme: 'CraigSneyd' },
    grid: [25, 50, 50],
    scales: [1 / 4, 1 / 2, 1, 2, 4],
  },
];

function panelOf({ name, known, tolerances, rival, grid, scales }, quantLib) {
  const { title, load, ours } = CASES.find((each) => each.name === name);
  const book = load();
  const own = tolerances.map((tolerance) => ({
    ...ours.measure({ ...book, tolerance }),
    setting: `freebound to ${tolerance.toExponential()}`,
  }));
  const theirs = scales.map((scale) =>
    quantLibDifferences(rival, [grid.map((size) => Math.round(size * scale))]).measure(book, quantLib),
  );
  const row = ({ setting, error, milliseconds }) => [setting, formatError(error), formatDuration(milliseconds)];
  console.log(`\n${formatTable([[title, 'error', 'time'], ...[...own, ...theirs].map(row)])}`);
  const points = (results) => results.map(({ milliseconds, error }) => [milliseconds, Math.max(error, known)]);
  return { title, lines: { freebound: points(own), QuantLib: points(theirs) } };
}

export function run() {
  const quantLib = findQuantLib();
  if (!quantLib) {
    console.error(INSTALL_ADVICE);
    return false;
  }
  const panels = SWEEPS.map((sweep) => panelOf(sweep, quantLib));
  const labels = { x: formatDuration, y: (error) => error.toExponential(0) };
  writeFileSync(PICTURE, logLogPanels(panels, { description: 'Error against time', labels }));
  return true;
}

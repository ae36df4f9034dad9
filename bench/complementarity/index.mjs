import { cpus } from 'node:os';
import { assembleSparse, gridProlongations, solveComplementarity } from 'freebound/kernels';
import { rowsNamedByFlag } from '../support/flags.mjs';
import { formatDuration, formatError, formatTable, threeDigits } from '../support/format.mjs';
import { hestonStep, membrane, putStep } from './problems.mjs';

const NESTED = { type: 'multigrid', nested: true, truncated: true, smoothing: [4, 4] };

const SOLVERS = [
  { name: 'direct-sweep', constraint: { type: 'direct-sweep' }, needsBand: true },
  { name: 'policy-iteration', constraint: { type: 'policy-iteration' } },
  { name: 'penalty', constraint: { type: 'penalty' } },
  { name: 'gauss-seidel', constraint: { type: 'relaxation' }, isJudged: true },
  { name: 'sor', constraint: { type: 'relaxation', omega: 'optimal' } },
  { name: 'fixed-point', constraint: { type: 'fixed-point' } },
  { name: 'two-phase', constraint: { type: 'two-phase' } },
  { name: 'multigrid', constraint: { type: 'multigrid' } },
  { name: 'truncated-multigrid', constraint: { type: 'multigrid', truncated: true } },
  { name: 'nested-multigrid', constraint: NESTED, isJudged: true },
  { name: 'newton-multigrid', constraint: { type: 'newton-multigrid' }, needsSymmetry: true },
  { name: 'unnested-newton', constraint: { type: 'newton-multigrid', nested: false }, needsSymmetry: true },
];

const RACES = [
  { title: 'Black-Scholes', step: putStep, grids: [[256], [1024], [4096]] },
  { title: 'Membrane', step: membrane, grids: [64, 128, 256, 512].map((cells) => [cells, cells]), isSymmetric: true },
  { title: 'Heston', step: hestonStep, grids: [64, 128, 256, 512].map((cells) => [cells, cells / 2]) },
];

const MOST_ERROR = 1e-8;
const LEAST_GAIN = 5;
/** The time may grow as this power of the unknowns. */
const MOST_POWER = 1.15;
const REPEAT_MILLISECONDS = 150;
const SLOW_MILLISECONDS = 500;

export const usage = `Usage: npm run bench -- complementarity [--solver A,B] [--full]

Solves one implicit step of an American put from its payoff, and the symmetric problem of a membrane on a plane, by
solveComplementarity with each solver's default stopping rule, which aims at the same error for all.
A time is the least processor time of a call, setting up included.
A solver that takes over ${SLOW_MILLISECONDS} ms sits out the finer grids, unless it has a target or --full is given.
It fails when a solver does, or is further than ${MOST_ERROR} from a solution taken to rounding error. A missed speed
target is only printed, as timings vary with the machine's load.

Solvers: ${SOLVERS.map(({ name }) => name).join(', ')}`;

export const flags = { solver: { type: 'string' }, full: { type: 'boolean' } };

function timed(action) {
  let [result, milliseconds] = [undefined, Infinity];
  for (const deadline = performance.now() + REPEAT_MILLISECONDS; performance.now() < deadline;) {
    const [start, before] = [performance.now(), process.cpuUsage()];
    result = action();
    const { user, system } = process.cpuUsage(before);
    // Processor time leaves out other processes, but counts this one's compiler threads and may come in coarse ticks.
    const elapsed = performance.now() - start;
    milliseconds = Math.min(milliseconds, elapsed, elapsed > 20 ? (user + system) / 1000 : Infinity);
  }
  return { ...result, milliseconds };
}

/** Returns a function that runs a solver on the problem. */
function prepare({ entries, values, lower, axes }) {
  const [matrix, levels] = [assembleSparse(entries), gridProlongations(axes)];
  function solve(constraint) {
    const prolongations = constraint.type.endsWith('multigrid') ? levels : undefined;
    return solveComplementarity(matrix, values, { lower, constraint, prolongations });
  }
  const truth = solve({ ...NESTED, tolerance: 1e-14 }).x;
  return (constraint) => {
    const { x, counts, milliseconds } = timed(() => solve(constraint));
    const error = x.reduce((most, each, i) => Math.max(most, Math.abs(each - truth[i])), 0);
    return { unknowns: x.length, milliseconds, error, work: counts.cycles ?? counts.solves ?? counts.sweeps };
  };
}

/** For each solver, its results on as many grids as it took part in. */
function race({ step, grids, isSymmetric }, solvers, isFull) {
  const entrants = solvers.filter(
    ({ needsBand, needsSymmetry }) => (!needsBand || grids[0].length === 1) && (!needsSymmetry || isSymmetric),
  );
  if (entrants.length === 0) return new Map();
  const results = new Map(entrants.map(({ name }) => [name, []]));
  for (const cells of grids) {
    const attempt = prepare(step(...cells));
    for (const { name, constraint, isJudged } of entrants) {
      const own = results.get(name);
      if (isFull || (isJudged && !isSymmetric) || !(own.at(-1)?.milliseconds > SLOW_MILLISECONDS))
        own.push(attempt(constraint));
    }
  }
  return results;
}

const worstError = (results) => Math.max(...results.map(({ error }) => error));

function tableOf({ title, grids }, results) {
  const cell = (result) => (result ? `${formatDuration(result.milliseconds)} (${result.work})` : '-');
  return formatTable([
    [title, ...grids.map((cells) => cells.join(' x ')), 'error'],
    ...[...results].map(([name, own]) => [name, ...grids.map((_, k) => cell(own[k])), formatError(worstError(own))]),
  ]);
}

function printTargets(results) {
  const [multigrid, sweeps] = [results.get('nested-multigrid'), results.get('gauss-seidel')];
  if (!multigrid || !sweeps) return;
  const [first, last] = [multigrid[0], multigrid.at(-1)];
  const power = Math.log(last.milliseconds / first.milliseconds) / Math.log(last.unknowns / first.unknowns);
  const gain = sweeps.at(-1).milliseconds / last.milliseconds;
  const verdict = (isMet) => (isMet ? 'met' : 'missed');
  console.log(`Under Heston, nested multigrid's time grows as the unknowns to the power ${threeDigits(power)}.`);
  console.log(`  In proportion (at most ${MOST_POWER}): ${verdict(power <= MOST_POWER)}`);
  console.log(`On the finest grid it is ${threeDigits(gain)} times as fast as Gauss-Seidel.`);
  console.log(`  At least ${LEAST_GAIN}: ${verdict(gain >= LEAST_GAIN)}`);
}

export function run(given) {
  const solvers = rowsNamedByFlag(given, 'solver', SOLVERS);
  console.log(`${cpus()[0]?.model ?? 'Unknown processor'}, Node ${process.versions.node}`);
  console.log('In brackets: cycles, or else linear solves, or else sweeps.\n');
  const outcomes = RACES.map((each) => {
    const results = race(each, solvers, given.full);
    if (results.size > 0) console.log(`${tableOf(each, results)}\n`);
    return results;
  });
  printTargets(outcomes.at(-1));
  return outcomes.every((results) => [...results.values()].every((own) => worstError(own) <= MOST_ERROR));
}

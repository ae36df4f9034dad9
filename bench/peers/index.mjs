import { cpus } from 'node:os';
import { rowsNamedByFlag } from '../support/flags.mjs';
import { formatDuration, formatError, formatTable, threeDigits } from '../support/format.mjs';
import { CASES } from './cases.mjs';
import { INSTALL_ADVICE, findQuantLib } from './quantlib.mjs';

export const usage = `Usage: npm run bench -- peers [--case A,B]

Times freebound and native QuantLib in one run, each within the same measured error, at the best of several warm runs.
It fails when a side misses that error. A missed speed target is only printed, as timings vary with the machine's load.

Cases:
${formatTable(
  CASES.map(({ name, title }) => [`  ${name}`, title]),
  2,
)}`;

export const flags = { case: { type: 'string' } };

const HEADINGS = ['', 'setting', 'worst error', 'time', 'each', 'ratio', 'target', ''];

/** Prints one case, and returns whether every side that ran was within the tolerance. */
function race({ title, tolerance, load, ours, rivals = [], targetMilliseconds }, quantLib) {
  console.log(`\n${title}, to ${tolerance.toExponential()}`);
  const book = { ...load(), tolerance };
  const isAccurate = ({ error }) => error <= tolerance;
  const verdictOf = (isFast, ...sides) => (!sides.every(isAccurate) ? 'error too large' : isFast ? 'met' : 'missed');
  const cells = (label, { setting, error, milliseconds }) => [
    label,
    setting,
    formatError(error),
    formatDuration(milliseconds),
    formatDuration(milliseconds / book.requests.length),
  ];

  const own = ours.measure(book, quantLib);
  const results = rivals.map(({ contender }) => contender.measure(book, quantLib));
  const rivalRows = rivals.map(({ contender: { label }, target }, i) => {
    if (!results[i]) return [label, 'not installed'];
    const ratio = results[i].milliseconds / own.milliseconds;
    const verdict = verdictOf(ratio >= target, own, results[i]);
    return [...cells(label, results[i]), `${threeDigits(ratio)}x`, `${target}x`, verdict];
  });
  const ownVerdict = targetMilliseconds
    ? ['', formatDuration(targetMilliseconds), verdictOf(own.milliseconds <= targetMilliseconds, own)]
    : [];
  console.log(formatTable([HEADINGS, [...cells(ours.label, own), ...ownVerdict], ...rivalRows], 2));
  return [own, ...results.filter(Boolean)].every(isAccurate);
}

export function run(given) {
  const cases = rowsNamedByFlag(given, 'case', CASES);
  const quantLib = findQuantLib();
  console.log(`${cpus()[0]?.model ?? 'Unknown processor'}, Node ${process.versions.node}`);
  console.log(quantLib ? `QuantLib ${quantLib.version}` : INSTALL_ADVICE);
  return cases.map((each) => race(each, quantLib)).every(Boolean);
}

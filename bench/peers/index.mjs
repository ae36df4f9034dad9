import { cpus } from 'node:os';
import { rowsNamedByFlag, UsageError, wholeNumberFlag } from '../support/flags.mjs';
import { formatDuration, formatError, formatTable, threeDigits } from '../support/format.mjs';
import { CASES } from './cases.mjs';
import { HESTON_AMERICAN_CASES } from './heston-american-chain.mjs';
import { LISTED_CASES } from './listed-cases.mjs';
import { MODEL_EUROPEAN_CASES } from './model-europeans.mjs';
import { INSTALL_ADVICE, findQuantLib } from './quantlib.mjs';

const ALL_CASES = [...LISTED_CASES, ...MODEL_EUROPEAN_CASES, ...HESTON_AMERICAN_CASES, ...CASES];

export const usage = `Usage: npm run bench -- peers [--case A,B | --listed] [--ticks N] [--quotes FILE --market FILE]

Times freebound and native QuantLib in one run, each within the same measured error, at the best of several warm runs.
It fails when a side misses that error. A missed speed target is only printed, as timings vary with the machine's load.
QuantLib is taken from QUANTLIB_PREFIX, or else installed in build/ by micromamba. Its driver needs a C++ compiler.

  --listed       Only the cases of listed chains, which are the first eight
  --ticks N      The length of each random walk. Default: 500 for the large chain, 2000 for the small
  --quotes FILE  A table of American quotes to use as the large chain, in place of the generated one
  --market FILE  Its market, as JSON

Cases:
${formatTable(
  ALL_CASES.map(({ name, title }) => [`  ${name}`, title]),
  2,
)}`;

export const flags = {
  case: { type: 'string' },
  listed: { type: 'boolean' },
  ticks: { type: 'string' },
  quotes: { type: 'string' },
  market: { type: 'string' },
};

const HEADINGS = ['', 'setting', 'worst error', 'time', 'each', 'ratio', 'target', ''];

/** Prints one case, and returns whether every side that ran was within the tolerance. */
function race({ title, tolerance: usual, load, ours, rivals = [], targetMilliseconds }, given, quantLib) {
  const book = { tolerance: usual, ...load(given) };
  const { tolerance, requests, size = requests.length } = book;
  const sample = book.samples ? ` (${size} options, a sample of ${requests.length})` : '';
  console.log(`\n${title}, to ${Number(threeDigits(tolerance)).toExponential()}${sample}`);
  const isAccurate = ({ error }) => error <= tolerance;
  const verdictOf = (isFast, ...sides) => (!sides.every(isAccurate) ? 'error too large' : isFast ? 'met' : 'missed');
  const cells = (label, { setting, error, milliseconds }) => [
    label,
    setting,
    formatError(error),
    formatDuration(milliseconds),
    formatDuration(milliseconds / size),
  ];

  const own = ours.measure(book, quantLib);
  const results = rivals.map(({ contender }) => contender.measure(book, quantLib));
  // A rival that `mayFallShort` is out of settings before the tolerance, and the ratio is then a lower bound.
  const judged = results.map((result, i) => (result && !rivals[i].mayFallShort ? [result] : []));
  const rivalRows = rivals.map(({ contender: { label }, target }, i) => {
    if (!results[i]) return [label, 'not installed'];
    const ratio = results[i].milliseconds / own.milliseconds;
    if (!target) return [...cells(label, results[i]), `${threeDigits(ratio)}x`];
    const verdict = verdictOf(ratio >= target, own, ...judged[i]);
    return [...cells(label, results[i]), `${threeDigits(ratio)}x`, `${target}x`, verdict];
  });
  const ownVerdict = targetMilliseconds
    ? ['', formatDuration(targetMilliseconds), verdictOf(own.milliseconds <= targetMilliseconds, own)]
    : [];
  console.log(formatTable([HEADINGS, [...cells(ours.label, own), ...ownVerdict], ...rivalRows], 2));
  return [own, ...judged.flat()].every(isAccurate);
}

export function run(given) {
  const cases = rowsNamedByFlag(given, 'case', given.listed ? LISTED_CASES : ALL_CASES);
  const ticks = wholeNumberFlag(given, 'ticks', 1);
  if (!given.quotes !== !given.market) throw new UsageError('--quotes and --market go together.');
  const quantLib = findQuantLib();
  console.log(`${cpus()[0]?.model ?? 'Unknown processor'}, Node ${process.versions.node}`);
  console.log(quantLib ? `QuantLib ${quantLib.version}` : INSTALL_ADVICE);
  return cases.map((each) => race(each, { ...given, ticks }, quantLib)).every(Boolean);
}

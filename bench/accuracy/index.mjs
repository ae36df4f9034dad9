import { rowsNamedByFlag, wholeNumberFlag } from '../support/flags.mjs';
import { FAMILIES, caseNumbers, drawCase } from './cases.mjs';
import { ROUTES, judge } from './judge.mjs';
import { describeOutcome, printSummary } from './report.mjs';
import { createTruth } from './truth.mjs';

const CASES_PER_FAMILY = 110;
const TRUTH_WORK = 2e8;

export const usage = `Usage: npm run bench -- accuracy [FLAGS]

Prices seeded random contracts by price and by solve, and compares them with a closed form or a far tighter solve.

  --count N       cases to run (default: ${CASES_PER_FAMILY} for each family)
  --seed N        another set of cases (default: 1)
  --family A,B    only these families; their cases keep their numbers
  --case N        print this one case in full
  --reuse-truth   take tight solves from earlier runs, which are saved under build/
  --truth-work N  maxWork of each tight solve (default: ${TRUTH_WORK.toExponential()})

Families: ${FAMILIES.map(({ name }) => name).join(', ')}`;

export const flags = {
  count: { type: 'string' },
  seed: { type: 'string' },
  family: { type: 'string' },
  case: { type: 'string' },
  'reuse-truth': { type: 'boolean' },
  'truth-work': { type: 'string' },
};

/** The next line printed overwrites it. */
function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\x1b[K${text}\r`);
}

export function run(given) {
  const seed = wholeNumberFlag(given, 'seed', 0) ?? 1;
  const families = rowsNamedByFlag(given, 'family', FAMILIES);
  const count = wholeNumberFlag(given, 'count', 1) ?? CASES_PER_FAMILY * families.length;
  const single = wholeNumberFlag(given, 'case', 0);
  const maxWork = wholeNumberFlag(given, 'truth-work', 1) ?? TRUTH_WORK;
  const truthOf = createTruth({ maxWork, reuse: given['reuse-truth'] });

  function outcomesOf(number) {
    const testCase = drawCase(seed, number);
    return Object.keys(ROUTES).map((route) => judge(testCase, route, truthOf));
  }

  if (single !== undefined) {
    const outcomes = outcomesOf(single);
    console.log(outcomes.map(describeOutcome).join('\n'));
    return outcomes.every(({ faults }) => faults.length === 0);
  }

  console.log(`${count} cases from seed ${seed}. Errors are net of the truth's own uncertainty in the tables.`);
  const outcomes = caseNumbers(families, count).flatMap((number, done) => {
    showProgress(`${done} of ${count}`);
    const own = outcomesOf(number);
    showProgress('');
    for (const outcome of own) if (outcome.faults.length > 0) console.log(describeOutcome(outcome));
    return own;
  });
  return printSummary(outcomes);
}

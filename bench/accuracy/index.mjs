import { rowsNamedByFlag, wholeNumberFlag } from '../support/flags.mjs';
import { FAMILIES, caseNumbers, drawCase } from './cases.mjs';
import { ROUTES, judge } from './judge.mjs';
import { describeOutcome, printSummary } from './report.mjs';
import { createTruth } from './truth.mjs';

export const usage = `Usage: npm run bench -- accuracy [FLAGS]

Prices seeded random contracts by price and by solve, and compares them with a closed form or a far tighter solve.

  --count N       cases to run (default: 10 to 110 for each family)
  --seed N        another set of cases (default: 1)
  --family A,B    only these families; their cases keep their numbers
  --case N        print this one case in full
  --reuse-truth   take tight solves from earlier runs, which are saved under build/
  --truth-work N  maxWork of each tight solve (default: the family's own)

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
  const numbers = caseNumbers(families, wholeNumberFlag(given, 'count', 1));
  const count = numbers.length;
  const single = wholeNumberFlag(given, 'case', 0);
  const maxWork = wholeNumberFlag(given, 'truth-work', 1);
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
  const outcomes = numbers.flatMap((number, done) => {
    showProgress(`${done} of ${count}`);
    const own = outcomesOf(number);
    showProgress('');
    for (const outcome of own) if (outcome.faults.length > 0) console.log(describeOutcome(outcome));
    return own;
  });
  return printSummary(outcomes);
}

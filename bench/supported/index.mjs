import { writeFileSync } from 'node:fs';
import * as freebound from 'freebound';
import { rowsNamedByFlag, wholeNumberFlag } from '../support/flags.mjs';
import { CONTRACTS, MODELS } from './axes.mjs';
import { faultsOf } from './faults.mjs';
import { PAGE, pageOf } from './page.mjs';
import { isPriced, quickSurvey, SUBJECTS, survey } from './survey.mjs';

export const usage = `Usage: npm run bench -- support [FLAGS]

Prices every model with every contract, exercise, barrier, feature of the market and credit, by price and by solve,
and checks the prices against one another. Takes some minutes. Writes docs/supported.md, unless there is a fault or only
some subjects are run.

  --model NAMES      only these models, separated by commas
  --contract NAMES   only these contracts
  --assets N         only this number of assets
  --depth N          vary at most N of exercise, barrier, market and credit at once (default: 2)
  --quick            check no prices, and write the page in seconds`;

export const flags = {
  ...Object.fromEntries(['model', 'contract', 'assets', 'depth'].map((name) => [name, { type: 'string' }])),
  quick: { type: 'boolean' },
};

const OPTIONS = { tolerance: 0.05, maxWork: 1e6 };

export function run(given) {
  if (given.quick) {
    writeFileSync(PAGE, pageOf(quickSurvey(freebound)));
    return true;
  }
  const named = (flag, axis) =>
    rowsNamedByFlag(
      given,
      flag,
      Object.keys(axis).map((name) => ({ name })),
    ).map(({ name }) => name);
  const [models, contracts] = [named('model', MODELS), named('contract', CONTRACTS)];
  const [count, depth = 2] = ['assets', 'depth'].map((flag) => wholeNumberFlag(given, flag, 1));
  const subjects = SUBJECTS.filter(
    ({ assets, model, contract }) =>
      models.includes(model) && contracts.includes(contract) && assets === (count ?? assets),
  );

  let faults = 0;
  const outcomes = subjects.flatMap((subject) => {
    const own = survey(freebound, subject, OPTIONS, depth);
    for (const fault of faultsOf(own)) console.log(`${++faults}. ${fault}`);
    return own;
  });
  const priced = outcomes.filter(isPriced);
  const converged = priced.filter(({ result }) => result.converged).length;
  console.log(`${outcomes.length} requests: ${priced.length} priced, of which ${converged} met the tolerance.`);
  console.log(`${faults} faults.`);
  if (faults === 0 && subjects.length === SUBJECTS.length) writeFileSync(PAGE, pageOf(outcomes));
  return faults === 0;
}

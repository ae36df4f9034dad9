import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { PAGE, pageOf } from '../../bench/supported/page.mjs';
import { isPriced, quickSurvey } from '../../bench/supported/survey.mjs';
import { price, solve } from '../../src/index';

it('prices what docs/supported.md says, and refuses the rest as unsupported', () => {
  const outcomes = quickSurvey({ price, solve });
  const codes = outcomes
    .filter((outcome) => !isPriced(outcome))
    .map(({ result }) => (result as { code?: string }).code);
  expect(new Set(codes)).toEqual(new Set(['unsupported']));
  expect(readFileSync(PAGE, 'utf8'), 'Run `npm run bench -- support --quick`').toBe(pageOf(outcomes));
});

// The first cases of `npm run bench -- fuzz`.
import { describe, expect, it } from 'vitest';
import { books } from '../bench/fuzz/books.mjs';
import { command } from '../bench/fuzz/command.mjs';
import { equation } from '../bench/fuzz/equations.mjs';
import { kernels } from '../bench/fuzz/kernels.mjs';
import { extremes, reader } from '../bench/fuzz/requests.mjs';
import { spellings } from '../bench/fuzz/spellings.mjs';
import { run } from '../src/cli/run';
import { collector, inPieces } from './cli/streams';

async function runInProcess(args: string[], input: Buffer) {
  const streams = { stdin: inPieces(input, 1021), stdout: collector(), stderr: collector() };
  return { status: await run(args, streams), stdout: streams.stdout.text, stderr: streams.stderr.text };
}

describe('any input gives a finite result or a PricingError, and leaves the next call unharmed', () => {
  it.each([
    { ...reader, cases: 60, outcomes: ['answered', 'invalid-input'] },
    { ...extremes, cases: 60, outcomes: ['answered'] },
    { ...books, cases: 12, outcomes: ['answered'] },
    { ...equation, cases: 80, outcomes: ['answered', 'invalid-input'] },
    { ...kernels, cases: 1500, outcomes: ['answered', 'invalid-input', 'numerical-failure'] },
    { ...command, cases: 60, outcomes: ['status 1'] },
    { ...spellings, cases: 30, outcomes: ['status 0'] },
  ])('$name', async ({ draw, attempt, cases, outcomes }) => {
    const seen = new Set();
    for (let number = 0; number < cases; number++) {
      try {
        seen.add(await attempt(draw(1, number), runInProcess));
      } catch (cause) {
        throw new Error(`Case ${number} failed`, { cause });
      }
    }
    expect([...seen]).toEqual(expect.arrayContaining(outcomes));
  });
});

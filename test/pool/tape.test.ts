import fc from 'fast-check';
import { expect, it } from 'vitest';
import { snapshot } from '../../src/pool/snapshot';
import { fromTape, toTape } from '../../src/pool/tape';
import { asianOf } from '../support';
import { surfaceBook } from './books';

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.double(),
    fc.string(),
    fc.boolean(),
    fc.array(tie('value')),
    fc.dictionary(fc.stringMatching(/^[a-z]{1,6}$/), tie('value'), { noNullPrototype: true }),
  ),
}));

it('gives back any plain data exactly', () => {
  const examples = [[[-0, NaN, Infinity]], [Array.from({ length: 5000 }, (_, i) => i / 7)]] as [unknown][];
  fc.assert(
    fc.property(value, (data) => void expect(fromTape(toTape(data))).toStrictEqual(data)),
    { seed: 1, examples },
  );
});

it('gives back a typed array as a plain one', () => {
  expect(fromTape(toTape({ times: Float32Array.of(0.5, -0) }))).toStrictEqual({ times: [0.5, -0] });
});

it('carries once what the requests of a book share, and gives it back shared', () => {
  const book = surfaceBook(20);
  const tape = toTape(snapshot(book));
  expect(tape.cells.length).toBeLessThan(1.05 * 400 * 250);
  const back = fromTape(tape) as any[];
  expect(back.slice(0, 2)).toEqual(book.slice(0, 2));
  expect(back.map(({ market }) => market)).toEqual(book.map(({ market }) => market));
  expect(new Set(back.map(({ model }) => model.volatility)).size).toBe(1);
  expect(new Set(back.map(({ market }) => market.rate)).size).toBe(1);
  expect(back[2].market).toBe(back[0].market);
  expect(back[2].model).toBe(back[0].model);
});

it('does the same for the dates of contracts', () => {
  const fixings = [0.5, 1];
  const back = fromTape(
    toTape(snapshot([90, 100].map((strike) => asianOf({ contract: { strike, fixings } })))),
  ) as any[];
  expect(back[1].contract).toMatchObject({ strike: 100, fixings });
  expect(back[1].contract.fixings).toBe(back[0].contract.fixings);
});

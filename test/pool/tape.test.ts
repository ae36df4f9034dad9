import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromTape, toTape } from '../../src/pool/tape';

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

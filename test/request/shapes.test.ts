import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { PricingError } from '../../src/errors/pricing-error';
import { readRequest } from '../../src/request/read-request';
import { request } from '../../src/request/schema/request';
import { requestWith, validChanges } from './helpers';

type Node = Record<string, unknown>;

function nodesIn(value: unknown): Node[] {
  return typeof value === 'object' && value !== null ? [value as Node, ...Object.values(value).flatMap(nodesIn)] : [];
}

const samples = Object.values(validChanges).map((changes) => requestWith(changes));
const parts = samples.flatMap(nodesIn);

const replacement = fc.oneof(
  fc.constantFrom(undefined, null, NaN, Infinity, -0, 0, 1, -1, 10, 100, 101, 1e15, 1e16, '', '1', '2027-06-18'),
  fc.double({ min: 0, max: 2 }),
  fc.constantFrom(...parts.flatMap((part) => Object.values(part))),
  fc.anything({ maxDepth: 1, withBigInt: true, withDate: true, withMap: true, withTypedArray: true }),
);
const newKey = fc.constantFrom(
  'credit',
  'constructor',
  ...parts.filter((part) => !Array.isArray(part)).flatMap(Object.keys),
);
const edit = fc.record({ node: fc.nat(), key: fc.oneof(fc.nat(), fc.nat(), newKey), value: replacement });

/** Valid requests with a field or two overwritten or added, so that they fall on both sides of each rule. */
const nearlyValid = fc.tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 2 })).map(([sample, edits]) => {
  const input = structuredClone(sample);
  const nodes = nodesIn(input);
  for (const { node, key, value } of edits) {
    const target = nodes[node % nodes.length];
    const keys = Object.keys(target);
    target[typeof key === 'string' ? key : keys[key % keys.length]] = structuredClone(value);
  }
  return input;
});

describe('on nearly valid requests', { timeout: 60_000 }, () => {
  it('the quick copy and the valibot schema agree', () => {
    const verdicts = new Set<boolean>();
    const agree = fc.property(nearlyValid, (input) => {
      const parsed = v.safeParse(request.schema, input, { abortEarly: true });
      verdicts.add(parsed.success);
      expect(request.copy(input)).toEqual(parsed.success ? parsed.output : undefined);
    });
    fc.assert(agree, { numRuns: 5000, seed: 2 });
    expect(verdicts.size).toBe(2);
  });

  it('the reader gives a request that reads as itself, or an error that starts with its path', () => {
    const settles = fc.property(nearlyValid, (input) => {
      let output;
      try {
        output = readRequest(input);
      } catch (error) {
        if (!(error instanceof PricingError)) throw error;
        expect(error.message.startsWith(`${error.path} `)).toBe(true);
        expect(error.message).not.toMatch(/Invalid \w+:/);
        return;
      }
      expect(readRequest(output)).toStrictEqual(output);
    });
    fc.assert(settles, { numRuns: 3000, seed: 3 });
  });
});

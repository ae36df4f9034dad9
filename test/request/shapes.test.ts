import fc from 'fast-check';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { nearlyValid } from '../../bench/fuzz/nearly-valid.mjs';
import { PricingError } from '../../src/errors/pricing-error';
import { readRequest } from '../../src/request/read-request';
import { request } from '../../src/request/schema/request';
import { requestWith, validChanges } from './helpers';

const requests = nearlyValid(Object.values(validChanges).map((changes) => requestWith(changes)));

describe('on nearly valid requests', { timeout: 60_000 }, () => {
  it('the quick copy and the valibot schema agree', () => {
    const verdicts = new Set<boolean>();
    const agree = fc.property(requests, (input) => {
      const parsed = v.safeParse(request.schema(), input, { abortEarly: true });
      verdicts.add(parsed.success);
      expect(request.copy(input)).toEqual(parsed.success ? parsed.output : undefined);
    });
    fc.assert(agree, { numRuns: 5000, seed: 2 });
    expect(verdicts.size).toBe(2);
  });

  it('the reader gives a request that reads as itself, or an error that starts with its path', () => {
    const settles = fc.property(requests, (input) => {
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

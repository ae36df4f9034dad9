import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { nearlyValid } from '../../bench/fuzz/nearly-valid.mjs';
import { requestSchema } from '../../scripts/lib/request-schema.mjs';
import { PricingError } from '../../src/errors/pricing-error';
import { LIMITS } from '../../src/request/limits';
import { readRequest } from '../../src/request/read-request';
import { request } from '../../src/request/schema/request';
import { readCases } from '../references/cases';
import { basketOf } from '../support';
import { requestWith, validChanges } from './helpers';

const asJson = (value: unknown) => JSON.parse(JSON.stringify(value, (_, x) => (typeof x === 'bigint' ? null : x)));
const fitsSchema = new Ajv({ strictKeywords: true }).compile(asJson(requestSchema(request.schema())));

const families = [
  'diffusion',
  'jumps',
  'stochastic-volatility',
  'multi-asset',
  'asian',
  'nonlinear',
  'convertible',
] as const;
const examples = [
  ...JSON.parse(readFileSync('examples/book.json', 'utf8')),
  ...Object.values(validChanges).map((changes) => requestWith(changes)),
  requestWith({ market: { rate: { times: [0.5, 2], discountFactors: [0.98, 0.91] } } }),
  ...families.flatMap((family) => readCases(family).map((each) => each.request)),
];

function isRead(input: unknown): boolean {
  try {
    return Boolean(readRequest(input));
  } catch (error) {
    if (error instanceof PricingError) return false;
    throw error;
  }
}

describe('the JSON Schema', () => {
  it('takes every example and reference case', () => {
    expect(examples.filter((example) => !fitsSchema(example))).toEqual([]);
  });

  it.each<[string, unknown]>([
    ['an unknown key', requestWith({ contract: { strik: 100 } })],
    ['a missing field', requestWith({ market: { rate: undefined } })],
    ['a percentage', requestWith({ model: { volatility: 20 } })],
    ['a number in quotes', requestWith({ market: { spot: '100' } })],
    ['an ambiguous date', requestWith({ market: { valuationDate: '03/04/2027' } })],
    ['a close on the 12-hour clock', requestWith({ market: { closeTime: '4pm' } })],
    ['an underlying on one asset', requestWith({ contract: { underlying: 'min' } })],
    ['four assets', basketOf({ market: { spot: [1, 2, 3, 4] }, model: { volatility: 0.2 } })],
    [
      'too long a list',
      requestWith({ contract: { exercise: { type: 'bermudan', times: new Array(LIMITS.listLength + 1).fill(1) } } }),
    ],
  ])('refuses %s, as the reader does', (_, input) => {
    expect([fitsSchema(asJson(input)), isRead(input)]).toEqual([false, false]);
  });

  it('takes just the dates and times that the reader takes', () => {
    const days = ['0099', '1900', '2000', '2027', '2028'].flatMap((year) =>
      ['00-10', '01-31', '02-28', '02-29', '02-30', '04-30', '04-31', '12-00', '12-31', '13-01'].map(
        (day) => `${year}-${day}`,
      ),
    );
    const times = [
      'T99:99zzz',
      'T24:00',
      'T16:60',
      'T16:00:60',
      ' 16:00:00 UTC',
      't16:00z',
      ' 16:00:30.25+0530',
      'T16:00-04',
      'T16:00+24:00',
      'T16',
      'T16:00:00.',
    ];
    for (const valuationDate of [...days, ...times.map((time) => `2027-06-18${time}`)]) {
      const input = requestWith({ market: { valuationDate } });
      expect(fitsSchema(input), valuationDate).toBe(isRead(input));
    }
  });

  it('takes all that the reader takes, and no field that it refuses when taken alone', () => {
    const verdicts = new Set<unknown>();
    const agree = fc.property(nearlyValid(examples).map(asJson), (input) => {
      const fits = fitsSchema(input);
      verdicts.add(fits);
      if (fits) expect(request.copy(input)).toBeDefined();
      else expect(isRead(input)).toBe(false);
    });
    fc.assert(agree, { numRuns: 2000, seed: 4 });
    expect(verdicts.size).toBe(2);
  });
});

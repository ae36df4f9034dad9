import { describe, expect, expectTypeOf, it } from 'vitest';
import { readRequest } from '../../src/request/read-request';
import type { PricingRequest } from '../../src/request/types';
import { chooser, errorOf, localVolatility, put, readWith, refusalOf, requestWith, validChanges } from './helpers';

function objectsIn(value: unknown): unknown[] {
  return typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(objectsIn)] : [];
}

describe('a valid request', () => {
  it.each(Object.entries(validChanges))('is copied unchanged, sharing nothing, with %s', (_, changes) => {
    const input = requestWith(changes);
    const output = readRequest(input);
    expect(output).toStrictEqual(input);
    const originals = new Set(objectsIn(input));
    expect(objectsIn(output).filter((object) => originals.has(object))).toEqual([]);
  });

  it('may be written as const', () => {
    const request = {
      contract: { type: 'butterfly', strikes: [90, 100, 110], maturity: 1 },
      market: { spot: 100, rate: { times: [1], values: [0.05] } },
      model: { type: 'black-scholes', volatility: 0.2 },
    } as const;
    expectTypeOf(request).toExtend<PricingRequest>();
    expect(readRequest(request)).toEqual(request);
  });

  it('loses the keys whose value is undefined', () => {
    const dividends = [{ time: 1, amount: undefined, fraction: 0.1 }];
    const output = readWith({
      credit: undefined,
      contract: { barrier: undefined, note: undefined },
      market: { dividends },
    });
    expect(output).toStrictEqual(requestWith({ market: { dividends: [{ time: 1, fraction: 0.1 }] } }));
  });

  it('keeps a field that a class supplies by a getter', () => {
    class AmericanPut {
      get exercise() {
        return 'american';
      }
    }
    const contract = Object.assign(new AmericanPut(), put);
    expect(readRequest({ ...requestWith(), contract }).contract).toStrictEqual({ ...put, exercise: 'american' });
  });

  it('has its curve sorted, in the copy only', () => {
    const rate = { times: [2, 0.5, 1], values: [0.04, 0.02, 0.03] };
    expect(readWith({ market: { rate } }).market.rate).toEqual({ times: [0.5, 1, 2], values: [0.02, 0.03, 0.04] });
    expect(rate.times).toEqual([2, 0.5, 1]);
  });

  it('has both axes of its surface sorted', () => {
    const [early, late] = [
      [0.1, 0.2],
      [0.3, 0.4],
    ];
    const { volatility } = readWith(localVolatility([110, 90], [2, 1], [late, early])).model;
    expect(volatility).toEqual({ spots: [90, 110], times: [1, 2], values: [early.reverse(), late.reverse()] });
  });

  it('has times that miss a maturity by rounding moved onto it', () => {
    const exercise = { type: 'bermudan', times: [3 * 0.1] };
    expect(readWith({ contract: { maturity: 0.3, exercise } }).contract.exercise).toEqual({
      ...exercise,
      times: [0.3],
    });
    const { contract } = readWith({ contract: chooser([{ ...put, maturity: 0.3 }], 3 * 0.1) });
    expect(contract).toMatchObject({ choices: [{ maturity: 3 * 0.1 }] });
  });
});

describe('an error', () => {
  it('carries the id of the request', () => {
    expect(refusalOf({ id: 'a', market: { spot: -1 } }).toJSON()).toMatchObject({ id: 'a', path: 'market.spot' });
    expect(refusalOf({ id: 'b', contract: { barrier: { type: 'in' } } }).id).toBe('b');
    expect(refusalOf({ id: 7 }).id).toBeUndefined();
  });

  it.each([[undefined], [null], [3], ['{}'], [[]], [new Map()]])('has no path when the request is %o', (input) => {
    const { code, path, message } = errorOf(() => readRequest(input));
    expect([code, path]).toEqual(['invalid-input', undefined]);
    expect(message).toMatch(/^A request must be an object/);
  });

  it('stays short when the input is long', () => {
    const long = 'x'.repeat(1e6);
    expect(refusalOf({ contract: { right: long } }).message.length).toBeLessThan(300);
    expect(refusalOf({ contract: { [long]: 1 } }).message.length).toBeLessThan(300);
  });

  it.each(['__proto__', 'constructor', 'toString'])('names the key %s as unknown', (key) => {
    const market: unknown = JSON.parse(`{"spot": 1, "rate": 0, "${key}": {}}`);
    expect(errorOf(() => readRequest({ ...requestWith(), market })).message).toContain(`market.${key} is not a known`);
  });
});

import { describe, expect, it } from 'vitest';
import { readOptions, readPoint, readQuote, readSolveOptions } from '../../src/request/read-options';
import { errorOf } from './helpers';

describe('options, points and quotes', () => {
  it.each([readOptions, readSolveOptions, readPoint])('are empty when left out: %o', (read) => {
    expect(read(undefined)).toStrictEqual({});
    expect(read({ tolerance: undefined })).toStrictEqual({});
  });

  it.each<[(input: unknown) => unknown, unknown]>([
    [readOptions, { tolerance: 1e-4, greeks: ['vega', 'rho'], maxWork: 1e6 }],
    [readSolveOptions, { relativeTolerance: 1e-6, spotRange: { min: 80, max: 120 }, timeRange: { min: 0, max: 0 } }],
    [readPoint, { spot: 101, time: 0 }],
    [readQuote, 0],
    [readQuote, -2.5],
  ])('pass %o as given: %j', (read, input) => {
    expect(read(input)).toStrictEqual(input);
  });

  it.each<[string, string, (input: unknown) => unknown, unknown]>([
    ['options', 'must be an object', readOptions, 1e-4],
    ['options', 'but is null', readOptions, null],
    ['options.tolerance', 'positive', readOptions, { tolerance: 0 }],
    ['options.tol', 'Did you mean "tolerance"?', readOptions, { tol: 1 }],
    ['options.relativeTolerance', 'Keep one', readSolveOptions, { tolerance: 1, relativeTolerance: 0.1 }],
    ['options.greeks', 'a list', readOptions, { greeks: 'vega' }],
    ['options.greeks[1]', 'always come', readOptions, { greeks: ['rho', 'delta'] }],
    ['options.maxWork', 'finite', readOptions, { maxWork: Infinity }],
    ['options.method', 'freebound/methods', readOptions, { method: {} }],
    ['options.method', 'Use recipes["clift-2007"]', readOptions, { method: 'clift-2007' }],
    ['point.variance', 'a variance', readPoint, { variance: -1 }],
    ['options.spotRange', 'solve only', readOptions, { spotRange: { min: 1, max: 2 } }],
    ['options.spotRange[0]', '{ min, max }', readSolveOptions, { spotRange: [1, 2] }],
    ['options.spotRange.min', 'swapped', readSolveOptions, { spotRange: { min: 2, max: 1 } }],
    ['options.timeRange.min', 'in the past', readSolveOptions, { timeRange: { min: -1, max: 1 } }],
    ['point', 'must be an object', readPoint, 100],
    ['point.spot', 'but is NaN', readPoint, { spot: NaN }],
    ['quote', 'without quotes', readQuote, '6.1'],
    ['quote', 'but is missing', readQuote, undefined],
  ])('are invalid at %s: %s', (path, words, read, input) => {
    const error = errorOf(() => read(input));
    expect(error.message).toContain(words);
    expect(error).toMatchObject({ code: 'invalid-input', path });
  });
});

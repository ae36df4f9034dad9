import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/request/limits';
import { type Changes, chooser, localVolatility, put, readWith, refusalOf } from './helpers';

const repeated = <T>(count: number, item: T) => new Array<T>(count).fill(item);
const nested = (depth: number, width = 1): object =>
  depth === 0 ? put : chooser(repeated(width, nested(depth - 1, width)));
const observedAt = (times: unknown) => ({ ...put, barrier: { type: 'out', lower: 90, times } });

describe('the limits', () => {
  it('leave room for 30 years of daily dates', () => {
    const times = Array.from({ length: 10_958 }, (_, day) => new Date(Date.UTC(2027, 0, day + 2)).toISOString());
    const { contract } = readWith({
      contract: { ...observedAt(times), maturity: times.at(-1), exercise: { type: 'bermudan', times } },
      market: {
        valuationDate: '2027-01-01',
        rate: { times, values: times.map(() => 0.03) },
        dividends: times.map((time) => ({ time, amount: 0.001 })),
      },
      ...localVolatility([90, 110], times, repeated(times.length, [0.3, 0.2])),
    });
    expect(contract.barrier?.times?.at(-1)).toBe(10_958 / 365);
  });

  it.each([
    ['list', observedAt(repeated(LIMITS.listLength, 0.5))],
    ['nesting', nested(LIMITS.chooserDepth)],
    ['choice', chooser(repeated(LIMITS.choices, put))],
  ])('admit the largest %s', (_, contract) => {
    expect(readWith({ contract }).contract).toEqual(contract);
  });

  const cycle = chooser([]);
  cycle.choices.push(cycle, cycle);

  it.each<[string, string, Changes]>([
    ['a long list', 'contract.barrier.times', { contract: observedAt(repeated(LIMITS.listLength + 1, 0.5)) }],
    ['a huge sparse list', 'market.dividends', { market: { dividends: new Array(2 ** 32 - 1) } }],
    ['huge sparse rows', 'model.volatility.values', localVolatility([1], [1], new Array(2 ** 32 - 1))],
    ['a large surface', 'model.volatility.values', localVolatility([1], [1], repeated(1001, repeated(1000, 0.2)))],
    ['deep nesting', 'contract', { contract: nested(LIMITS.chooserDepth + 1) }],
    ['shared choices that unfold', 'contract', { contract: nested(8, 100) }],
    ['huge sparse choices', 'contract', { contract: chooser(new Array(2 ** 32 - 1)) }],
    ['many dates over all choices', 'contract', { contract: chooser(repeated(11, observedAt(repeated(50_000, 1)))) }],
    ['a chooser that contains itself', 'contract', { contract: cycle }],
  ])('refuse %s', (_, path, changes) => {
    expect(refusalOf(changes)).toMatchObject({ code: 'limit-exceeded', path });
  });
});

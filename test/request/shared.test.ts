import { describe, expect, it } from 'vitest';
import { price, priceMany, PricingError, type PricingRequest, solve, type Surface } from '../../src/index';
import { dynamicsOf } from '../../src/models/dynamics';
import type { LocalVolatility } from '../../src/problem/volatility';
import { BookReader } from '../../src/request/book-reader';
import { isCopyOf } from '../../src/request/shared';
import type { SpotRequest } from '../../src/request/types';
import { type Changes, localVolatility, readWith, refusalOf, requestWith } from './helpers';

const request = (changes: Changes) => requestWith(changes) as PricingRequest<number>;
const onSurface = (volatility: Surface, market?: object, contract?: object) =>
  request({ model: { type: 'local-volatility', volatility }, market, contract });

/** Out of order both ways. */
const surface = (): Surface => ({
  spots: [120, 80, 100],
  times: ['2028-01-01', '2027-04-01'],
  values: [
    [0.18, 0.3, 0.22],
    [0.2, 0.35, 0.25],
  ],
});
const curve = () => ({ times: ['2028-01-01', '2027-04-01'], values: [0.04, 0.03] });
const valuationDate = '2027-01-04';

function counting<T extends object>(target: T): [T, () => number] {
  let reads = 0;
  const get = (object: T, key: string | symbol): unknown => (reads++, Reflect.get(object, key));
  return [new Proxy(target, { get }), () => reads];
}

function dynamicsOfBook(book: unknown[], volatility = 0) {
  const reader = new BookReader();
  return book.map((each) => {
    const { market, model } = reader.read(each) as SpotRequest<number>;
    return dynamicsOf(market, model, { volatility, rate: 0, yield: 0 });
  });
}

describe('what the requests of a book have in common', () => {
  it.each<[string, (values: number[]) => (k: number) => Changes]>([
    [
      'a surface',
      (row) => {
        const volatility = { spots: [90, 110], times: [0], values: [row] };
        return () => ({ model: { type: 'local-volatility', volatility } });
      },
    ],
    [
      'a curve of volatilities',
      (values) => {
        const volatility = { times: [1, 2], values };
        return () => ({ model: { volatility } });
      },
    ],
    [
      'a curve in markets with different spots',
      (values) => {
        const rate = { times: [1, 2], values };
        return (k) => ({ market: { spot: 100 + k, rate } });
      },
    ],
    [
      'a curve on two assets',
      (values) => {
        const rate = { times: [1, 2], values };
        return () => ({
          contract: { underlying: 'geometric' },
          market: { spot: [100, 90], rate },
          model: { correlation: 0 },
        });
      },
    ],
  ])('is read once: %s', (_, changesOn) => {
    const readsFor = (length: number): number => {
      const [values, reads] = counting([0.2, 0.25]);
      const changes = changesOn(values);
      const results = priceMany(
        Array.from({ length }, (_item, k) => request(changes(k))),
        { tolerance: 0.1 },
      );
      expect(results.filter((result) => result instanceof PricingError)).toEqual([]);
      return reads();
    };
    expect(readsFor(5)).toBe(readsFor(1));
  });

  it('is derived once from equal copies, whatever lies between them and whatever the date', () => {
    const dividends = () => [{ time: '2027-06-01', amount: 1 }];
    const other = { ...surface(), spots: [130, 70, 100] };
    const [first, between, again, later] = dynamicsOfBook([
      onSurface(surface(), { valuationDate, rate: curve(), dividends: dividends() }),
      onSurface(other, { valuationDate }),
      onSurface(surface(), { valuationDate, spot: 90, rate: curve(), dividends: dividends() }),
      onSurface(surface(), { valuationDate: '2027-02-01' }),
    ]);
    const slice = ({ volatility }: typeof first) => (volatility as LocalVolatility).slice(0);
    expect(again.rate).toBe(first.rate);
    expect(again.dividends).toBe(first.dividends);
    expect(slice(again)).toBe(slice(first));
    expect(slice(later)).toBe(slice(first));
    expect(slice(between)).not.toEqual(slice(first));
    expect([first, later].map(({ volatility }) => volatility.changes[0] * 365)).toEqual([
      expect.closeTo(87),
      expect.closeTo(59),
    ]);
  });

  it('gives each request what it gets alone', () => {
    const [volatility, rate, dividends] = [surface(), curve(), [{ time: '2027-06-01', amount: 1 }]];
    const book = [
      { valuationDate },
      { valuationDate: '2027-02-01' },
      { valuationDate, dayCount: 'act/360' },
      { valuationDate, timeZone: 'Asia/Tokyo', closeTime: '15:00' },
      { valuationDate, spot: 95 },
    ].map((market, k) => onSurface(volatility, { ...market, rate, dividends }, { maturity: 0.5 + k / 8 }));
    const options = { greeks: ['vega', 'rho'], tolerance: 0.01 } as const;
    expect(priceMany(book, options)).toEqual(book.map((each) => price(each, options)));
    expect([volatility, rate]).toEqual([surface(), curve()]);
  });

  it('is checked in each place where it stands', () => {
    const limit = { spots: [100], times: [0], values: [[0.3]] };
    const steep = { times: [1, 1.1], values: [0.2, 3] };
    const range = (min: unknown, max: unknown) =>
      request({ model: { type: 'uncertain-volatility', bound: 'upper', volatility: { min, max } } });
    const book = [
      range(0.2, limit),
      range(limit, 0.2),
      request({ model: { volatility: steep } }),
      request({ model: { volatility: steep }, contract: { maturity: 50 }, market: { rate: steep } }),
      onSurface(surface(), { valuationDate }),
      onSurface(surface()),
    ];
    expect(priceMany(book, { tolerance: 0.1 }).map((result) => (result as PricingError).path)).toEqual([
      undefined,
      'model.volatility.min',
      undefined,
      'market.rate.values[1]',
      undefined,
      'market.valuationDate',
    ]);
  });

  it('is read again by the next call', () => {
    const volatility = { times: [1], values: [0.2] };
    const book = [request({ model: { volatility } })];
    priceMany(book);
    volatility.values[0] = 0.3;
    expect(priceMany(book)[0]).toHaveProperty('price', price(request({ model: { volatility: 0.3 } })).price);
  });

  it('has the vega of Black-Scholes on a flat surface', () => {
    const flat = onSurface({
      spots: [90, 110],
      times: [0.3, 2],
      values: [
        [0.2, 0.2],
        [0.2, 0.2],
      ],
    });
    expect(priceMany([flat], { greeks: ['vega'] })[0]).toHaveProperty('vega', expect.closeTo(37.524, 2));
  });
});

describe('typed arrays', () => {
  const typed = (numbers: number[]) => Float64Array.from(numbers);
  const changesWith = (list: (numbers: number[]) => ArrayLike<number>): Changes => ({
    market: {
      rate: { times: list([2, 1]), discountFactors: list([0.9, 0.96]) },
      dividendYield: { times: list([1]), values: list([0.01]) },
    },
    ...localVolatility(list([110, 90]), list([1, 0]), [list([0.2, 0.3]), list([0.25, 0.35])]),
  });

  it('are read as the plain lists are, and left as they were', () => {
    const [plain, changes] = [changesWith((numbers) => numbers), changesWith(typed)];
    expect(readWith(changes)).toStrictEqual(readWith(plain));
    expect(priceMany([request(changes)])).toEqual([price(request(plain))]);
    expect(solve(request(changes)).price).toBe(solve(request(plain)).price);
    expect(changes).toStrictEqual(changesWith(typed));
    expect(isCopyOf(plain, changes)).toBe(true);
  });

  it('may be of any kind that holds numbers', () => {
    const volatility: Surface = {
      spots: Int32Array.of(90, 110),
      times: Uint8Array.of(1),
      values: [Float32Array.of(0.25, 0.5)],
    };
    expect(readWith({ model: { type: 'local-volatility', volatility } })).toEqual(
      readWith(localVolatility([90, 110], [1], [[0.25, 0.5]])),
    );
  });

  it.each<[string, string, Changes]>([
    ['model.volatility.values[0][1]', 'NaN', localVolatility(typed([90, 110]), typed([0]), [typed([0.2, NaN])])],
    ['model.volatility.values', 'subarray', localVolatility([90, 110], [0], typed([0.2, 0.2]))],
    ['model.volatility.values', 'the limit is', localVolatility([90], [0], Array(30).fill(new Float64Array(40_000)))],
    ['model.volatility.spots', 'the limit is', localVolatility(new Float64Array(50_001), [0], [[0.2]])],
    ['model.volatility.spots[0]', 'bigint', localVolatility(BigInt64Array.of(90n), [0], [[0.2]])],
    ['model.volatility.spots', 'DataView', localVolatility(new DataView(new ArrayBuffer(8)), [0], [[0.2]])],
  ])('are refused at %s, with "%s"', (path, words, changes) => {
    expect(refusalOf(changes)).toMatchObject({ path, message: expect.stringContaining(words) as string });
  });
});

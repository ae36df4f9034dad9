import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chooser, localVolatility, put, readWith, refusalOf } from './helpers';

function yearsBetween(valuationDate: string, time: string, dayCount?: string): number | undefined {
  return readWith({ market: { valuationDate, dayCount, dividends: [{ time, amount: 1 }] } }).market.dividends?.[0].time;
}

describe('a date', () => {
  it.each([
    ['2027-11-10', '2028-09-15', undefined, 310 / 365],
    ['2027-11-10', '2028-09-15', 'act/360', 310 / 360],
    ['2027-11-10', '2027-11-09', 'act/365', -1 / 365],
    ['2027-02-28', '2027-08-31', '30/360', 183 / 360],
    ['2027-01-31', '2027-07-31', '30/360', 0.5],
    ['2027-01-31', '2028-02-29', '30/360', 389 / 360],
    ['2027-03-16T14:30:00', '2027-03-19T16:00:00-04:00', undefined, 77.5 / 8760],
    ['2027-03-16', '2027-03-16 11:30+0530', undefined, 6 / 8760],
    ['2027-03-16T00:00Z', '2027-03-16T00:00:01.5Z', undefined, 1.5 / 3600 / 8760],
  ])('counts from %s to %s under %s', (from, to, dayCount, years) => {
    expect(yearsBetween(from, to, dayCount)).toBeCloseTo(years, to.endsWith('-31') ? 11 : 14);
  });

  it('agrees with Date on any instant', () => {
    const instant = fc.date({ min: new Date('1990-01-01'), max: new Date('2080-01-01'), noInvalidDate: true });
    const agrees = fc.property(instant, instant, (from, to) => {
      const years = (to.getTime() - from.getTime()) / (365 * 86_400_000);
      expect(yearsBetween(from.toISOString(), to.toISOString())).toBeCloseTo(years, 12);
    });
    fc.assert(agrees, { seed: 1 });
  });

  it('keeps the 30th before the 31st under 30/360', () => {
    expect(yearsBetween('2027-03-30', '2027-03-31', '30/360')).toBeGreaterThan(0);
    expect(yearsBetween('2027-03-31', '2027-03-30', '30/360')).toBeLessThan(0);
    expect(yearsBetween('2027-03-31', '2027-03-31', '30/360')).toBe(0);
  });

  it('becomes years wherever a time can stand', () => {
    const everywhere = (time: string | number) => ({
      contract: {
        ...chooser([{ ...put, maturity: time, exercise: { type: 'american', from: time } }]),
        maturity: time,
        exercise: { type: 'bermudan', times: [0.5, time] },
        barrier: { type: 'in', lower: 90, times: [time] },
      },
      market: {
        valuationDate: '2027-01-01',
        rate: { times: [time], values: [0.01] },
        dividendYield: { times: [2, time], values: [0.01, 0.02] },
      },
    });
    const models = [
      (time: unknown) => localVolatility([100], [time], [[0.2]]),
      (time: unknown) => ({ model: { volatility: { times: [time], values: [0.2] } } }),
    ];
    for (const model of models) {
      const dated = readWith({ ...everywhere('2028-01-01'), ...model('2028-01-01') });
      expect(dated).toStrictEqual(readWith({ ...everywhere(1), ...model(1) }));
    }
  });

  it.each([
    ['03/04/2027', 'ambiguous'],
    ['20270618', 'hyphens'],
    ['2027/06/18', 'hyphens'],
    ['June 18, 2027', 'ISO 8601'],
    ['2027-6-18', 'ISO 8601'],
    ['2027-02-29', 'on the calendar'],
    ['2100-02-29', 'on the calendar'],
    ['2027-18-06', 'year, month, day'],
    ['2027-06-18T24:00', 'time of day'],
    ['2027-06-18T16:00 EST', 'ISO 8601'],
    ['2227-06-18', 'within 100 years'],
    ['2027-01-01', 'expired'],
    ['2027-03-16', 'same-day expiry'],
  ])('such as %s is refused as a maturity: %s', (maturity, words) => {
    const error = refusalOf({ contract: { maturity }, market: { valuationDate: '2027-03-16T14:30Z' } });
    expect(error).toMatchObject({ code: 'invalid-input', path: 'contract.maturity' });
    expect(error.message).toContain(words);
  });

  it.each([
    ['is missing', { contract: { maturity: '2027-06-18' } }],
    ['on the calendar', { market: { valuationDate: '2027-04-31' } }],
    ['whole days', { market: { valuationDate: '2027-04-30T12:00', dayCount: '30/360' } }],
  ])('needs a sound valuation date: %s', (words, changes) => {
    const { path, message } = refusalOf(changes);
    expect(path).toBe('market.valuationDate');
    expect(message).toContain(words);
  });
});

import { describe, expect, it } from 'vitest';
import { Pricing } from '../../src/pricing/pricing';
import { rootOf } from '../../src/problem/problem';
import { appliesOn, pillarsOf, timelineOf } from '../../src/problem/timeline';
import { type Changes, chooser, put, readWith } from '../request/helpers';

const problemWith = (changes: Changes) => new Pricing(readWith(changes), {}).problem;
const timesOf = (changes: Changes) => timelineOf(problemWith(changes)).map(({ time }) => time);

describe('timelineOf', () => {
  it('holds each event from now to maturity once, in order', () => {
    const contract = {
      exercise: { type: 'bermudan', times: [0.75, -0.5, 0.25, 0.75] },
      barrier: { type: 'out', lower: 80, times: [0.5, 0.25] },
    };
    const dividends = [2, 0.6, 0, -1, 1].map((time) => ({ time, amount: 1 }));
    const dates = timelineOf(problemWith({ contract, market: { dividends } }));
    expect(dates.map(({ time }) => time)).toEqual([0, 0.25, 0.5, 0.6, 0.75, 1]);
    expect(dates.map(({ amount }) => amount)).toEqual([0, 0, 0, 1, 0, 1]);
  });

  it("runs to the last maturity of a chooser's choices", () => {
    expect(timesOf({ contract: chooser([{ ...put, maturity: 2 }, put], 0.5) })).toEqual([0, 0.5, 1, 2]);
  });

  it('makes one date of times that differ by rounding alone', () => {
    const withDividendAt = (time: number) =>
      timesOf({
        contract: { exercise: { type: 'american', from: 0.3 } },
        market: { dividends: [{ time, amount: 1 }] },
      });
    expect(withDividendAt(0.1 + 0.2)).toEqual([0, 0.3, 1]);
    expect(withDividendAt(0.3 + 1e-9)).toHaveLength(4);
  });

  it('merges the dividends of one date, in whichever order they are listed', () => {
    const listed = [{ amount: 1 }, { fraction: 0.5 }, { amount: 2 }, { fraction: 0.25 }].map((d) => ({
      ...d,
      time: 0.5,
    }));
    for (const dividends of [listed, [...listed].reverse()]) {
      expect(timelineOf(problemWith({ market: { dividends } }))[1]).toMatchObject({ factor: 0.375, amount: 3 });
    }
  });
});

it('applies a dated schedule on its own dates, and a continuous one from its start', () => {
  const contract = { exercise: { type: 'american', from: 0.5 }, barrier: { type: 'out', lower: 80, times: [0, 0.75] } };
  const problem = problemWith({ contract });
  const { exercise, barriers } = rootOf(problem);
  const timesIn = [exercise!, barriers[0]].map(({ schedule }) =>
    timelineOf(problem).flatMap((date) => (appliesOn(schedule, date) ? [date.time] : [])),
  );
  expect(timesIn).toEqual([
    [0.5, 0.75, 1],
    [0, 0.75],
  ]);
});

it('lists the pillars of all curves once, in order', () => {
  const { dynamics } = problemWith({
    market: { rate: { times: [0.5, 0.75, 2], values: [0.01, 0.02, 0.03] } },
    model: { volatility: { times: [0.25, 0.5, 2], values: [0.2, 0.3, 0.25] } },
  });
  expect(pillarsOf(dynamics)).toEqual([0.25, 0.5, 0.75]);
});

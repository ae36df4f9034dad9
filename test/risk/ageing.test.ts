import { describe, expect, it } from 'vitest';
import { price } from '../../src/index';
import { american, blackScholes, DIVIDENDS, expectValues, request, revalueOne, surface, vanilla } from './support';

/** A fifth of a year. */
const days = 73;

describe('as days pass', () => {
  it('curves roll along their forwards, and the spot stays though a dividend went', () => {
    const curve = (first, second) => ({ times: [0.2, 1], values: [first, second] });
    const dividends = DIVIDENDS.slice(1).map(({ time, amount }) => ({ time: time - 0.2, amount }));
    const held = request(american, { rate: curve(0.01, 0.05), dividends: DIVIDENDS }, blackScholes(curve(0.1, 0.3)));
    const forward = Math.sqrt((0.09 - 0.002) / 0.8);
    const later = (shift) =>
      request({ ...american, maturity: 0.8 }, { rate: 0.06, dividends }, blackScholes(forward + shift));
    expectValues(held, [
      [{ days }, later(0)],
      [{ days, volatilityShift: 0.05 }, later(0.05)],
      [{ days, volatilityShift: 0.05, window: { min: 0.1, max: 1 } }, later(0.05)],
      [{ days, volatilityShift: 0.05, window: { min: 0, max: 0.2 } }, later(0)],
    ]);
  });

  it('a surface keeps its dates', () => {
    const under = (times) => ({ type: 'local-volatility', volatility: { ...surface(0.2), times } });
    const later = request({ ...american, maturity: 0.8 }, {}, under([-0.2, 0.8]));
    expectValues(request(american, {}, under([0, 1])), [[{ days }, later]]);
  });

  it('an option that expires is worth its payoff at the spot of the scenario', () => {
    const spots = (payoff): [object, number][] =>
      [80, 100, 130].map((at) => [{ days: 400, spotReturn: at / 100 - 1 }, payoff(at)]);
    expectValues(
      request(american, { dividends: DIVIDENDS }),
      spots((at) => Math.max(100 - at, 0)),
    );
    expectValues(
      request({ type: 'forward', strike: 90, maturity: 1 }),
      spots((at) => at - 90),
    );
    const model = { type: 'black-scholes', volatility: 0.2, correlation: 0.5 };
    const spread = request(
      vanilla('call', { strike: 9, underlying: { weights: [1, -1] } }),
      { spot: [100, 90] },
      model,
    );
    expectValues(
      spread,
      spots((at) => Math.max(at / 10 - 9, 0)),
      { tolerance: 1e-2 },
    );
  });

  it.each([
    [{ valuationDate: '2027-11-06', timeZone: 'America/New_York', closeTime: '16:00' }, '2027-11-08', '2027-11-09'],
    [{ valuationDate: '2027-03-13T10:00', timeZone: 'America/New_York' }, '2027-03-15T10:00', '2027-03-16'],
    [{ valuationDate: '2027-02-27', dayCount: '30/360' }, '2027-03-01', '2027-03-10'],
    [{ valuationDate: '2027-02-27', dayCount: 'act/360' }, '2027-03-01', '2027-03-10'],
  ])('two days are those of a later valuation date in %j', (clock, valuationDate, maturity) => {
    const call = vanilla('call', { maturity });
    expectValues(request(call, clock), [[{ days: 2 }, request(call, { ...clock, valuationDate })]], {
      tolerance: 1e-9,
    });
  });

  it('the holder of a Bermudan exercises on a date that passed, where that pays', () => {
    const bermudan = (maturity, times) => vanilla('put', { maturity, exercise: { type: 'bermudan', times } });
    expectValues(request(bermudan(1, [-0.1, 0.1, 0.6])), [
      [{ days, spotReturn: -0.4 }, 40],
      [{ days }, request(bermudan(0.8, [0.4]))],
      [{ days: 18.25, spotReturn: -0.4 }, request(bermudan(0.95, [0.05, 0.55]), { spot: 60 })],
    ]);
  });

  it('a chooser that matured has become its best choice', () => {
    const later = (right, spot) => request(vanilla(right, { maturity: 0.8 }), { spot });
    const chooser = { type: 'chooser', maturity: 0.1, choices: [vanilla('call'), vanilla('put')] };
    expectValues(request(chooser), [
      [{ days, spotReturn: 0.1 }, later('call', 110)],
      [{ days, spotReturn: -0.2 }, later('put', 80)],
      [{ days: 500, spotReturn: -0.2 }, 20],
    ]);
  });
});

describe('a barrier', () => {
  const call = (maturity, barrier?) => vanilla('call', { maturity, strike: 80, barrier });

  it('has been touched by a spot that moves through it', () => {
    expectValues(request(call(1, { type: 'out', lower: 90, upper: 130, rebate: 2 })), [
      [{ spotReturn: -0.2 }, 2],
      [{ spotReturn: 0.4, days: 500 }, 2],
      [{ spotReturn: 0.1, days: 500 }, 30],
    ]);
    expectValues(request(call(1, { type: 'in', lower: 90, rebate: 2 })), [
      [{ spotReturn: -0.15 }, request(call(1), { spot: 85 })],
      [{ spotReturn: -0.15, days: 500 }, 5],
      [{ days: 500 }, 2],
    ]);
  });

  it('stays touched when the spot moves back', () => {
    expectValues(request(call(1, { type: 'out', lower: 105, rebate: 2 })), [[{ spotReturn: 0.2 }, 2]]);
    expectValues(request(call(1, { type: 'in', lower: 105 })), [
      [{ spotReturn: 0.2 }, request(call(1), { spot: 120 })],
    ]);
    const oneTouch = { type: 'digital', right: 'call', strike: 95, cash: 3, maturity: 1, exercise: 'american' };
    expectValues(request(oneTouch), [[{ spotReturn: -0.3 }, 3]]);
  });

  it('is observed at the spot of the scenario on a date that passed, and not before', () => {
    const dated = (type, times) => ({ type, lower: 90, rebate: 1, times });
    const at85 = (contract) => request(contract, { spot: 85 });
    expectValues(request(call(1, dated('out', [0.1, 0.6]))), [
      [{ spotReturn: -0.15 }, at85(call(1, dated('out', [0.1, 0.6])))],
      [{ spotReturn: -0.15, days }, 1],
      [{ days }, request(call(0.8, dated('out', [0.4])))],
    ]);
    expectValues(request(call(1, dated('in', [0.1, 0.6]))), [[{ spotReturn: -0.15, days }, at85(call(0.8))]]);
  });

  it('and an exercise date that both passed keep their order', () => {
    const put = (type, exercised) =>
      request(
        vanilla('put', {
          exercise: { type: 'bermudan', times: [exercised] },
          barrier: { type, lower: 90, times: [0.1] },
        }),
      );
    const fall = { spotReturn: -0.4, days };
    expectValues(put('out', 0.05), [[fall, 40]]);
    expectValues(put('out', 0.15), [[fall, 0]]);
    expectValues(put('in', 0.15), [[fall, 40]]);
    expectValues(put('in', 0.05), [[fall, request(vanilla('put', { maturity: 0.8 }), { spot: 60 })]]);
  });
});

describe('an Asian', () => {
  const asian = (maturity, terms) => ({ type: 'asian', right: 'call', strike: 100, maturity, ...terms });
  const spots = [85, 100, 120];

  it.each([[{}], [{ exercise: 'american' }], [{ strike: 'floating' }]])(
    'fixes at the spot of the scenario: %j',
    (terms) => {
      const held = asian(1, { ...terms, fixings: [0.1, 0.15, 0.6, 1], accrued: { average: 94, fixings: 1 } });
      const later = (spot) =>
        asian(0.8, { ...terms, fixings: [0.4, 0.8], accrued: { average: (94 + 2 * spot) / 3, fixings: 3 } });
      const cases = spots.map((spot): [object, object] => [
        { days, spotReturn: spot / 100 - 1 },
        request(later(spot), { spot }),
      ]);
      expectValues(request(held), cases, { tolerance: 1e-2 });
    },
  );

  it.each([[{}], [{ dividends: [{ time: 0.5, amount: 1 }] }]])('accrues continuously at that spot: %j', (changes) => {
    const dividends = 'dividends' in changes ? [{ time: 0.3, amount: 1 }] : [];
    const later = (spot) => asian(0.8, { accrued: { average: (94 * 0.3 + 0.2 * spot) / 0.5, years: 0.5 } });
    expectValues(
      request(asian(1, { accrued: { average: 94, years: 0.3 } }), changes),
      [
        ...spots.map((spot): [object, object] => [
          { days, spotReturn: spot / 100 - 1 },
          request(later(spot), { spot, dividends }),
        ]),
        [{ days: 500, spotReturn: 0.2 }, (94 * 0.3 + 120) / 1.3 - 100],
      ],
      { tolerance: 1e-2 },
    );
  });

  it('accrues in the shortest time too, which theta leaves out', () => {
    const after = (years) =>
      request(asian(1 - years, { accrued: { average: (80 + 100 * years) / (1 + years), years: 1 + years } }));
    const [earlier, later] = [-0.01, 0.01].map((years) => price(after(years), { tolerance: 1e-6 }).price);
    const { total } = revalueOne(after(0), [{ days: 365e-6 }]);
    expect((1e6 * total[0]) / ((later - earlier) / 0.02)).toBeCloseTo(1, 2);
  });
});

describe('a convertible', () => {
  const bond = (elapsed, terms = {}) => ({
    ...{ type: 'convertible', maturity: 1.1 - elapsed, face: 100, conversionRatio: 1 },
    coupons: [0.1, 0.6, 1.1].map((time) => ({ time: time - elapsed, amount: 3, accrualStart: time - elapsed - 0.5 })),
    calls: [{ from: 0.5 - elapsed, to: 1.1 - elapsed, cleanPrice: 110 }],
    ...terms,
  });

  it('counts a coupon that was paid as cash, and the last one only if it is redeemed', () => {
    expectValues(request(bond(0)), [
      [{ days, spotReturn: -0.1 }, request(bond(0.2), { spot: 90 }), 3],
      [{ days: 36.5 }, request(bond(0.1)), 3],
      [{ days: 500, spotReturn: -0.1 }, 103, 6],
      [{ days: 500, spotReturn: 0.2 }, 120, 6],
    ]);
  });

  it('keeps the start of a first coupon that has none written', () => {
    const puts = (elapsed) => [{ from: -elapsed, to: 1 - elapsed, cleanPrice: 105 }];
    const held = bond(0, { coupons: [{ time: 1, amount: 8 }], puts: puts(0) });
    const later = bond(0.2, { coupons: [{ time: 0.8, amount: 8, accrualStart: -0.2 }], puts: puts(0.2) });
    expectValues(request(held, { rate: 0.15 }), [
      [{ days, spotReturn: -0.5 }, request(later, { rate: 0.15, spot: 50 })],
    ]);
  });
});

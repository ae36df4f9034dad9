import { describe, expect, it } from 'vitest';
import { impliedVolatility, price, solve } from '../../src/index';
import { finiteDifferences } from '../../src/methods/index';
import { errorOf } from '../request/helpers';
import { basketOf, exactly, expectWithin, requestOf } from '../support';
import { merton } from './models';

const barred = (barrier, { contract, ...rest } = {}) =>
  requestOf({ contract: { barrier: { type: 'out', lower: 90, ...barrier }, ...contract }, ...rest });
const digital = (terms) => ({ type: 'digital', right: 'put', strike: 90, pays: 'asset', ...terms });

/** The same request on the first of two assets. */
const onTwo = ({ contract, market, model }) =>
  basketOf({
    contract: { ...contract, underlying: { weights: [1, 0] } },
    market: { ...market, spot: [market.spot, 50], dividends: market.dividends && [market.dividends, []] },
    model: { volatility: [model.volatility, model.volatility] },
  });

function expectAlike(first, second, tolerance = 1e-3): void {
  const [a, b] = [first, second].map((request) => price(request, { tolerance }));
  expect(a.converged && b.converged).toBe(true);
  expectWithin(a.price, b.price, a.errorEstimate + b.errorEstimate + 1e-9);
}

describe("a barrier's window", () => {
  it('is no window from now to maturity, no barrier once over, and a date if it is one moment', () => {
    expectAlike(barred({ from: -1, to: 1 }), barred({}));
    expectAlike(barred({ to: -0.1 }, { market: { spot: 80 } }), requestOf({ market: { spot: 80 } }));
    expectAlike(barred({ from: 0.5, to: 0.5 }), barred({ times: [0.5] }));
    expectAlike(barred({ from: 1 }), barred({ times: [1] }));
  });

  it('includes an end that is now', () => {
    expect(price(barred({ to: 0, rebate: 2 }, { market: { spot: 89 } })).price).toBe(2);
    expectAlike(barred({ to: 0 }), requestOf());
  });

  it('knocks in what it does not knock out, under jumps', () => {
    const [out, into] = ['out', 'in'].map((type) => price(barred({ type, from: 0.3, to: 0.6 }, { model: merton })));
    expectWithin(out.price + into.price, exactly(requestOf({ model: merton })), 2e-3);
  });

  it('sees a certain path only while it is open', () => {
    // The spot rises through 102 after 0.396 years.
    const valueOf = (barrier) =>
      price(
        barred(
          { lower: undefined, upper: 102, rebate: 7, ...barrier },
          { contract: { strike: 110 }, model: { volatility: 0 } },
        ),
      ).price;
    expectWithin(valueOf({ to: 0.39 }), 110 * Math.exp(-0.05) - 100, 1e-9);
    expectWithin(valueOf({ from: 0.2, to: 0.4 }), 7 / 1.02, 1e-9);
    expectWithin(valueOf({ from: 0.6 }), 7 * Math.exp(-0.03), 1e-9);
  });

  it.each([(request) => request, onTwo])(
    'opens after a dividend of its first date, and closes after one of its last',
    (on) => {
      const rest = {
        contract: { strike: 110 },
        market: { rate: 0, dividends: [{ time: 0.5, amount: 10 }] },
        model: { volatility: 0 },
      };
      expectWithin(price(on(barred({ lower: undefined, upper: 95, from: 0.5, rebate: 1 }, rest))).price, 20, 1e-9);
      expectWithin(price(on(barred({ lower: 95, to: 0.5, rebate: 1 }, rest))).price, 1, 1e-9);
    },
  );

  it.each([
    [{ to: 0.4, rebate: 2 }, {}],
    [{}, { market: { dividends: [{ time: 1, amount: 3 }] } }],
    [{ type: 'in', from: 0.3, to: 0.7 }, {}],
    [{ from: 0.3 }, { contract: { exercise: { type: 'bermudan', times: [0.3] } } }],
    [{ upper: 110, from: 0.3, to: 0.6 }, { market: { dividends: [0.3, 0.6].map((time) => ({ time, amount: 3 })) } }],
  ])('is the same on a lattice: %j, %j', (barrier, changes) => {
    expectAlike(onTwo(barred(barrier, changes)), barred(barrier, changes), 1e-2);
  });

  it('is read at later times for what the contract would cost then', () => {
    const spotRange = { min: 85, max: 100 };
    const solution = solve(barred({ from: 0.2, to: 0.4 }), {
      spotRange,
      timeRange: { min: 0, max: 0.5 },
      tolerance: 0.01,
    });
    for (const time of [0.1, 0.2, 0.3, 0.4, 0.401, 0.5]) {
      for (const spot of [87, 95]) {
        const then = barred(
          { from: 0.2 - time, to: 0.4 - time },
          { contract: { maturity: 1 - time }, market: { spot } },
        );
        expectWithin(solution.at({ spot, time }).price, price(then).price, 0.011);
      }
    }
  });

  it('takes dates', () => {
    const market = { valuationDate: '2027-01-01' };
    expect(price(barred({ from: '2027-03-15', to: '2027-05-27' }, { market })).price).toBe(
      price(barred({ from: 0.2, to: 0.4 })).price,
    );
  });

  it.each([
    [{ from: 0.2, times: [0.5] }, 'contract.barrier.from'],
    [{ to: 0.2, times: [0.5] }, 'contract.barrier.to'],
    [{ from: 0.6, to: 0.5 }, 'contract.barrier.from'],
    [{ to: 1.1 }, 'contract.barrier.to'],
  ])('is refused as %j', (barrier, path) => {
    expect(errorOf(() => price(barred(barrier)))).toMatchObject({ code: 'invalid-input', path });
  });
});

describe('a digital that pays the asset', () => {
  it('is the strike in cash less a put, under jumps', () => {
    const [cash, put] = [digital({ pays: 'cash', cash: 90 }), { strike: 90 }].map((contract) =>
      exactly(requestOf({ contract, model: merton })),
    );
    expectWithin(price(requestOf({ contract: digital({}), model: merton })).price, cash - put, 1e-6);
  });

  it('pays at a touch the spot of that moment', () => {
    const contract = digital({ exercise: 'american' });
    expect(price(requestOf({ contract, market: { spot: 80 } }))).toMatchObject({ price: 80, delta: 1, theta: 0 });
    const market = { rate: 0, dividends: [{ time: 0.5, amount: 25 }] };
    expectWithin(price(requestOf({ contract, market, model: { volatility: 0 } })).price, 75, 1e-9);
  });

  it('is with a knock-out of the share the share itself, though jumps overshoot', () => {
    const touch = price(requestOf({ contract: digital({ exercise: 'american' }), model: merton }));
    const share = price(barred({}, { contract: { type: 'forward', strike: 0 }, model: merton }));
    expectWithin(touch.price + share.price, 100, touch.errorEstimate + share.errorEstimate);
  });

  it.each(['european', 'american', { type: 'american', from: 0.5 }, { type: 'bermudan', times: [0.5] }])(
    'is the same on a lattice: %j',
    (exercise) => {
      const request = requestOf({ contract: digital({ exercise }) });
      expectAlike(onTwo(request), request, 0.03);
    },
  );

  it('has an implied volatility', () => {
    const request = requestOf({ contract: digital({ strike: 105 }) });
    expectWithin(impliedVolatility(request, exactly(request), { root: 'nearest' }).volatility, 0.2, 1e-6);
  });

  it('takes no cash', () => {
    const error = errorOf(() => price(requestOf({ contract: digital({ cash: 1 }) })));
    expect(error).toMatchObject({ code: 'invalid-input', path: 'contract.cash' });
  });
});

it.each([barred({ to: 0.5 }), barred({ from: 0.5 }), requestOf({ contract: digital({ exercise: 'american' }) })])(
  'a scheme refuses $contract',
  (request) => expect(errorOf(() => price(request, { method: finiteDifferences() })).code).toBe('unsupported'),
);

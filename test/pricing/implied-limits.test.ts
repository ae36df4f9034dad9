import { expect, it } from 'vitest';
import { impliedVolatility } from '../../src/index';
import { exactly, requestOf } from '../support';

it('sees a peak of the price that lies between its samples', () => {
  const digital = requestOf({ contract: { type: 'digital', right: 'call', strike: 130 }, model: { volatility: 0.63 } });
  expect(() => impliedVolatility(digital, exactly(digital))).toThrow(/does not determine a volatility/);
  expect(() => impliedVolatility(digital, 0.3)).toThrow(/above 0\.2447/);
});

it('refuses a quote that is nearer to its lower bound than any price can be known', () => {
  const request = requestOf({
    contract: { strike: 130, exercise: 'american' },
    market: { rate: { times: [0.5, 1], values: [0.05, 0.06] } },
  });
  expect(() => impliedVolatility(request, 30 + 1e-9, { maxWork: 1e6 })).toThrow(/does not determine a volatility/);
});

it('says that it has not converged when the work runs out', () => {
  const request = requestOf({ contract: { exercise: 'american' }, market: { dividends: [{ time: 0.4, amount: 2 }] } });
  expect(impliedVolatility(request, 7, { maxWork: 1 }).converged).toBe(false);
});

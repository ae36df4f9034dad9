import { expect, it } from 'vitest';
import { createChain } from '../../src/chain/index';
import { until } from '../../src/errors/time-limit';

const market = { spot: 100, rate: 0.04, dividends: [{ time: 0.2, amount: 1 }] };
const options = { strike: [90, 100], maturity: [1, 1], right: ['put', 'put'], exercise: 'american' };
const surface = { type: 'local-volatility', volatility: { spots: [50, 150], times: [1], values: [[0.3, 0.2]] } };

it('ends the call, not each row in turn, when the time of the work around it is up', () => {
  const chain = createChain(options, market);
  expect(() => until(0, () => chain.price(surface))).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
});

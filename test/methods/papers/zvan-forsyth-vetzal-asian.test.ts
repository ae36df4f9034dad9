import { describe, expect, it } from 'vitest';
import { price, type PricingRequest } from '../../../src/index';
import { fluxLimited, type FluxLimitedOptions, recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { expectRefusal, optionUnder } from './support';

const option = (volatility: number, terms: object, market: object) =>
  optionUnder({ type: 'black-scholes', volatility }, { type: 'asian', right: 'call', ...terms }, market);
const onGrid = (request: PricingRequest, options: FluxLimitedOptions, cells: number[], steps: number) =>
  price(request, { tolerance: 0.01, method: fluxLimited({ ...options, grid: { cells, steps } }) }).price;

describe('zvan-forsyth-vetzal-asian', () => {
  it("repeats the digits of Tables 2 and 3 by Rogers and Shi's equation", () => {
    expectWithin(onGrid(option(0.05, { maturity: 1 }, { rate: 0.15 }), {}, [200], 400), 6.779, 1e-3);
    const floating = option(0.1, { maturity: 1, right: 'put', strike: 'floating' }, { rate: 0.15 });
    expectWithin(onGrid(floating, {}, [80], 400), 0.123, 1e-3);
  });

  it('smears a drifting kink less than upstream faces do', () => {
    const call = option(0.01, { type: 'vanilla', strike: 15, maturity: 1 }, { spot: 13, rate: 0.15 });
    const [limited, upstream] = (['van-leer', 'upstream'] as const).map((faces) =>
      Math.abs(onGrid(call, { faces, domain: { min: 0, max: 20 }, width: 100 }, [200], 100) - 0.10820875),
    );
    expect(limited).toBeLessThan(upstream / 4);
  });

  it('prices the American put in the logarithm too', () => {
    const terms = { type: 'vanilla', right: 'put', strike: 40, maturity: 1 / 3, exercise: 'american' };
    expectWithin(onGrid(option(0.3, terms, { spot: 40 }), { coordinate: 'log-spot' }, [200], 50), 2.47651, 2e-3);
  });

  it('prices an American Asian on the plane', () => {
    const call = option(0.2, { strike: 95, exercise: 'american' }, { rate: 0.1 });
    expectWithin(onGrid(call, {}, [44, 40], 30), 7.4658, 0.02);
  });

  it('refuses fixings', () => {
    expectRefusal(option(0.2, { fixings: [0.1, 0.25] }, {}), recipes['zvan-forsyth-vetzal-asian'], 'fixings');
  });
});

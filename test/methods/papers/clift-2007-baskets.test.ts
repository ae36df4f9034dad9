import { describe, expect, it } from 'vitest';
import { price } from '../../../src/index';
import { recipes } from '../../../src/methods/index';
import { expectWithin } from '../../support';
import { basketOption, expectBasketAgreement } from './basket-support';

const method = recipes['clift-2007'];
const RATE = 0.05;
const YIELDS = [0.02, 0.04];
const MARKET = { spot: [100, 96], rate: RATE, dividendYield: YIELDS };
const DIFFUSION = { volatility: [0.2, 0.3], correlation: 0.5 };
const JUMPS = { intensity: 1.2, mean: [-0.1, 0.1], stdDev: [0.12, 0.15], correlation: -0.4 };
const MERTON = { type: 'merton', volatility: [0.12, 0.15], correlation: 0.3, jumps: JUMPS };
const AMERICAN_PUT = { right: 'put', exercise: 'american' };

const call = (weights: number[], strike: number) => ({ right: 'call', maturity: 1, strike, underlying: { weights } });
const onGrid = (cells: number, steps: number, options?: object) => ({
  method: method.with({ ...options, grid: { cells: [cells, cells], steps } }),
});

/** Over a year, from the forwards of what is received and paid, and the variance of the logarithm of their ratio. */
const black = (received: number, paid: number, variance: number): number =>
  paid <= 0
    ? Math.exp(-RATE) * (received - paid)
    : price({
        contract: { type: 'vanilla', right: 'call', strike: paid, maturity: 1 },
        market: { spot: received, rate: RATE, dividendYield: RATE },
        model: { type: 'black-scholes', volatility: Math.sqrt(variance) },
      }).price;
const forwardsOf = (spots: number[]): number[] => spots.map((spot, i) => spot * Math.exp(RATE - YIELDS[i]));

/** Given the second asset the first is lognormal. Its weight must be positive. */
function byConditioning(spots: number[], weights: number[], strike: number, { volatility, correlation } = DIFFUSION) {
  const [first, second] = forwardsOf(spots);
  const [shared, own] = [correlation * volatility[0], volatility[1]];
  let sum = 0;
  for (let z = -8; z <= 8; z += 0.02) {
    const received = weights[0] * first * Math.exp(shared * z - shared ** 2 / 2);
    const paid = strike - weights[1] * second * Math.exp(own * z - own ** 2 / 2);
    sum += Math.exp(-(z ** 2) / 2) * black(received, paid, volatility[0] ** 2 - shared ** 2);
  }
  return (0.02 * sum) / Math.sqrt(2 * Math.PI);
}

/** Margrabe's formula for each count of jumps. */
function exchangeWithJumps({ volatility, correlation, jumps }: typeof MERTON): number {
  const ofRatio = ([a, b]: number[], rho: number): number => a * a + b * b - 2 * rho * a * b;
  const growth = jumps.mean.map((mean, i) => Math.exp(mean + jumps.stdDev[i] ** 2 / 2));
  let sum = 0;
  for (let count = 0, chance = Math.exp(-jumps.intensity); count < 25; chance *= jumps.intensity / ++count) {
    const [received, paid] = forwardsOf(MARKET.spot).map(
      (forward, i) => forward * growth[i] ** count * Math.exp(jumps.intensity * (1 - growth[i])),
    );
    const variance = ofRatio(volatility, correlation) + count * ofRatio(jumps.stdDev, jumps.correlation);
    sum += chance * black(received, paid, variance);
  }
  return sum;
}

describe('clift-2007 on baskets and spreads', () => {
  it.each([
    ['spread', [100, 96], [1, -1], 5],
    ['basket of unlike spots', [100, 4], [0.5, 12], 100],
  ])('meets the default tolerance on a %s', (_name, spot, weights, strike) => {
    const ours = price(basketOption(call(weights, strike), { ...MARKET, spot }, DIFFUSION), { method });
    expect(ours.converged).toBe(true);
    expectWithin(ours.price, byConditioning(spot, weights, strike), Math.min(ours.errorEstimate, 1e-4));
  });

  it('is of second order, though the kink runs between the nodes', () => {
    const request = basketOption(call([1, -1], 5), MARKET, DIFFUSION);
    const exact = byConditioning(MARKET.spot, [1, -1], 5);
    const [coarse, middle, fine] = [24, 48, 96].map((cells) => price(request, onGrid(cells, cells / 2)).price - exact);
    for (const ratio of [coarse / middle, middle / fine]) expectWithin(Math.log2(ratio), 2, 0.3);
  });

  it('takes an asset that hardly moves', () => {
    const model = { volatility: [0.5, 0.01], correlation: 0.5 };
    const ours = price(basketOption(call([1, -1], 5), MARKET, model), { method, tolerance: 0.05 });
    expectWithin(ours.price, byConditioning(MARKET.spot, [1, -1], 5, model), Math.min(ours.errorEstimate, 0.05));
  });

  it("meets the default tolerance on an exchange with jumps, by Margrabe's formula", () => {
    const ours = price(basketOption(call([1, -1], 0), MARKET, MERTON), { method });
    expect(ours.converged).toBe(true);
    expectWithin(ours.price, exchangeWithJumps(MERTON), Math.min(ours.errorEstimate, 1e-3));
  });

  it.each(['restricted', 'skewed', 'rotated'])('is monotone on a %s mesh', (mesh) => {
    const ours = price(basketOption(call([1, -1], 0), MARKET, MERTON), onGrid(48, 16, { mesh }));
    expect(ours.diagnostics.counts!.negativeWeights).toBe(0);
    expectWithin(ours.price, exchangeWithJumps(MERTON), Math.min(ours.errorEstimate, 0.6));
  });

  it('agrees with the default method on an American spread with jumps', () => {
    expectBasketAgreement(basketOption({ ...call([1, -1], 5), ...AMERICAN_PUT }, MARKET, MERTON), method, 0.02);
  });

  it('agrees with the default method on an American geometric mean under a curve', () => {
    const market = { ...MARKET, rate: { times: [0.5, 1], values: [0.02, 0.06] } };
    const terms = { ...call([], 100), ...AMERICAN_PUT, underlying: 'geometric' };
    expectBasketAgreement(basketOption(terms, market, DIFFUSION), method, 0.01);
  });

  // The value is convex in the spots, so more jumps are worth more everywhere.
  it.each([
    ['upper', 1.2],
    ['lower', 0.6],
  ])('takes an end of an uncertain intensity for the %s bound of an exchange', (bound, intensity) => {
    const jumps = { ...JUMPS, intensity: { min: 0.6, max: 1.2 } };
    const request = basketOption(call([1, -1], 0), MARKET, { ...MERTON, type: 'uncertain-jumps', jumps, bound });
    const exact = exchangeWithJumps({ ...MERTON, jumps: { ...JUMPS, intensity } });
    const ours = price(request, onGrid(64, 24));
    expectWithin(ours.price, exact, Math.min(ours.errorEstimate, 0.02 * exact));
  });

  it('agrees with the default method on an American basket with uncertain means', () => {
    const jumps = { ...JUMPS, mean: [{ min: -0.1, max: 0 }, 0.1] };
    const model = { ...MERTON, type: 'uncertain-jumps', jumps, bound: 'upper' };
    const request = basketOption({ ...call([0.5, 0.5], 100), ...AMERICAN_PUT }, MARKET, model);
    const [ours, truth] = [price(request, onGrid(64, 24)), price(request)];
    expectWithin(ours.price, truth.price, Math.min(ours.errorEstimate, 0.02 * truth.price));
  });
});

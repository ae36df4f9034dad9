// Parameters such as fits give: the Feller condition fails, and the correlation is far from zero.
import { describe, expect, it } from 'vitest';
import { price } from '../../src/index';
import { expectWithin } from '../support';

const vanilla = (right, strike, maturity, terms) => ({ type: 'vanilla', right, strike, maturity, ...terms });
const heston = (v0, kappa, theta, volOfVol, correlation) => ({
  type: 'heston',
  v0,
  kappa,
  theta,
  volOfVol,
  correlation,
});
const american = { exercise: 'american' };
const upAndOut = (upper) => ({ barrier: { type: 'out', upper } });

// The values are those of a separate Craig-Sneyd solver, extrapolated, each with its uncertainty.
describe.each([
  [
    'an up-and-out call',
    vanilla('call', 100, 1, upAndOut(115)),
    { rate: 0.0411 },
    heston(0.024, 0.2, 0.02, 0.5, -0.75),
    5.1206,
    5e-4,
  ],
  [
    'a short up-and-out call',
    vanilla('call', 100, 0.25, upAndOut(115)),
    { rate: 0.035, dividendYield: 0.007 },
    heston(0.0773, 0.574, 0.0952, 1.06, -0.81),
    3.92484,
    3e-3,
  ],
  [
    'an American put',
    vanilla('put', 105, 2, american),
    { rate: 0.049, dividendYield: 0.016 },
    heston(0.0624, 1.74, 0.0593, 1.34, -0.72),
    10.22437,
    9e-4,
  ],
  [
    'a put just outside its boundary',
    vanilla('put', 100, 1, american),
    { spot: 73.1, rate: 0.04, dividendYield: 0.002 },
    heston(0.0461, 1.58, 0.122, 0.33, -0.38),
    26.90929,
    2e-4,
  ],
])('%s', (_, contract, market, model, value, uncertainty) => {
  it('meets the default tolerance with a fraction of the default work', () => {
    const result = price({ contract, market: { spot: 100, ...market }, model }, { maxWork: 1e8 });
    expect(result.converged).toBe(true);
    expectWithin(result.price, value, result.errorEstimate + uncertainty);
  });
});

it('has the Greeks of the payoff just inside the boundary', () => {
  const { delta, gamma, theta, converged } = price({
    contract: vanilla('put', 100, 0.5, american),
    market: { spot: 86.141, rate: 0.053, dividendYield: 0.006 },
    model: heston(0.148, 0.909, 0.0265, 1.31, -0.93),
  });
  expect({ delta, gamma, theta, converged }).toEqual({ delta: -1, gamma: 0, theta: 0, converged: true });
});

it('prices a barrier as reflection does, without correlation or carry', () => {
  const request = (contract) => ({
    contract,
    market: { spot: 100, rate: 0.03, dividendYield: 0.03 },
    model: heston(0.09, 0.8, 0.03, 1.4, 0),
  });
  const reflected = (105 / 90) * price(request(vanilla('put', 90 ** 2 / 105, 1.5)), { tolerance: 1e-8 }).price;
  const knockIn = price(request(vanilla('call', 105, 1.5, { barrier: { type: 'in', lower: 90 } })));
  expect(knockIn.converged).toBe(true);
  expectWithin(knockIn.price, reflected, knockIn.errorEstimate);
});

describe.each([
  [8, -0.03, 0.05, 1000],
  [200, 0, 0.019, 200],
  [60, -0.02, 0.02, 2000],
  [1000, 0, 0.006, 200],
])('%d jumps a year of mean %d', (intensity, mean, stdDev, mostSteps) => {
  it('have the value and the theta of the Fourier integral', () => {
    const model = { ...heston(0.04, 2, 0.06, 0.8, -0.6), type: 'bates', jumps: { intensity, mean, stdDev } };
    const market = { spot: 100, rate: 0.03 };
    // A barrier that no path reaches calls for the grid.
    const grid = price({ contract: vanilla('put', 95, 1, upAndOut(1e6)), market, model });
    expect(grid).toMatchObject({ converged: true, diagnostics: { method: 'grid' } });
    expect(grid.diagnostics.steps).toBeLessThan(mostSteps);
    const exact = price({ contract: vanilla('put', 95, 1), market, model }, { tolerance: 1e-8 });
    expectWithin(grid.price, exact.price, grid.errorEstimate);
    expectWithin(grid.theta, exact.theta, 0.01);
  });
});

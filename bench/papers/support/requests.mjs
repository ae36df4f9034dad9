// The test problem that the literature on jumps shares (d'Halluin, Forsyth and Vetzal 2005).
import { price, solve } from 'freebound';
import { withSpot } from '../../support/pricing.mjs';

export const MERTON = { type: 'merton', volatility: 0.15, jumps: { intensity: 0.1, mean: -0.9, stdDev: 0.45 } };
export const KOU = {
  type: 'kou',
  volatility: 0.15,
  jumps: { intensity: 0.1, upProbability: 0.3445, upRate: 3.0465, downRate: 3.0775 },
};

export const vanilla = (model, right, terms) => ({
  contract: { type: 'vanilla', right, strike: 100, maturity: 0.25, ...terms },
  market: { spot: 100, rate: 0.05 },
  model,
});

/** For a European option, by the Fourier integral. */
export const exactly = (request, spot = request.market.spot) => price(withSpot(request, spot), { tolerance: 1e-9 });

/** On a method's fixed grid, however much work that is. */
export const solveBy = (request, method, spotRange) => solve(request, { method, spotRange, maxWork: 1e13 });

// The convertible that the literature shares (Ayache, Forsyth and Vetzal 2003), and its simpler relatives.
import { price } from 'freebound';
import { bondScheme } from 'freebound/methods';

export const TF = { type: 'tsiveriotis-fernandes', spread: 0.02 };
export const AFV = { type: 'ayache-forsyth-vetzal', hazardRate: 0.02, recovery: 0, stockDrop: 0 };

export const COUPONS = { coupons: Array.from({ length: 10 }, (_, k) => ({ time: (k + 1) / 2, amount: 4 })) };
export const CALLABLE = { ...COUPONS, calls: [{ from: 2, to: 5, cleanPrice: 110 }] };
export const FULL = { ...CALLABLE, puts: [{ from: 3, to: 3, cleanPrice: 105 }] };

export const UNDAMPED = { type: 'theta', implicitSteps: 0 };

/** Kazbek's even elements on (-6, 2) in the logarithm of the spot over 100. */
export const KAZBEK_GRID = {
  knots: 'uniform',
  kinkAt: 'anywhere',
  domain: { min: 100 * Math.exp(-6), max: 100 * Math.exp(2) },
};

export const convertible = (credit, terms) => ({
  contract: { type: 'convertible', maturity: 5, face: 100, conversionRatio: 1, ...terms },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
  credit,
});

export const priceBond = (request, options, cells, steps = cells) =>
  price(request, { method: bondScheme({ ...options, grid: { cells: [cells], steps } }), maxWork: 1e13 });

export const perStep = ({ diagnostics }) => diagnostics.iterations / diagnostics.steps;

import { rounded } from '../random.mjs';
import { EXERCISES, PAYOFFS } from './contract.mjs';
import { ANY_EXERCISE, DIVIDENDS, EARLY, HARD_TOLERANCES, OBSERVED, SOMETIMES, TERM_SHEETS, menu } from './menu.mjs';
import { drawRequest } from './request.mjs';

const drawBound = (random) => random.pick(['lower', 'upper']);
const share = (random, min, max) => rounded(random.uniform(min, max), 3);

const scaled = (volatility, factor) =>
  typeof volatility === 'number'
    ? rounded(factor * volatility, 3)
    : { ...volatility, values: volatility.values.map((row) => row.map((each) => rounded(factor * each, 3))) };

const drawParty = (random) => ({
  hazardRate: rounded(random.logUniform(0.002, 0.15), 3),
  recovery: share(random, 0, 0.8),
});

/** Each turns the fields of a Black-Scholes or local-volatility request into those of a nonlinear one. */
const NONLINEAR = {
  uncertain: (random, { model: { volatility } }) => ({
    model: {
      type: 'uncertain-volatility',
      volatility: { min: scaled(volatility, random.uniform(0.35, 0.95)), max: volatility },
      bound: drawBound(random),
    },
  }),
  leland: (random, { model }) => ({ model: { ...model, type: 'leland', lelandNumber: share(random, 0.02, 0.85) } }),
  funding: (random, { model, market }) => ({
    model: {
      ...model,
      type: 'borrow-lend',
      borrowRate: market.rate + share(random, 0, 0.05),
      stockBorrowFee: share(random, 0, 0.03),
      bound: drawBound(random),
    },
  }),
  xva: (random) => ({
    credit: {
      type: 'xva',
      own: drawParty(random),
      counterparty: drawParty(random),
      fundingSpread: share(random, 0, 0.03),
    },
  }),
};

function drawNonlinear(random, features) {
  const { request, deviation } = drawRequest(random, features);
  return { request: { ...request, ...NONLINEAR[features.kind](random, request) }, deviation };
}

const ANY_KIND = Object.keys(NONLINEAR);
const OFFERS = {
  'uncertain-european': {
    kind: ['uncertain', 'uncertain', 'leland'],
    payoff: ['butterfly', 'digital', 'piecewise-linear'],
  },
  'uncertain-surfaces': { kind: 'uncertain', surface: true, payoff: PAYOFFS, exercise: ['european', ...EXERCISES] },
  'nonlinear-exercise': { kind: ANY_KIND, payoff: PAYOFFS, exercise: EARLY, dividends: [false, false, ...DIVIDENDS] },
  'nonlinear-barrier': { kind: ANY_KIND, barrier: OBSERVED, exercise: ['european', 'european', 'american'] },
  'nonlinear-terms': { kind: ANY_KIND, ...TERM_SHEETS },
  'nonlinear-corners': {
    kind: ANY_KIND,
    payoff: PAYOFFS,
    corner: ['carry', 'wide'],
    exercise: ANY_EXERCISE,
    dividends: [false, false, 'large'],
  },
  funding: { kind: 'funding', payoff: [...PAYOFFS, 'chooser'], exercise: ['european', 'american'] },
  xva: {
    kind: 'xva',
    payoff: ['forward', 'piecewise-linear'],
    model: [false, false, 'merton'],
    exercise: ['european', ...EXERCISES],
    curves: SOMETIMES,
    dates: SOMETIMES,
  },
};

export const nonlinearMenus = Object.entries(OFFERS).map(([name, offers]) => ({
  ...menu(name, offers, drawNonlinear),
  cases: 12,
  tolerances: HARD_TOLERANCES,
}));

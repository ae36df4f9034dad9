import { price, solve } from 'freebound';
import { HESTON_PUT, ONE_YEAR_PUT } from '../peers/cases.mjs';
import { equationValue } from '../truth/equations/index.mjs';

const put = (strike) => (x) => Math.max(strike - x, 0);
const PUT = { type: 'vanilla', right: 'put', strike: 100, maturity: 1 };
const share = (volatility) => ({ start: 100, lower: 0, drift: (s) => 0.05 * s, volatility });
const onShare = (factor) => ({ factors: [factor], maturity: 1, discount: 0.05, payoff: put(100) });
const putUnder = (model) => equationValue({ contract: PUT, market: ONE_YEAR_PUT.market, model, scale: 100 });

/** Equations as a user would write them, each with a `tolerance`, any `truth`, and any `rival` that takes a request. */
export const EXAMPLES = [
  {
    name: 'American put',
    equation: { ...onShare(share((s) => 0.2 * s)), exercise: 'american' },
    tolerance: 1e-4,
    truth: 6.0903706,
    rival: { name: 'solve', call: (options) => solve(ONE_YEAR_PUT, options).valuation },
  },
  {
    name: 'Heston American put',
    equation: {
      factors: [
        { start: 10, lower: 0, drift: (s) => 0.1 * s, volatility: (s, v) => s * Math.sqrt(v) },
        { start: 0.0625, lower: 0, drift: (_, v) => 5 * (0.16 - v), volatility: (_, v) => 0.9 * Math.sqrt(v) },
      ],
      ...{ correlation: 0.1, maturity: 0.25, discount: 0.1, payoff: put(10), exercise: 'american' },
    },
    tolerance: 1e-4,
    truth: 0.520033,
    rival: { name: 'price', call: (options) => price(HESTON_PUT, options) },
  },
  {
    name: 'CEV put',
    equation: onShare(share((s) => 2 * Math.sqrt(s))),
    tolerance: 1e-4,
    truth: putUnder({ type: 'cev', volatility: 2, beta: 0.5 }),
  },
  {
    name: 'CIR bond',
    equation: {
      factors: [{ start: 0.03, lower: 0, drift: (r) => 0.3 * (0.04 - r), volatility: (r) => 0.25 * Math.sqrt(r) }],
      ...{ maturity: 10, discount: (r) => r, payoff: 1 },
    },
    tolerance: 1e-6,
    truth: equationValue({
      contract: { type: 'bond', maturity: 10 },
      market: { spot: 0.03 },
      model: { type: 'cir', kappa: 0.3, theta: 0.04, volatility: 0.25 },
    }),
  },
  {
    name: 'CGMY put',
    equation: {
      ...onShare(share(0)),
      jumps: { kind: 'proportional', density: (y) => (0.4 * Math.exp(y > 0 ? -10 * y : 5 * y)) / Math.abs(y) ** 1.7 },
    },
    tolerance: 1e-3,
    truth: putUnder({
      ...{ type: 'levy', kind: 'proportional', drift: 0.05, volatility: 0 },
      jumps: { C: 0.4, G: 5, M: 10, Y: 0.7 },
    }),
  },
  {
    name: 'SABR put',
    equation: {
      factors: [
        { start: 100, lower: 0, drift: 0, volatility: (f, a) => a * Math.sqrt(f) },
        { start: 2, lower: 0, drift: 0, volatility: (_, a) => 0.4 * a },
      ],
      ...{ correlation: -0.3, maturity: 1, payoff: put(100) },
    },
    tolerance: 1e-3,
  },
];

// A calibration's inner loop: one chain of Europeans, priced under new parameters at every call.
import { createChain } from 'freebound/chain';
import { timeBest } from '../support/timing.mjs';
import { closedForm } from '../truth/index.mjs';
import { readChain } from './chain.mjs';
import { quantLibHestonFormula, RUNS, worstError } from './contenders.mjs';

/** Twice kappa times theta is 0.2, against a squared volOfVol of 0.36, so the Feller condition is broken. */
const HESTON = { type: 'heston', v0: 0.04, kappa: 2, theta: 0.05, volOfVol: 0.6, correlation: -0.75 };
const PARAMETERS = ['v0', 'kappa', 'theta', 'volOfVol', 'correlation'];
const CALLS = 50;
const LAGUERRE_ORDERS = [4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 64, 96, 128, 192];

/** Each parameter swings by 5% at its own pace. The last model is `HESTON`, on which errors are measured. */
const MODELS = Array.from({ length: CALLS }, (_, call) => {
  const swung = PARAMETERS.map((name, k) => [name, HESTON[name] * (1 + 0.05 * Math.sin((k + 1) * (CALLS - 1 - call)))]);
  return { ...HESTON, ...Object.fromEntries(swung) };
});

function load() {
  const requests = readChain().requests.map(({ contract, market }) => ({
    contract: { ...contract, exercise: 'european' },
    market,
    model: HESTON,
  }));
  return { requests, truth: requests.map(closedForm), groups: requests.map(({ contract }) => contract.maturity) };
}

const byChain = {
  label: 'chain.price',
  measure(book) {
    const { requests, tolerance } = book;
    const column = (name) => requests.map(({ contract }) => contract[name]);
    const options = { strike: column('strike'), maturity: column('maturity'), right: column('right') };
    const chain = createChain(options, requests[0].market, { tolerance, greeks: ['vega', 'rho'] });
    const out = chain.price(HESTON);
    const { milliseconds } = timeBest(() => MODELS.forEach((model) => chain.price(model, undefined, out)), RUNS);
    return { error: worstError([...out.price], book), milliseconds: milliseconds / CALLS, setting: `${CALLS} models` };
  },
};

export const MODEL_EUROPEAN_CASES = [
  {
    name: 'heston-europeans',
    title: '200 Heston Europeans with five Greeks, of which QuantLib gives the prices alone',
    tolerance: 1e-6,
    load,
    ours: byChain,
    rivals: ['OptimalCV', 'AndersenPiterbarg'].map((integrand) => ({
      target: 25,
      contender: quantLibHestonFormula(integrand, LAGUERRE_ORDERS),
    })),
  },
];

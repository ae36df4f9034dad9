// 200 listed Americans under Heston. QuantLib values a sample of them, and its time is scaled to the chain.
import { createChain } from 'freebound/chain';
import { columnsOf } from '../listed/listings.mjs';
import { timeBest } from '../support/timing.mjs';
import { readChain } from './chain.mjs';
import { quantLibDifferences, RUNS, worstError } from './contenders.mjs';
import { countOf } from './listed-contenders.mjs';

/** Visits both rights, every expiry and every place among an expiry's strikes. */
const STRIDE = 11;

// The sample's prices are extrapolated from truth/grid at finenesses of 14 and 28. That solver converges slowly for three
// puts of the steep model, rows 110, 132 and 154, which come from freebound's own grids at an estimate below 4e-4.
const MODELS = [
  {
    name: 'heston-americans',
    title: 'A chain of 200 Heston Americans',
    model: { type: 'heston', v0: 0.04, kappa: 2, theta: 0.05, volOfVol: 0.6, correlation: -0.7 },
    truth: [
      0.00093, 1.12452, 0.10016, 0.72252, 0.18178, 0.0326, 1.40124, 0.03074, 1.9733, 0.00118, 4.8677, 31.52009, 8.17203,
      23.4541, 11.89259, 21.20404, 20.34704, 19.40641, 30,
    ],
  },
  {
    name: 'steep-americans',
    title: 'The same with the Feller condition broken fivefold',
    model: { type: 'heston', v0: 0.03, kappa: 1.5, theta: 0.05, volOfVol: 0.9, correlation: -0.75 },
    truth: [
      0.00101, 0.96843, 0.08839, 0.45475, 0.177, 0.00524, 1.15805, 0.00793, 1.59411, 0.00061, 3.80283, 31.59527,
      6.69263, 23.30437, 10.46857, 20.7262, 20, 18.55308, 30,
    ],
  },
];

function bookOf(model, truth) {
  const all = readChain().requests;
  const requests = all.filter((_, row) => row % STRIDE === 0).map((request) => ({ ...request, model }));
  const groups = requests.map(({ contract }) => contract.maturity);
  const columns = columnsOf(all.map(({ contract }) => contract));
  return { requests, truth, groups, columns, samples: requests, size: all.length, charged: all.length };
}

const byChain = {
  label: 'createChain, price',
  measure(book) {
    const { columns, requests, tolerance, size } = book;
    const [{ market, model }] = requests;
    const { result, milliseconds } = timeBest(() => createChain(columns, market, { tolerance }).price(model), RUNS);
    const sample = requests.map((_, k) => result.price[STRIDE * k]);
    return { error: worstError(sample, book), milliseconds, setting: `${countOf(result.status, 'ok')} of ${size} ok` };
  },
};

const rival = quantLibDifferences({ scheme: 'Hundsdorfer' }, [
  [5, 50, 15],
  [10, 70, 20],
  [15, 100, 30],
  [25, 140, 45],
  [35, 200, 60],
  [50, 280, 80],
  [70, 400, 100],
  [100, 560, 140],
]);

export const HESTON_AMERICAN_CASES = MODELS.map(({ name, title, model, truth }) => ({
  name,
  title,
  tolerance: 1e-3,
  load: () => bookOf(model, truth),
  ours: byChain,
  rivals: [{ target: 500, contender: rival, mayFallShort: true }],
}));

// Uses every portable entry, alike in Node and in a page. It runs by itself as it loads, because code that a test
// evaluates in a page is exempt from the page's policy.
import { price, priceMany, PricingError } from 'freebound';
import { allocate } from 'freebound/control';
import { factorTridiagonal } from 'freebound/kernels';
import { recipes } from 'freebound/methods';
import { solveObstacle } from 'freebound/obstacle';
import { createPool } from 'freebound/pool';
import { readQuotes } from 'freebound/quotes';
import { revalue } from 'freebound/risk';

const put = {
  contract: { type: 'vanilla', right: 'put', strike: 100, maturity: 1, exercise: 'american' },
  market: { spot: 100, rate: 0.05 },
  model: { type: 'black-scholes', volatility: 0.2 },
};
const heston = { type: 'heston', v0: 0.04, kappa: 2, theta: 0.04, volOfVol: 0.4, correlation: -0.6 };
const book = [
  ...Array.from({ length: 40 }, (_, i) => ({ ...put, contract: { ...put.contract, strike: 80 + i } })),
  { ...put, market: { ...put.market, dividends: [{ time: 0.5, amount: 2 }] } },
  { ...put, model: { type: 'merton', volatility: 0.15, jumps: { intensity: 0.3, mean: -0.15, stdDev: 0.2 } } },
  { ...put, model: heston },
  { ...put, market: { spot: -1, rate: 0.05 } },
];
const RECIPE = 'christara-leung';
const tolerance = 1e-2;

const plain = (result) => (result instanceof PricingError ? result.toJSON() : result.price);

async function onPool(work) {
  const pool = createPool({ size: 2 });
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}

const parts = {
  put: () => price(put, { tolerance: 1e-4 }).price,
  book: () => priceMany(book, { tolerance }).map(plain),
  recipe: () => price(put, { tolerance, method: recipes[RECIPE] }).price,
  kernels() {
    const [lower, diagonal, upper] = [
      [0, -1, -1],
      [2, 2, 2],
      [-1, -1, 0],
    ].map((band) => Float64Array.from(band));
    return [...factorTridiagonal({ lower, diagonal, upper }).solve(Float64Array.of(2, 2, 2))];
  },
  control() {
    const saver = { horizon: 2, periods: 2, wealth: 100, rate: 0.01, drift: 0.07, model: put.model };
    return allocate({ ...saver, targetMean: 108 }).stdDev;
  },
  obstacle() {
    const side = { min: 0, max: 1 };
    return solveObstacle({ domain: [{ x: side, y: side }], source: -1, lower: -0.05 }, { tolerance }).energy;
  },
  quotes: () => [...readQuotes('Expiry;Strike;Type;Price\n19. März 2027;100;Put;"2,35 €"').mid],
  risk() {
    const { total, errors } = revalue([{ request: put, quantity: 1 }], [{ spotReturn: -0.2, days: 365 }]);
    if (errors.length > 0) throw errors[0].error;
    return total[0];
  },
  pool: () =>
    onPool(async (pool) => {
      // Far too long to finish, so the calls after it show that the pool outlives an ended worker.
      const hard = { tolerance: 1e-9, maxWork: 1e12, signal: AbortSignal.timeout(500) };
      const aborted = await pool.priceMany([{ ...put, model: heston }], hard).catch(({ name }) => name);
      let progress;
      const results = await pool.priceMany(book, { tolerance, onProgress: (latest) => (progress = latest) });
      const [byRecipe] = await pool.priceMany([put], { tolerance, method: RECIPE });
      return { aborted, progress, book: results.map(plain), recipe: plain(byRecipe) };
    }),
};

async function report() {
  const outcomes = {};
  for (const [name, part] of Object.entries(parts)) {
    try {
      outcomes[name] = await part();
    } catch (error) {
      outcomes[name] = error instanceof PricingError ? error.toJSON() : String(error);
    }
  }
  return outcomes;
}

globalThis.report = report();

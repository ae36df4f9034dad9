// Prints quotes.csv: made-up quotes for American options in quotes.market.json, from a Bates model and a borrow fee
// that the market does not show. After `npm run build`: node examples/make-quotes.mjs > examples/quotes.csv
import { readFileSync } from 'node:fs';
import { createChain } from 'freebound/chain';

const market = JSON.parse(readFileSync(new URL('quotes.market.json', import.meta.url), 'utf8'));
const jumps = { intensity: 0.3, mean: -0.12, stdDev: 0.1 };
const model = { type: 'bates', v0: 0.035, kappa: 2, theta: 0.055, volOfVol: 0.6, correlation: -0.65, jumps };

const rows = ['2027-02-19', '2027-04-16', '2027-07-16', '2028-01-21'].flatMap((maturity) =>
  Array.from({ length: 21 }, (_, k) => 75 + 2.5 * k).flatMap((strike) =>
    ['call', 'put'].map((right) => ({ maturity, strike, right })),
  ),
);
const [maturity, strike, right] = ['maturity', 'strike', 'right'].map((name) => rows.map((row) => row[name]));
const chain = createChain({ maturity, strike, right, exercise: 'american' }, { ...market, borrowFee: 0.008 });
const toCents = (round, value) => Math.max(round(100 * value) / 100, 0).toFixed(2);

console.log('expiry,strike,right,bid,ask');
chain.price(model).price.forEach((value, row) => {
  const halfSpread = 0.01 + 0.01 * value;
  const quote = [toCents(Math.floor, value - halfSpread), toCents(Math.ceil, value + halfSpread)];
  console.log([maturity[row], strike[row], right[row], ...quote].join());
});

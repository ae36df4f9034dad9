// The index fund's chain under models other than Black-Scholes, beside `price` on a sample of its rows.
import { price } from 'freebound';
import { createChain, STATUS } from 'freebound/chain';
import { rowsNamedByFlag } from '../support/flags.mjs';
import { formatDuration, formatError, formatTable, threeDigits } from '../support/format.mjs';
import { timeOnce } from '../support/timing.mjs';
import { indexFundChain, smile } from './index-fund.mjs';
import { columnsOf } from './listings.mjs';

export const usage = `Usage: npm run bench -- chains [--case NAME,NAME]

Prices a chain of SPY's size under each kind of shared solve, and a sample of its rows one by one. It fails if the two
differ by more than their estimates allow. All the cases take some minutes.`;

export const flags = { case: { type: 'string' } };

/** Rows between those of the sample. Both are odd, so that it has both rights. */
const STRIDES = { oneFactor: 71, twoFactors: 587 };
const HESTON = { type: 'heston', v0: 0.03, kappa: 1.5, theta: 0.05, volOfVol: 0.9, correlation: -0.75 };
const MERTON = { type: 'merton', volatility: 0.15, jumps: { intensity: 0.4, mean: -0.1, stdDev: 0.12 } };

/** 60 spots by 30 times, steeper than the smile as a local volatility is. */
function surfaceAround(spot) {
  const logs = Array.from({ length: 60 }, (_, k) => 0.08 * Math.sinh((k - 33.4) / 10));
  const times = Array.from({ length: 30 }, (_, k) => 0.003 + 2.4 * (k / 29) ** 2.5);
  const values = times.map((time) => logs.map((log) => Math.min(smile(1.6 * log, time + 0.01), 2)));
  return { type: 'local-volatility', volatility: { spots: logs.map((log) => spot * Math.exp(log)), times, values } };
}

const CASES = [
  { name: 'local', modelAt: surfaceAround },
  { name: 'merton', modelAt: () => MERTON },
  { name: 'merton-curves', modelAt: () => MERTON, changes: { dividends: [] } },
  { name: 'heston-curves', modelAt: () => HESTON, changes: { dividends: [] } },
  { name: 'heston-europeans', modelAt: () => HESTON, exercise: 'european' },
  { name: 'heston', modelAt: () => HESTON },
];

function measure({ name, modelAt, changes, exercise = 'american' }) {
  const listing = indexFundChain();
  const market = { ...listing.market, ...changes };
  const model = modelAt(market.spot);
  const columns = { ...columnsOf(listing.options), exercise };
  const chain = createChain(columns, market);
  const isTwoFactor = 'v0' in model;
  const runs = Array.from({ length: isTwoFactor ? 1 : 3 }, () => timeOnce(() => chain.price(model)));
  const { result, milliseconds } = runs.reduce((a, b) => (b.milliseconds < a.milliseconds ? b : a));

  const stride = isTwoFactor ? STRIDES.twoFactors : STRIDES.oneFactor;
  const sample = [...listing.options.keys()].filter((row) => row % stride === stride >> 1);
  const alone = timeOnce(() =>
    sample.map((row) => {
      const { right, strike, maturity } = listing.options[row];
      return price({ contract: { type: 'vanilla', right, strike, maturity, exercise }, market, model });
    }),
  );
  const differences = sample.map((row, k) => Math.abs(result.price[row] - alone.result[k].price));
  const agrees = sample.every((row, k) => differences[k] <= result.errorEstimate[row] + alone.result[k].errorEstimate);
  const [shared, own] = [milliseconds / chain.size, alone.milliseconds / sample.length];
  const ok = result.status.filter((code) => STATUS[code] === 'ok').length;
  const times = [milliseconds, shared, own].map(formatDuration);
  return { agrees, cells: [name, ok, ...times, threeDigits(own / shared), formatError(Math.max(...differences))] };
}

export function run(given) {
  const rows = rowsNamedByFlag(given, 'case', CASES).map(measure);
  const header = ['Case', 'Rows ok', 'Chain', 'A row', 'A row by price', 'Ratio', 'Worst difference'];
  console.log(formatTable([header, ...rows.map(({ cells }) => cells)]));
  return rows.every(({ agrees }) => agrees);
}

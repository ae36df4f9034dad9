import { priceMany } from 'freebound';
import { createPool } from 'freebound/pool';
import { readChain, withQuarterlyDividends } from '../peers/chain.mjs';
import { formatDuration, formatTable, threeDigits } from '../support/format.mjs';
import { ticks } from './books.mjs';

const TARGET = 1.7;

/** The least time a request in this thread, on one worker and on two. They take turns, so that load hits all alike. */
async function measure(book, options, runs) {
  const pools = [createPool({ size: 1 }), createPool({ size: 2 })];
  const pricers = [{ priceMany }, ...pools];
  const best = pricers.map(() => Infinity);
  let expected;
  // One more run than asked for, since the first starts the threads and warms them.
  for (let run = 0; run <= runs; run++) {
    for (const [index, pricer] of pricers.entries()) {
      const start = performance.now();
      const results = await pricer.priceMany(book, options);
      best[index] = Math.min(best[index], (performance.now() - start) / book.length);
      expected ??= results.map(({ price }) => price);
      const wrong = expected.findIndex((price, i) => !results[i].converged || results[i].price !== price);
      if (wrong >= 0)
        throw new Error(`Request ${wrong} gave ${JSON.stringify(results[wrong])}, not ${expected[wrong]}`);
    }
  }
  await Promise.all(pools.map((pool) => pool.close()));
  return best;
}

export async function poolSpeedUp(runs) {
  const chain = readChain().requests;
  const dividends = await measure(ticks(chain.map(withQuarterlyDividends), 10_000), { tolerance: 1e-3 }, runs);
  const plain = await measure(ticks(chain, 100_000), { tolerance: 1e-4 }, runs);
  const row = (name, [alone, one, two]) => [
    name,
    ...[alone, one, two].map(formatDuration),
    ...[one / two, alone / two].map(threeDigits),
  ];
  const table = formatTable([
    ['Time a request', 'priceMany', '1 worker', '2 workers', '2 against 1', '2 against priceMany'],
    row('10,000 with dividends, 1e-3', dividends),
    row('100,000 without, 1e-4', plain),
  ]);
  const passed = dividends[1] / dividends[2] >= TARGET;
  console.log(
    `${table}\nTarget: with dividends, two workers give ${TARGET} times one. ${passed ? 'Met' : 'Missed'}.\n`,
  );
  return passed;
}

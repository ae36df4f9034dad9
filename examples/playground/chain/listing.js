// From the text of a file to sorted columns.
import { readQuotes } from 'freebound/quotes';

const MOST_OPTIONS = 100_000;

const isColumn = (value) => typeof value === 'object';
const compare = (a, b) => (a < b ? -1 : Number(a > b));

/** The given rows of each column. A value for all rows stays as it is. */
export const pick = (columns, rows) =>
  Object.fromEntries(
    Object.entries(columns).map(([name, value]) => [name, isColumn(value) ? rows.map((row) => value[row]) : value]),
  );

/** The first expiry's `strike` at which call and put are nearest in price, with its `maturity` and their `gap`. */
function nearestPair({ maturity, strike, right }, mid) {
  let best;
  for (let put = 1; put < strike.length && (!best || maturity[put] === best.maturity); put++) {
    const call = put - 1;
    const isPair = strike[call] === strike[put] && maturity[call] === maturity[put] && right[call] !== right[put];
    const gap = mid[call] - mid[put];
    if (isPair && Math.abs(gap) < Math.abs(best?.gap ?? Infinity))
      best = { gap, strike: strike[put], maturity: maturity[put] };
  }
  return best;
}

export function readListing({ text, dateOrder }) {
  const file = readQuotes(text, { dateOrder });
  const { maturity, strike, right } = file.options;
  if (strike.length > MOST_OPTIONS)
    throw new Error(`The file has ${strike.length} options, and this page takes ${MOST_OPTIONS}.`);
  const order = Array.from(strike, (_, row) => row).sort(
    (a, b) => compare(maturity[a], maturity[b]) || strike[a] - strike[b] || compare(right[a], right[b]),
  );
  const { bid, ask, volatility, spot, valuationDate, timeZone, problems } = file;
  const hasPrices = file.mid?.some(Number.isFinite);
  const quotes = volatility && !hasPrices ? { volatility } : bid && ask ? { bid, ask } : { price: file.mid };
  const options = pick(file.options, order);
  const { mid = [], lines } = pick({ mid: file.mid, lines: file.lines }, order);
  const roots = [...new Set(file.root)].filter(Boolean);
  const pair = nearestPair(options, mid);
  return { options, quotes: pick(quotes, order), mid, lines, problems, spot, pair, roots, valuationDate, timeZone };
}

import { calibrate, fitSurface, impliedMarket } from 'freebound/calibration';
import { createChain, STATUS } from 'freebound/chain';
import { pick, readListing } from './listing.js';
import { sampleFile } from './sample.js';

const statusNotes = STATUS.map((name) => (name === 'ok' ? '' : name));

let chain, volatilities;

function timed(work) {
  const start = performance.now();
  return { ...work(), milliseconds: performance.now() - start };
}

/** One row for each expiry and strike: the option out of the money, if it is quoted. */
function smileRows({ maturity, strike, right }, isQuoted, spot) {
  const rows = [];
  strike.forEach((_, row) => {
    if (!isQuoted(row)) return;
    const last = rows.at(-1);
    if (strike[last] !== strike[row] || maturity[last] !== maturity[row]) rows.push(row);
    else if (strike[row] < spot === (right[row] === 'put')) rows[rows.length - 1] = row;
  });
  return rows;
}

/** Finds the volatilities, and keeps them for `tick`. */
function invert({ options, quotes, mid, market: given, impliesFee }) {
  const implied = impliesFee ? impliedMarket(options, quotes, given) : { market: given, converged: true };
  const { market } = implied;
  chain = createChain(options, market, { greeks: ['vega'] });
  const prices = quotes.volatility ? chain.price(quotes.volatility).price : mid;
  const { volatility, filled, status } = chain.impliedVolatility(prices);
  // A file's own volatility holds even where its price would not tell it.
  quotes.volatility?.forEach((own, row) => {
    if (!(own > 0) || STATUS[status[row]] === 'expired') return;
    volatility[row] = filled[row] = own;
    status[row] = STATUS.indexOf('ok');
  });
  if (!filled.some(Number.isFinite)) {
    const cause = status.every((own) => STATUS[own] === 'expired')
      ? 'Every option has expired'
      : 'No quote has a volatility';
    throw new Error(`${cause}. Check the valuation date and the spot.`);
  }
  volatilities = filled;

  const rows = smileRows(options, (row) => prices[row] > 0, market.spot);
  const smile = { options: pick(options, rows), quotes: pick(quotes, rows), ...pick({ mid: volatility }, rows) };
  const few = createChain(smile.options, market);
  for (const side of ['bid', 'ask'])
    smile[side] = quotes.bid ? few.impliedVolatility(smile.quotes[side]).volatility : smile.mid;
  const quoteNotes = Array.from(
    status,
    (own, row) => statusNotes[own] && `quote ${quotes.bid?.[row] > quotes.ask?.[row] ? 'crossed' : STATUS[own]}`,
  );
  return { market, meetsForwards: implied.converged, volatility: filled, quoteNotes, statusNotes, smile };
}

function hestonStart(volatility) {
  const known = volatility.filter(Number.isFinite).sort((a, b) => a - b);
  const variance = (known[known.length >> 1] ?? 0.2) ** 2;
  return { type: 'heston', v0: variance, kappa: 2, theta: variance, volOfVol: 0.6, correlation: -0.5 };
}

function fit({ kind, market, smile: { options, quotes, bid, mid, ask } }) {
  const settings = { onProgress: (progress) => self.postMessage({ progress }) };
  const { model, residuals, rms, converged, leftOut } =
    kind === 'heston'
      ? calibrate(hestonStart(mid), options, quotes, market, settings)
      : fitSurface(options, quotes, market, settings);
  const volatility = residuals.map((residual, row) => mid[row] + residual);
  const used = volatility.filter(Number.isFinite).length;
  const inside = quotes.bid && volatility.filter((own, row) => own <= ask[row] && !(own < bid[row])).length;
  return { model, rms, converged, leftOut, volatility, used, inside };
}

const JOBS = {
  sample: sampleFile,
  read: readListing,
  invert,
  tick: (spot) => timed(() => chain.price(volatilities, { spot })),
  // A chain builds its patches once a few nearby spots have come.
  prepare: (spot) => [1.0001, 0.9999].forEach((move) => chain.price(volatilities, { spot: spot * move })),
  fit: (input) => timed(() => fit(input)),
};

self.onmessage = ({ data: { job, input } }) => {
  try {
    self.postMessage({ result: JOBS[job](input) });
  } catch ({ message }) {
    self.postMessage({ error: message });
  }
};

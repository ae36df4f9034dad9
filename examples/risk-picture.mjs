// Draws the picture of docs/quotes-to-risk.md.
// After `npm run build`: node examples/risk-picture.mjs > docs/pictures/quotes-to-risk.svg
import { readFileSync } from 'node:fs';
import { price } from 'freebound';
import { fitSurface, impliedMarket } from 'freebound/calibration';
import { createChain } from 'freebound/chain';
import { readQuotes } from 'freebound/quotes';
import { revalue } from 'freebound/risk';

const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7'];
const PANEL = { width: 360, height: 240, top: 40, left: 60, gap: 80 };

const own = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const { options, bid, ask } = readQuotes(own('quotes.csv'), { exercise: 'american' });
const { market } = impliedMarket(options, { bid, ask }, JSON.parse(own('quotes.market.json')));
const fit = fitSurface(options, { bid, ask }, market);

/** `curves` have a `label`, `points` and any `bars` of [x, low, high]. The first and last ticks are the axes' ends. */
function panel(index, title, xTicks, yTicks, curves) {
  const left = PANEL.left + index * (PANEL.width + PANEL.gap);
  const share = (value, ticks) => (value - ticks[0]) / (ticks.at(-1) - ticks[0]);
  const x = (value) => Math.round(10 * (left + PANEL.width * share(value, xTicks))) / 10;
  const y = (value) => Math.round(10 * (PANEL.top + PANEL.height * (1 - share(value, yTicks)))) / 10;
  const text = (atX, atY, words, anchor, fill = '#333') =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}" fill="${fill}">${words}</text>`;
  return [
    text(left, PANEL.top - 16, title, 'start'),
    ...xTicks.map((tick) => text(x(tick), PANEL.top + PANEL.height + 18, tick, 'middle')),
    ...yTicks.map(
      (tick) =>
        `<path d="M${left} ${y(tick)}h${PANEL.width}" stroke="#ddd"/>${text(left - 8, y(tick) + 4, tick, 'end')}`,
    ),
    ...curves.flatMap(({ label, points, bars = [] }, k) => [
      `<path d="M${points.map(([a, b]) => `${x(a)} ${y(b)}`).join('L')}" fill="none" stroke="${COLOURS[k]}" stroke-width="1.4"/>`,
      ...bars.map(
        ([at, low, high]) => `<path d="M${x(at)} ${y(low)}V${y(high)}" stroke="${COLOURS[k]}" stroke-width="3"/>`,
      ),
      text(left + PANEL.width - 4, PANEL.top + 16 * (k + 1), label, 'end', COLOURS[k]),
    ]),
  ].join('\n');
}

const [low, high] = [bid, ask].map((side) => createChain(options, market).impliedVolatility(side).volatility);
const smiles = [...new Set(options.maturity)].map((maturity) => {
  const rows = [...bid.keys()].filter(
    (row) =>
      options.maturity[row] === maturity &&
      bid[row] > 0 &&
      (options.right[row] === 'put') === options.strike[row] < market.spot,
  );
  const [first, last] = [rows[0], rows.at(-1)].map((row) => options.strike[row]);
  const strikes = Array.from({ length: 41 }, (_, k) => first + ((last - first) * k) / 40);
  return {
    label: maturity,
    points: strikes.map((strike) => [strike, 100 * fit.impliedVolatility(strike, maturity)]),
    bars: rows.map((row) => [options.strike[row], 100 * low[row], 100 * high[row]]),
  };
});

const contract = {
  type: 'vanilla',
  right: 'put',
  strike: 100,
  maturity: '2027-10-15',
  barrier: { type: 'out', lower: 80 },
};
const request = { contract, market, model: fit.model };
const positions = [
  { request, quantity: 1000 },
  { spot: market.spot, quantity: -1000 * price(request).delta },
];
const percents = Array.from({ length: 46 }, (_, k) => k - 25);
const ladders = [-3, 0, 3].map((points) => {
  const { total } = revalue(
    positions,
    percents.map((each) => ({ spotReturn: each / 100, volatilityShift: points / 100 })),
  );
  return {
    label: `volatility ${points < 0 ? '−' : '+'} ${Math.abs(points)} points`,
    points: percents.map((each, k) => [each, total[k]]),
  };
});

console.log(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 890 320" font-family="sans-serif" font-size="12">
<rect width="890" height="320" fill="#fff"/>
${panel(0, 'Implied volatility in percent, by strike', [70, 80, 90, 100, 110, 120, 130], [10, 20, 30, 40], smiles)}
${panel(1, 'Change in value, by the move of the spot in percent', [-30, -20, -10, 0, 10, 20], [-1500, -1000, -500, 0, 500, 1000], ladders)}
</svg>`);

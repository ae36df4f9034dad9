// Chapter 6. The thesis shows its bounds only as figures, so the quotes here come from known surfaces.
import { price } from 'freebound';
import { calibrateVolatility, staticHedge } from 'freebound/control';

const market = { spot: 100, rate: 0.05 };
const pairMarket = { spot: [100, 100], rate: 0.05 };
const BOUNDS = ['lower', 'upper'];
const call = (strike, maturity) => ({ type: 'vanilla', right: 'call', strike, maturity });
const basket = { ...call(100, 0.5), underlying: { weights: [0.5, 0.5] } };
const fixed = (value) => value.toFixed(4);

function hedged(report, caption, volatility, prices, tolerance) {
  const hedges = prices.map((quote, asset) => ({ asset, contract: call(100, 0.5), price: quote }));
  const results = BOUNDS.map((bound) => {
    const model = { type: 'uncertain-volatility', volatility, correlation: 0.5, bound };
    return staticHedge({ contract: basket, market: pairMarket, model }, hedges, { tolerance });
  });
  const rows = results.map((each, k) => [
    BOUNDS[k],
    ...[each.unhedged.price, each.price, each.errorEstimate, ...each.positions].map(fixed),
  ]);
  report.table(caption, ['Bound', 'Unhedged', 'Hedged', 'Estimate', 'Position 1', 'Position 2'], rows, 1);
  return results;
}

/** With spreads of so many basis points of the spot. */
function calibrated(atTheMoney, spread) {
  const spots = Array.from({ length: 31 }, (_, k) => 50 + 4 * k);
  const volatility = { spots, times: [0], values: [spots.map((spot) => atTheMoney * (100 / spot) ** 0.6)] };
  const priceOf = (contract) => price({ contract, market, model: { type: 'local-volatility', volatility } }).price;
  const quotes = [0.25, 0.5, 1].flatMap((maturity) =>
    [85, 90, 95, 100, 105, 110, 115].map((strike) => {
      const middle = priceOf(call(strike, maturity));
      return { right: 'call', strike, maturity, bid: middle - spread / 200, ask: middle + spread / 200 };
    }),
  );
  return {
    ...calibrateVolatility({ market, quotes }, { samples: 10_000 }),
    spread,
    hedgePrice: priceOf(call(100, 0.5)),
  };
}

export function hedging(report) {
  const ranges = [
    { min: 0.1, max: 0.16 },
    { min: 0.16, max: 0.24 },
  ];
  const constant = hedged(report, 'Section 6.4.3, with constant bounds', ranges, [4.9725, 6.9407], 2e-3);
  report.near(
    'Prices, against an independent solve',
    constant.map((each) => each.price),
    [5.0551, 5.6086],
    1e-3,
  );
  report.near(
    'Positions, likewise',
    constant.flatMap((each) => each.positions),
    [0.316, 0.426, 0.432, 0.461],
    0.015,
  );

  const fits = [calibrated(0.13, 10), calibrated(0.2, 5)];
  const bounds = fits.map((each) => each.bounds);
  const [lower, upper] = hedged(
    report,
    'Sections 6.4.1 to 6.4.3, with quotes from known surfaces',
    bounds,
    fits.map((each) => each.hedgePrice),
    2e-2,
  );
  const errors = fits.map(({ misfit, spread }) => misfit * spread);
  const shown = errors.map((each) => each.toFixed(1)).join(' and ');
  report.holds('Best fits are as close as 2.3 and 0.9 basis points', errors[0] <= 2.3 && errors[1] <= 0.9, shown);
  const [before, after] = [upper.unhedged.price - lower.unhedged.price, upper.price - lower.price];
  report.holds(
    'The hedge more than halves the spread',
    after > 0 && after < before / 2,
    `${fixed(before)} to ${fixed(after)}; published 1.6456 to 0.6746`,
  );

  const model = { type: 'uncertain-volatility', volatility: bounds, correlation: 0.5 };
  const valueOf = (terms, bound) =>
    price(
      {
        contract: { ...terms, maturity: 0.5, underlying: basket.underlying },
        market: pairMarket,
        model: { ...model, bound },
      },
      { tolerance: 2e-2 },
    ).price;
  const apart = valueOf(call(90), 'upper') - valueOf(call(100), 'lower') - valueOf(call(110), 'lower');
  const together = valueOf(
    { type: 'piecewise-linear', spots: [80, 90, 100, 110, 120], payoffs: [0, 0, 10, 10, 0] },
    'upper',
  );
  report.holds(
    'Prices are sub-additive, (6.26)',
    together < apart,
    `${fixed(together)} together, ${fixed(apart)} apart`,
  );
}

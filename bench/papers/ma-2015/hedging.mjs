// Chapter 6: a basket under bounds on its local volatilities, and a static hedge of it.
import { price } from 'freebound';
import { staticHedge } from 'freebound/control';
import { bestFits } from './best-fits.mjs';

const pairMarket = { spot: [100, 100], rate: 0.05 };
const BOUNDS = ['lower', 'upper'];
const call = (strike, maturity) => ({ type: 'vanilla', right: 'call', strike, maturity });
const basket = { ...call(100, 0.5), underlying: { weights: [0.5, 0.5] } };
const HEDGE_PRICES = [4.9725, 6.9407];
/** The wider of the two spreads to which the surfaces are fitted. */
const SPREAD = 0.1;
const fixed = (value) => value.toFixed(4);

function hedged(report, caption, volatility, options) {
  const hedges = HEDGE_PRICES.map((quote, asset) => ({ asset, contract: call(100, 0.5), price: quote }));
  const results = BOUNDS.map((bound) => {
    const model = { type: 'uncertain-volatility', volatility, correlation: 0.5, bound };
    return staticHedge({ contract: basket, market: pairMarket, model }, hedges, options);
  });
  const rows = results.map((each, k) => [
    BOUNDS[k],
    ...[each.unhedged.price, each.price, each.errorEstimate, ...each.positions].map(fixed),
  ]);
  report.table(caption, ['Bound', 'Unhedged', 'Hedged', 'Estimate', 'Position 1', 'Position 2'], rows, 1);
  return results;
}

function valueOf(terms, volatility, bound) {
  const contract = { ...terms, maturity: 0.5, underlying: basket.underlying };
  const model = { type: 'uncertain-volatility', volatility, correlation: 0.5, bound };
  return price({ contract, market: pairMarket, model }, { tolerance: 2e-2 }).price;
}

export function hedging(report) {
  const ranges = [
    { min: 0.1, max: 0.16 },
    { min: 0.16, max: 0.24 },
  ];
  const constant = hedged(report, 'Section 6.4.3, with constant bounds', ranges, { tolerance: 2e-3 });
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

  const { fits, looser } = bestFits(report);
  const best = fits.map(({ bestFit }) => ({ min: bestFit, max: bestFit }));
  report.near(
    'Table 6.3: baskets of half a year under the best fits, to the spread of the quotes',
    [80, 90, 100, 110, 120].map((strike) => valueOf(call(strike), best, 'upper')),
    [22.0343, 12.7749, 5.3414, 1.1997, 0.1295],
    SPREAD,
  );

  const bounds = fits.map((each) => each.bounds);
  const caption = 'Tables 6.4 and 6.5, with the bounds from Appendix E';
  const [lower, upper] = hedged(report, caption, bounds, { tolerance: 2e-2 });
  report.differs('The bounds depend on the prior and on the knots, and the thesis gives neither.', () =>
    report.near(
      'Table 6.4: the bounds on the basket, unhedged and hedged',
      [lower.unhedged.price, upper.unhedged.price, lower.price, upper.price],
      [4.6792, 6.3248, 4.9296, 5.6042],
      SPREAD,
    ),
  );
  const widened = valueOf(basket, [looser.bounds, bounds[1]], 'upper');
  report.holds(
    'A looser prior for one asset moves the upper bound by more than that margin',
    widened > upper.unhedged.price + SPREAD,
    `${fixed(upper.unhedged.price)} to ${fixed(widened)}`,
  );
  report.holds(
    "The hedged bounds enclose the thesis's price under its best fits",
    lower.price < 5.3414 && 5.3414 < upper.price,
  );
  report.relative('Table 6.5: the positions', [...lower.positions, ...upper.positions], [0.28, 0.37, 0.46, 0.49], 0.25);
  const [before, after] = [upper.unhedged.price - lower.unhedged.price, upper.price - lower.price];
  report.holds(
    'The hedge more than halves the spread',
    after > 0 && after < before / 2,
    `${fixed(before)} to ${fixed(after)}; published 1.6456 to 0.6746`,
  );

  const apart = valueOf(call(90), bounds, 'upper') - lower.unhedged.price - valueOf(call(110), bounds, 'lower');
  const together = valueOf(
    { type: 'piecewise-linear', spots: [80, 90, 100, 110, 120], payoffs: [0, 0, 10, 10, 0] },
    bounds,
    'upper',
  );
  report.holds(
    'Prices are sub-additive, (6.26)',
    together < apart,
    `${fixed(together)} together, ${fixed(apart)} apart; published 7.3480 and 8.0763`,
  );
}

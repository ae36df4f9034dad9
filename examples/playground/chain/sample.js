// Made-up quotes for American options on a share with cash dividends.
import { createChain } from 'freebound/chain';

const MARKET = {
  spot: 100,
  rate: 0.04,
  valuationDate: '2027-01-15T16:00',
  timeZone: 'America/New_York',
  closeTime: '16:00',
  dividends: ['2027-03-12', '2027-06-11', '2027-09-10', '2027-12-10'].map((time) => ({ time, amount: 0.4 })),
};
const SIZES = {
  small: { weeks: [5, 9, 13, 22, 35, 53], strikes: 41, spacing: 1.25 },
  large: {
    weeks: [1, 2, 3, 4, 5, 6, 7, 9, 11, 13, 16, 18, 22, 26, 31, 35, 40, 44, 48, 53],
    strikes: 175,
    spacing: 0.3,
  },
};

/** The SSVI surface of Gatheral and Jacquier (2014). */
function smile(strike, years) {
  const atTheMoney = (0.05 - 0.015 * Math.exp(-3 * years)) * years;
  const x = (Math.log(strike / MARKET.spot) - 0.025 * years) * (0.9 / Math.sqrt(atTheMoney));
  const correlation = -0.6;
  return Math.sqrt((atTheMoney / 2 / years) * (1 + correlation * x + Math.hypot(x + correlation, 0.8)));
}

/** The text of a CSV file, and the market that it was made in. */
export function sampleFile(size) {
  const { weeks, strikes, spacing } = SIZES[size];
  const rows = weeks.flatMap((week) => {
    const maturity = new Date(Date.UTC(2027, 0, 15 + 7 * week)).toISOString().slice(0, 10);
    return Array.from({ length: strikes }, (_, k) => Number((72.5 + k * spacing).toFixed(2))).flatMap((strike) =>
      ['call', 'put'].map((right) => ({ maturity, strike, right, volatility: smile(strike, (7 * week) / 365) })),
    );
  });
  const column = (name) => rows.map((row) => row[name]);
  const options = {
    maturity: column('maturity'),
    strike: column('strike'),
    right: column('right'),
    exercise: 'american',
  };
  const { price } = createChain(options, MARKET).price(column('volatility'));
  const toCents = (round, value) => Math.max(round(100 * value) / 100, 0).toFixed(2);
  const lines = rows.map(({ maturity, strike, right }, row) => {
    const halfSpread = 0.01 + 0.012 * price[row];
    const quote = [toCents(Math.floor, price[row] - halfSpread), toCents(Math.ceil, price[row] + halfSpread)];
    return [maturity, strike, right, ...quote].join();
  });
  return { text: ['expiry,strike,right,bid,ask', ...lines].join('\n'), market: MARKET };
}

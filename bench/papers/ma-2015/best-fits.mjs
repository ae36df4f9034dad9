// Section 6.4.1: local volatilities from the quotes of Appendix E.
import { price } from 'freebound';
import { calibrateVolatility } from 'freebound/control';
import { FTSE100, SP500 } from './appendix-e.mjs';

const FEWEST_SAMPLES = 1000;
const LOOSER_PRIOR = { priorDeviation: 1 };

/** With a knot for each strike. `error` is the root of G in (6.11), in basis points. */
function calibrated({ market, spread, strikes, rows }, options) {
  const quotes = rows.flatMap(([maturity, ...volatilities]) =>
    strikes.map((strike, k) => {
      // In the money no bid is negative, and by parity a put is fitted as its call is.
      const terms = { right: strike > market.spot ? 'put' : 'call', strike, maturity };
      const model = { type: 'black-scholes', volatility: volatilities[k] };
      const middle = price({ contract: { type: 'vanilla', ...terms }, market, model }).price;
      const half = (spread * market.spot) / 2e4;
      return { ...terms, bid: middle - half, ask: middle + half };
    }),
  );
  const knots = { spots: strikes.length };
  const fit = calibrateVolatility({ market, quotes }, { knots, samples: FEWEST_SAMPLES, ...options });
  return { ...fit, error: fit.misfit * spread };
}

/** A smooth skew at the options of Table E.2, to so many decimals. */
function smoothSkew(decimals) {
  const volatilities = FTSE100.strikes.map((strike) => Number((0.19 * (100 / strike) ** 0.3).toFixed(decimals)));
  return { ...FTSE100, rows: FTSE100.rows.map(([maturity]) => [maturity, ...volatilities]) };
}

/** Returns the two `fits`, and the first again under a `looser` prior. */
export function bestFits(report) {
  const tables = [SP500, FTSE100];
  const fits = tables.map((table) => calibrated(table, { samples: 10_000 }));
  report.table(
    'Section 6.4.1: the error of the best fit, in basis points',
    ['quotes', 'spread', 'ours', 'thesis'],
    tables.map(({ name, spread, published }, k) => [name, spread, fits[k].error.toFixed(1), published]),
    1,
  );
  const isAsClose = (what, { error }, { published }) =>
    report.holds(`${what} is fitted within ${published} basis points`, error <= published, error.toFixed(1));

  report.differs('A best fit trades the quotes against the prior, whose weight the thesis does not give.', () =>
    isAsClose('Table E.1', fits[0], SP500),
  );
  const looser = calibrated(SP500, { ...LOOSER_PRIOR, samples: 10_000 });
  isAsClose("With twice our prior's deviation, Table E.1", looser, SP500);

  report.differs(
    'Table E.2 has its volatilities to two decimals. That rounding is noise of several basis points, which a smooth ' +
      'surface does not follow.',
    () => isAsClose('Table E.2', fits[1], FTSE100),
  );
  isAsClose('A smooth skew at the same options', calibrated(smoothSkew(8)), FTSE100);
  report.relative(
    'Rounded to two decimals, that skew has the error of Table E.2',
    calibrated(smoothSkew(2)).error,
    fits[1].error,
    0.5,
  );
  return { fits, looser };
}

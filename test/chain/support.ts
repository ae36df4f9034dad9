import { assetSolvers } from '../../bench/truth/grid/options.mjs';
import { STATUS } from '../../src/chain/index';

export const START = '2027-03-18T15:00:00Z';
const SECONDS_A_YEAR = 365 * 86400;

export const after = (seconds: number) => new Date(Date.parse(START) + 1000 * seconds).toISOString();
export const inYears = (years: number) => after(Math.round(years * SECONDS_A_YEAR));

export const statusesOf = ({ status }) => Array.from(status, (code: number) => STATUS[code]);

/** A call and a put at each strike and maturity. */
export function gridOf(strikes, maturities, exercise: 'american' | 'european' = 'american') {
  const rows = maturities.flatMap((maturity) =>
    strikes.flatMap((strike) => ['call', 'put'].map((right) => ({ strike, maturity, right }))),
  );
  const column = (name) => rows.map((row) => row[name]);
  return { strike: column('strike'), maturity: column('maturity'), right: column('right'), exercise };
}

export function rowRequest(options, row, market, model) {
  const { strike, maturity, right, exercise = 'european' } = options;
  return {
    contract: {
      type: 'vanilla' as const,
      strike: strike[row],
      maturity: maturity[row],
      right: right[row],
      exercise: typeof exercise === 'string' ? exercise : exercise[row],
    },
    market,
    model: typeof model === 'number' ? { type: 'black-scholes' as const, volatility: model } : model,
  };
}

/** By the finite differences of bench/truth, which share no code with the package. */
export function truthOf(request, fineness: number): number {
  const [solver] = assetSolvers(request);
  const [coarse, fine] = [fineness, 2 * fineness].map((each) => solver.solve(request, each).at(request.market.spot));
  return fine + (fine - coarse) / 3;
}

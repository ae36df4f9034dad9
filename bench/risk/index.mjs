import { priceMany } from 'freebound';
import { revalue } from 'freebound/risk';
import { readChain, withQuarterlyDividends } from '../peers/chain.mjs';
import { formatDuration, formatError, formatTable, threeDigits } from '../support/format.mjs';
import { timeBest, timeOnce } from '../support/timing.mjs';

const LEAST_RATIO = 4;
const TOLERANCE = 1e-3;

export const usage = `Usage: npm run bench -- risk [--large]

Times a ladder of 21 spots by 3 volatilities on 200 dividend Americans, by revalue and by priceMany.
Fails unless the two agree within the tolerance and revalue is ${LEAST_RATIO} times faster.

  --large  Also times 2,000 of them under 1,000 scenarios`;

export const flags = { large: { type: 'boolean' } };

const ladder = (spots, step, volatilityShifts) =>
  volatilityShifts.flatMap((volatilityShift) =>
    Array.from({ length: spots }, (_, k) => ({ spotReturn: step * (k - (spots >> 1)), volatilityShift })),
  );

const byHand = ({ contract, market, model }, { spotReturn, volatilityShift }) => ({
  contract,
  market: { ...market, spot: market.spot * (1 + spotReturn) },
  model: { ...model, volatility: model.volatility + volatilityShift },
});

export function run({ large }) {
  const book = readChain().requests.map(withQuarterlyDividends);
  const positions = book.map((request) => ({ request, quantity: 1 }));
  const scenarios = ladder(21, 0.02, [-0.05, 0, 0.05]);
  const requests = scenarios.flatMap((scenario) => book.map((request) => byHand(request, scenario)));
  const options = { tolerance: TOLERANCE };
  const own = timeBest(() => revalue(positions, scenarios, options), 5);
  const many = timeBest(() => priceMany(requests, options), 3);

  const truth = priceMany(requests, { tolerance: TOLERANCE / 20 });
  const errorOf = (valueAt) => truth.reduce((most, { price }, k) => Math.max(most, Math.abs(valueAt(k) - price)), 0);
  const { base, change, converged } = own.result;
  const error = errorOf((k) => base[k % book.length] + change[k]);
  const rows = [
    ['The ladder by', 'Time', 'Largest error'],
    ['revalue', formatDuration(own.milliseconds), formatError(error)],
    ['priceMany', formatDuration(many.milliseconds), formatError(errorOf((k) => many.result[k].price))],
  ];
  const ratio = many.milliseconds / own.milliseconds;
  console.log(`${formatTable(rows)}\nrevalue is ${threeDigits(ratio)} times faster.`);

  if (large) {
    const shifts = Array.from({ length: 10 }, (_, k) => 0.02 * (k - 3));
    const { milliseconds } = timeOnce(() => revalue(Array(10).fill(positions).flat(), ladder(100, 0.004, shifts)));
    console.log(`2,000 positions under 100 spots by 10 volatilities: ${formatDuration(milliseconds)}`);
  }
  return converged && error <= TOLERANCE && ratio >= LEAST_RATIO;
}

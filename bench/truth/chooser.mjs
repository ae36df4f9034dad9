import { yearsUntil } from './calendar.mjs';
import { piecesOf, presentValue } from './payoff.mjs';
import { dividendsUntil, lawBetween } from './term-structure.mjs';

const isPlainVanilla = ({ type, exercise = 'european', barrier }) =>
  type === 'vanilla' && exercise === 'european' && !barrier;

/**
 * The choice between a European call and put of one strike and expiry. By parity the better of the two is
 * the call plus a put on the forward, which expires on the day of the choice.
 */
export function simpleChooserValue(choiceTime, request) {
  const { contract, market } = request;
  const [call, put] = ['call', 'put'].map((right) => contract.choices.find((choice) => choice.right === right));
  if (contract.choices.length !== 2 || !call || !put || !contract.choices.every(isPlainVanilla)) return undefined;
  const expiry = yearsUntil(call.maturity, market);
  if (call.strike !== put.strike || expiry !== yearsUntil(put.maturity, market)) return undefined;
  if (dividendsUntil(expiry, market).some((dividend) => 'amount' in dividend)) return undefined;

  const toExpiry = lawBetween(0, expiry, request);
  const { variance } = lawBetween(0, choiceTime, request);
  return (
    presentValue(piecesOf(call), market.spot, toExpiry) +
    presentValue(piecesOf(put), market.spot, { ...toExpiry, variance })
  );
}

// Prices that share no code with the package, good to about 1e-12 of the request's scale, or 1e-8 on three assets.
import { barrierValue, independentBarrierValue, oneTouchValue } from './barrier.mjs';
import { yearsUntil } from './calendar.mjs';
import { simpleChooserValue } from './chooser.mjs';
import { europeanValue } from './european.mjs';
import { asOneAsset } from './geometric.mjs';
import { nonLognormalValue } from './non-lognormal.mjs';
import { piecesOf } from './payoff.mjs';
import { severalAssetsValue } from './several-assets.mjs';

export { asOneAsset };

export const CLOSED_FORM_ACCURACY = 1e-12;

function blackScholesValue(request) {
  const { contract, market } = request;
  const { type, barrier, exercise = 'european' } = contract;
  const maturity = yearsUntil(contract.maturity, market);
  if (type === 'digital' && exercise === 'american' && !barrier) return oneTouchValue(maturity, request);
  if (exercise !== 'european') return undefined;
  if (type === 'chooser') return barrier ? undefined : simpleChooserValue(maturity, request);
  const pieces = piecesOf(contract);
  return pieces && (barrier ? barrierValue : europeanValue)(pieces, maturity, request);
}

function plainEuropeanValue(request) {
  const { contract, market } = request;
  const pieces = !contract.barrier && (contract.exercise ?? 'european') === 'european' && piecesOf(contract);
  return pieces ? nonLognormalValue(pieces, yearsUntil(contract.maturity, market), request) : undefined;
}

function basketValue(request) {
  const { contract, market } = request;
  const pieces = contract.barrier && (contract.exercise ?? 'european') === 'european' && piecesOf(contract);
  return pieces
    ? independentBarrierValue(pieces, yearsUntil(contract.maturity, market), request)
    : severalAssetsValue(request);
}

const FORMULAS = {
  'black-scholes': blackScholesValue,
  ...Object.fromEntries(
    ['merton', 'kou', 'marshall-olkin', 'heston', 'bates', 'svcj'].map((type) => [type, plainEuropeanValue]),
  ),
};

/** The exact price of a valid request, or undefined where no formula here gives it. */
export function closedForm(request) {
  if (request.credit || ['convertible', 'autocallable'].includes(request.contract.type)) return undefined;
  // The formulas know none of these fields.
  const { borrowFee, asset, dividendModel } = request.market;
  if (borrowFee || asset === 'future' || dividendModel === 'escrowed') return undefined;
  const reduced = asOneAsset(request) ?? request;
  const value = Array.isArray(reduced.market.spot) ? basketValue(reduced) : FORMULAS[reduced.model.type]?.(reduced);
  return Number.isFinite(value) ? value : undefined;
}

import { PricingError } from '../../errors/pricing-error';
import { invalid } from '../invalid';
import type { BasketRequest, Contract, Underlying } from '../types';
import { mustBe, rounded } from '../wording';
import type { Calendar } from './calendar';
import { resolveVolatilityCurve } from './curves';
import type { Draft } from './draft';
import { checkInterval, checkUncertainJumps, resolveVolatilityRange } from './nonlinear';
import { requireOneEach } from './pillars';

const ROUNDING = 1e-12;

export function resolveBasket(
  { contract, market, model }: Draft<BasketRequest>,
  calendar: Calendar,
  horizon: number,
): void {
  const assets = market.spot.length;
  if (model.type === 'uncertain-volatility') {
    model.volatility.forEach((range, i) => resolveVolatilityRange(range, `model.volatility[${i}]`, calendar));
    checkInterval(model.correlation, 'model.correlation');
  } else {
    const { volatility } = model;
    if (Array.isArray(volatility)) {
      requireOneEach(volatility, 'model.volatility', assets, 'assets');
      volatility.forEach(
        (curve, i) => (volatility[i] = resolveVolatilityCurve(curve, `model.volatility[${i}]`, calendar, horizon)),
      );
    } else model.volatility = resolveVolatilityCurve(volatility, 'model.volatility', calendar, horizon);
    checkCorrelation(model.correlation, assets);
  }
  if (model.type === 'uncertain-jumps') checkUncertainJumps(model.jumps);
  if (contract.type === 'autocallable') return;
  contract.underlying = underlyingOf(contract, 'contract', assets, undefined);
  if (contract.underlying) return;
  const allowed = '"min", "max", "geometric" or { weights }, as there are several assets';
  throw invalid('contract.underlying', mustBe(allowed, undefined));
}

/** A chooser and its choices have one underlying, which any of them may state. `known` is the one found so far. */
function underlyingOf(
  contract: Draft<Contract>,
  path: string,
  assets: number,
  known: Draft<Underlying> | undefined,
): Draft<Underlying> | undefined {
  const { underlying } = contract;
  if (typeof underlying === 'object')
    requireOneEach(underlying.weights, `${path}.underlying.weights`, assets, 'assets');
  if (underlying && known && JSON.stringify(underlying) !== JSON.stringify(known)) {
    const message = `${path}.underlying differs from that of its chooser or of another choice, which is not supported.`;
    throw new PricingError('unsupported', message, `${path}.underlying`);
  }
  return (contract.type === 'chooser' ? contract.choices : []).reduce(
    (found, choice, i) => underlyingOf(choice, `${path}.choices[${i}]`, assets, found),
    underlying ?? known,
  );
}

function checkCorrelation(correlation: number | number[][], assets: number): void {
  const path = 'model.correlation';
  if (typeof correlation === 'number') {
    if (assets < 3 || correlation >= -0.5) return;
    throw invalid(
      path,
      mustBe('at least -0.5 among three assets', correlation, 'The matrix is not positive semi-definite.'),
    );
  }
  requireOneEach(correlation, path, assets, 'assets');
  correlation.forEach((row, i) => requireOneEach(row, `${path}[${i}]`, assets, 'assets'));
  correlation.forEach((row, i) =>
    row.forEach((each, j) => {
      const allowed = i === j ? 1 : correlation[j][i];
      if (Math.abs(each - allowed) <= ROUNDING) return;
      throw invalid(
        `${path}[${i}][${j}]`,
        mustBe(i === j ? '1, as it is on the diagonal' : `${allowed}, as the matrix must be symmetric`, each),
      );
    }),
  );
  if (assets < 3) return;
  const [a, b, c] = [correlation[0][1], correlation[0][2], correlation[1][2]];
  if (1 + 2 * a * b * c - a * a - b * b - c * c >= -ROUNDING) return;
  const slack = Math.sqrt((1 - a * a) * (1 - b * b));
  throw invalid(
    path,
    `is not positive semi-definite: given the first row, [1][2] must be from ${rounded(a * b - slack)} to ${rounded(a * b + slack)}, but is ${c}.`,
  );
}

import { invalid } from '../invalid';
import type { Curve, Model, SimultaneousJumps } from '../types';
import { mustBe, rounded } from '../wording';
import type { Calendar } from './calendar';
import { resolveSurface, resolveVolatilityCurve } from './curves';
import type { Draft } from './draft';
import { checkBorrowRate, resolveVolatilityRange } from './nonlinear';

export function resolveModel(model: Draft<Model>, rate: Curve<number>, calendar: Calendar, horizon: number): void {
  switch (model.type) {
    case 'black-scholes':
      model.volatility = resolveVolatilityCurve(model.volatility, 'model.volatility', calendar, horizon);
      return;
    case 'local-volatility':
      model.volatility = resolveSurface(model.volatility, 'model.volatility', calendar);
      return;
    case 'svcj':
      return checkMeanJump(model.jumps);
    case 'uncertain-volatility':
      return resolveVolatilityRange(model.volatility, 'model.volatility', calendar);
    case 'borrow-lend':
      return checkBorrowRate(model, rate, horizon);
    default:
  }
}

function checkMeanJump({ slope, varianceMean }: SimultaneousJumps): void {
  if (slope * varianceMean < 0.999) return;
  const allowed = `below 1 / varianceMean (${rounded(1 / varianceMean)})`;
  throw invalid('model.jumps.slope', mustBe(allowed, slope, 'Otherwise the mean jump of the spot is infinite.'));
}

import { invalid } from '../invalid';
import type { Model, SimultaneousJumps } from '../types';
import { mustBe, rounded } from '../wording';
import type { Calendar } from './calendar';
import { resolveSurface, resolveVolatilityCurve } from './curves';
import type { Draft } from './draft';

export function resolveModel(model: Draft<Model>, calendar: Calendar, horizon: number): void {
  switch (model.type) {
    case 'black-scholes':
      return resolveVolatilityCurve(model.volatility, 'model.volatility', calendar, horizon);
    case 'local-volatility':
      return resolveSurface(model.volatility, 'model.volatility', calendar);
    case 'svcj':
      return checkMeanJump(model.jumps);
    default:
  }
}

function checkMeanJump({ slope, varianceMean }: SimultaneousJumps): void {
  if (slope * varianceMean < 0.999) return;
  const allowed = `below 1 / varianceMean (${rounded(1 / varianceMean)})`;
  throw invalid('model.jumps.slope', mustBe(allowed, slope, 'Otherwise the mean jump of the spot is infinite.'));
}

import type { Model } from '../types';
import type { Calendar } from './calendar';
import { resolveSurface, resolveVolatilityCurve } from './curves';
import type { Draft } from './draft';

export function resolveModel(model: Draft<Model>, calendar: Calendar, horizon: number): void {
  switch (model.type) {
    case 'black-scholes':
      return resolveVolatilityCurve(model.volatility, 'model.volatility', calendar, horizon);
    case 'local-volatility':
      return resolveSurface(model.volatility, 'model.volatility', calendar);
  }
}

// The rows of a chain that are worth a European, under jumps or stochastic volatility.
import { jumpsOf } from '../models/jump-diffusion';
import type { Model } from '../request/types';
import type { Rows } from '../wasm/chain';
import type { Moment } from './moment';

/** Prices them from one transform for each expiry, and returns the other rows. */
export function byTransform(pending: number[], rows: Rows, _moment: Moment, model: Model<number>): number[] {
  const variance = varianceOf(model);
  return variance ? rows.priceByTransform(pending, [...variance, ...jumpFieldsOf(model)]) : pending;
}

/** The fields of the kernel's `Law` up to the correlation, for a model that has a transform. */
function varianceOf(model: Model<number>): number[] | undefined {
  if (model.type === 'heston' || model.type === 'bates' || model.type === 'svcj')
    return [model.v0, model.kappa, model.theta, model.volOfVol, model.correlation];
  return model.type === 'merton' || model.type === 'kou' ? [model.volatility ** 2, 0, 0, 0, 0] : undefined;
}

/** The remaining fields. */
function jumpFieldsOf(model: Model<number>): number[] {
  const terms = 'jumps' in model ? model.jumps : undefined;
  const jumps = terms && jumpsOf(terms);
  if (!jumps) return [0, 0, 0, 0, 0, 0, 0, Infinity, Infinity];
  const { intensity, compensator, varianceMean, slope } = jumps;
  return 'upRate' in terms
    ? [intensity, compensator, 0, 0, 0, 0, terms.upProbability, terms.upRate, terms.downRate]
    : [intensity, compensator, terms.mean, terms.stdDev, varianceMean, slope, 0, Infinity, Infinity];
}

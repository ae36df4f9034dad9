import type { BasketDynamics, PairJumps } from '../problem/basket';
import type { BasketMarket, BasketModel, Curve } from '../request/types';
import { blackScholes } from './black-scholes';
import { dropsOf, yieldOf } from './carry';
import { forwardsOf } from './curves';
import { uncertainJumps, uncertainVolatilities } from './uncertain-pairs';

/** Parallel shifts of the rate, the yields and one asset's volatility, for sensitivities. */
export interface BasketShift {
  rate?: number;
  yield?: number;
  /** Of the discounting alone. */
  spread?: number;
  volatility?: { asset: number; size: number };
}

/** With `units`, the dynamics are those of the spots as multiples of them. */
export function basketDynamicsOf(
  market: BasketMarket<number>,
  model: BasketModel<number>,
  shift: BasketShift = {},
  units?: readonly number[],
): BasketDynamics {
  const each = (curves: Curve<number> | readonly Curve<number>[]): Curve<number>[] =>
    market.spot.map((_, i) => (Array.isArray(curves) ? (curves as Curve<number>[])[i] : (curves as Curve<number>)));
  const shiftOf = (asset: number): number => (shift.volatility?.asset === asset ? shift.volatility.size : 0);
  const spread = shift.spread ?? 0;
  const rate = forwardsOf(market.rate, (shift.rate ?? 0) + spread);
  const fees = each(market.borrowFee ?? 0);
  const yields = each(market.dividendYield ?? 0).map((dividendYield, i) =>
    yieldOf({ asset: market.asset, dividendYield, borrowFee: fees[i] }, rate, spread + (shift.yield ?? 0)),
  );
  const dividends = market.spot.map((_, i) =>
    dropsOf(market.dividends?.[i] ?? []).map((drop) => ({ ...drop, amount: drop.amount / (units?.[i] ?? 1) })),
  );
  const carry = { rate, yields, dividends };
  if (model.type === 'uncertain-volatility') return { ...carry, ...uncertainVolatilities(model, shiftOf) };
  const variances = each(model.volatility).map((volatility, i) => blackScholes({ volatility }, shiftOf(i)).variance);
  const given = model.correlation;
  const correlation =
    typeof given === 'number' ? market.spot.map((_, i) => market.spot.map((_spot, j) => (i === j ? 1 : given))) : given;
  return model.type === 'uncertain-jumps'
    ? { ...carry, variances, correlation, ...uncertainJumps(model) }
    : { ...carry, variances, correlation, jumps: jumpsOf(model) };
}

function jumpsOf(model: Exclude<BasketModel<number>, { bound: string }>): PairJumps | undefined {
  if (model.type === 'black-scholes' || model.jumps.intensity === 0) return undefined;
  if (model.type === 'merton') {
    const { intensity, ...law } = model.jumps;
    return [...law.mean, ...law.stdDev].some((size) => size !== 0)
      ? { intensity, law: { kind: 'normal', ...law } }
      : undefined;
  }
  const { intensity, upProbability, upRate, downRate, commonRate } = model.jumps;
  const rates = [
    [upRate[0], downRate[0]],
    [upRate[1], downRate[1]],
  ] as const;
  const commonRates = [
    [commonRate.upUp, commonRate.upDown],
    [commonRate.downUp, commonRate.downDown],
  ] as const;
  return { intensity, law: { kind: 'marshall-olkin', upProbability, rates, commonRates } };
}

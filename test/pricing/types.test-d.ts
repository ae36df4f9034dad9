// Checked by `npm run typecheck`, and never run.
import { expectTypeOf } from 'vitest';
import {
  type Curve,
  price,
  type PricingError,
  priceMany,
  type PricingRequest,
  solve,
  type Surface,
  type Valuation,
} from '../../src/index';
import type { Pool } from '../../src/pool/types';

const contract = { type: 'vanilla', right: 'put', strike: 100, maturity: 1 } as const;
const model = { type: 'black-scholes', volatility: 0.2 } as const;
const one = { contract, market: { spot: 100, rate: 0.05 }, model };
const two = {
  contract: { ...contract, underlying: 'min' as const },
  market: { spot: [100, 95], rate: 0.05 },
  model: { ...model, correlation: 0.5 },
};
declare const either: PricingRequest;
declare const pool: Pool;
declare function valued<Result>(results: Result[]): Exclude<Result, PricingError>;

expectTypeOf(price(one).delta).toEqualTypeOf<number>();
expectTypeOf(price(one).gamma).toEqualTypeOf<number>();
expectTypeOf(price(one).vega).toEqualTypeOf<number | undefined>();
expectTypeOf(price(one, { greeks: ['vega', 'charm'] }).charm).toEqualTypeOf<number>();
expectTypeOf(price(one, { greeks: ['vega', 'charm'] }).rho).toEqualTypeOf<number | undefined>();
expectTypeOf(price(one, { greeks: [] as 'vega'[] }).vega).toEqualTypeOf<number | undefined>();
expectTypeOf(price(two, { greeks: ['vega'] }).vega).toEqualTypeOf<number[]>();
expectTypeOf(price(two).greekErrors?.gamma).toEqualTypeOf<number[][] | undefined>();
expectTypeOf(price<number>(one, { greeks: ['rho'] }).rho).toEqualTypeOf<number | undefined>();
expectTypeOf(valued(priceMany([one], { greeks: ['rho'] })).rho).toEqualTypeOf<number>();
expectTypeOf(solve(one, { greeks: ['rho'] }).valuation.rho).toEqualTypeOf<number>();
expectTypeOf(price(two).delta).toEqualTypeOf<number[]>();
expectTypeOf(price(two).gamma).toEqualTypeOf<number[][]>();
expectTypeOf(price(two).vega).toEqualTypeOf<number[] | undefined>();
expectTypeOf(price({ ...two, market: { spot: [1, 2] as const, rate: 0 } }).delta).toEqualTypeOf<number[]>();
expectTypeOf(price(either).delta).toEqualTypeOf<number | number[]>();
expectTypeOf(price(two)).toExtend<Valuation>();

expectTypeOf(valued(priceMany([one])).delta).toEqualTypeOf<number>();
expectTypeOf(valued(priceMany([two])).delta).toEqualTypeOf<number[]>();
expectTypeOf(valued(priceMany([one, two])).delta).toEqualTypeOf<number | number[]>();
expectTypeOf(valued(await pool.priceMany([one])).delta).toEqualTypeOf<number>();
expectTypeOf(valued(await pool.priceMany([two])).delta).toEqualTypeOf<number[]>();
expectTypeOf(valued(await pool.priceMany([one, two])).delta).toEqualTypeOf<number | number[]>();

expectTypeOf(
  solve({ contract, market: { spot: 100, rate: 0 }, model }).at({ spot: 101 }).delta,
).toEqualTypeOf<number>();
expectTypeOf(solve(two).at({ spot: [101, 96] }).gamma).toEqualTypeOf<number[][]>();
// @ts-expect-error One spot is no point of two assets.
solve(two).at({ spot: 101 });
// @ts-expect-error A key that does not exist.
price({ contract, market: { spot: 100, rate: 0, dividendyield: 0 }, model });
// @ts-expect-error The Greeks of several assets are no numbers.
export const narrowed: Valuation<number> = price(two);

declare const surface: Surface;
declare const curve: Exclude<Curve, number>;
export const lists: number[][] = [surface.spots.map(Math.log), curve.values.map(Math.exp)];
price({ contract, market: { spot: 100, rate: curve }, model: { type: 'local-volatility', volatility: surface } });
price({ contract, market: { spot: 100, rate: { times: Float64Array.of(1), values: Float64Array.of(0.05) } }, model });

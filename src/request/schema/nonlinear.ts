import type * as Kind from '../nonlinear-types';
import { fields, isRecord } from '../shapes/fields';
import { pair } from '../shapes/lists';
import { oneOf } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { pick } from '../shapes/unions';
import type { Interval, Surface } from '../types';
import { surface } from './curves';
import {
  between,
  correlation,
  flat,
  fraction,
  intensity,
  jumpDeviation,
  jumpMean,
  needsSeveral,
  ofOneAsset,
  rate,
  volatility,
} from './quantities';

const bound = oneOf(['lower', 'upper']);
const volatilities = surface(volatility);
const limit = pick<number | Surface>((input) => (isRecord(input) ? volatilities : volatility));
const range = fields<Kind.VolatilityRange>({ min: limit, max: limit });

function uncertain(value: Shape<number>): Shape<Kind.Uncertain> {
  const interval = fields<Interval>({ min: value, max: value });
  return pick<Kind.Uncertain>((input) => (isRecord(input) ? interval : value));
}

export const nonlinearModels = {
  'uncertain-volatility': fields<Kind.UncertainVolatilityModel>(
    { type: oneOf(['uncertain-volatility']), volatility: ofOneAsset(range, 'Give one { min, max }.'), bound },
    { correlation: needsSeveral },
  ),
  'borrow-lend': fields<Kind.BorrowLendModel>({
    type: oneOf(['borrow-lend']),
    volatility: flat(volatility),
    borrowRate: rate,
    stockBorrowFee: fraction,
    bound,
  }),
  leland: fields<Kind.LelandModel>({
    type: oneOf(['leland']),
    volatility: flat(volatility),
    lelandNumber: between('a Leland number', 0, 100),
  }),
};

export const nonlinearPairModels = {
  'uncertain-volatility': fields<Kind.PairUncertainVolatilityModel>({
    type: oneOf(['uncertain-volatility']),
    volatility: pair(range),
    correlation: uncertain(correlation),
    bound,
  }),
  'uncertain-jumps': fields<Kind.UncertainJumpsModel>({
    type: oneOf(['uncertain-jumps']),
    volatility: pair(volatility),
    correlation,
    jumps: fields({
      intensity: uncertain(intensity),
      mean: pair(uncertain(jumpMean)),
      stdDev: pair(uncertain(jumpDeviation)),
      correlation: uncertain(correlation),
    }),
    bound,
  }),
};

import { fields, isRecord, optional } from '../shapes/fields';
import { list, pair } from '../shapes/lists';
import { notBuilt, refused } from '../shapes/refusals';
import { oneOf } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { atType, pick, variant } from '../shapes/unions';
import type { BasketMarket, BasketModel, Curve } from '../types';
import { curve, rateCurve } from './curves';
import { commonTerms, dividends, marketStrays } from './market';
import { downRate, upRate } from './model';
import { nonlinearPairModels } from './nonlinear';
import {
  between,
  borrowFee,
  correlation,
  intensity,
  jumpDeviation,
  jumpMean,
  level,
  probability,
  rate,
  volatility,
} from './quantities';

type Named<Name> = Extract<BasketModel, { type: Name }>;

const MOST_ASSETS = 3;
const PAIRS_ONLY = ['merton', 'marshall-olkin', ...Object.keys(nonlinearPairModels)];

const tooMany = notBuilt('more than three assets');
const twoOrThree = list(level, 'a list of two or three spots, or for one asset a number', 2);
const spots = pick((input) => (Array.isArray(input) && input.length > MOST_ASSETS ? tooMany : twoOrThree));

/** One for every asset, or a list with one for each. */
function perAsset(value: Shape<number>): Shape<Curve | readonly Curve[]> {
  const shared = curve(value);
  const each = list(shared, 'a list with a number or a curve for each asset');
  return pick<Curve | readonly Curve[]>((input) => (Array.isArray(input) ? each : shared));
}

const flat = refused(() => 'must hold one list for each asset, such as [[{ time, amount }], []].');
const lists = list(dividends, 'a list with one list of dividends for each asset');
const dividendLists = pick((input) => (Array.isArray(input) && input.some(isRecord) ? flat : lists));

export const basketMarket = fields<BasketMarket>(
  {
    spot: spots,
    rate: rateCurve,
    dividendYield: optional(perAsset(rate)),
    borrowFee: optional(perAsset(borrowFee)),
    dividends: optional(dividendLists),
    ...commonTerms,
  },
  marketStrays,
);

const matrix = list(list(correlation, 'a row of correlations'), 'a list with a row for each asset');
const correlations = pick<Named<'black-scholes'>['correlation']>((input) =>
  Array.isArray(input) ? matrix : correlation,
);
const commonRate = between('a rate', 0, 1e6);

export const pairModel = variant<BasketModel>(
  {
    'black-scholes': fields<Named<'black-scholes'>>({
      type: oneOf(['black-scholes']),
      volatility: perAsset(volatility),
      correlation: correlations,
    }),
    merton: fields<Named<'merton'>>({
      type: oneOf(['merton']),
      volatility: pair(volatility),
      correlation,
      jumps: fields({ intensity, mean: pair(jumpMean), stdDev: pair(jumpDeviation), correlation }),
    }),
    'marshall-olkin': fields<Named<'marshall-olkin'>>({
      type: oneOf(['marshall-olkin']),
      volatility: pair(volatility),
      correlation,
      jumps: fields({
        intensity,
        upProbability: pair(probability),
        upRate: pair(upRate),
        downRate: pair(downRate),
        commonRate: fields({ upUp: commonRate, upDown: commonRate, downUp: commonRate, downDown: commonRate }),
      }),
    }),
    ...nonlinearPairModels,
  },
  ['local-volatility', 'kou', 'heston', 'bates', 'svcj', 'borrow-lend', 'leland'],
  ' on several assets',
);

export const tripleModel = pick<BasketModel>((input) =>
  isRecord(input) && typeof input.type === 'string' && PAIRS_ONLY.includes(input.type)
    ? atType(input.type, notBuilt(`"${input.type}" on three assets`, 'Only black-scholes takes three.'))
    : pairModel,
);

import { type Entries, fields } from '../shapes/fields';
import { oneOf } from '../shapes/scalars';
import { variant } from '../shapes/unions';
import type { DoubleExponentialJumps, Model, NormalJumps, SimultaneousJumps, Variance } from '../types';
import { assetCurve, surface } from './curves';
import { nonlinearModels } from './nonlinear';
import {
  between,
  correlation,
  flat,
  intensity,
  jumpDeviation,
  jumpMean,
  needsSeveral,
  probability,
  variance,
  volatility,
} from './quantities';

type Named<Name> = Extract<Model, { type: Name }>;

export const upRate = between(
  'a rate',
  1.001,
  1e6,
  'It is 1 / the mean upward log jump, and at 1 or less the mean spot is infinite.',
);
export const downRate = between('a rate', 0.01, 1e6, 'It is 1 / the size of the mean downward log jump.');
const flatVolatility = flat(volatility);
const oneAsset = { correlation: needsSeveral };

const normalJumps: Entries<NormalJumps> = {
  intensity,
  mean: jumpMean,
  stdDev: jumpDeviation,
};

const doubleExponentialJumps = fields<DoubleExponentialJumps>({
  intensity,
  upProbability: probability,
  upRate,
  downRate,
});

const simultaneousJumps = fields<SimultaneousJumps>({
  ...normalJumps,
  varianceMean: variance,
  slope: between('a slope', -1000, 1000),
});

const varianceTerms: Entries<Variance> = {
  v0: variance,
  kappa: between('a speed of mean reversion', 0, 1000),
  theta: variance,
  volOfVol: volatility,
  correlation,
};

export const model = variant<Model>(
  {
    'black-scholes': fields<Named<'black-scholes'>>(
      { type: oneOf(['black-scholes']), volatility: assetCurve(volatility) },
      oneAsset,
    ),
    'local-volatility': fields<Named<'local-volatility'>>({
      type: oneOf(['local-volatility']),
      volatility: surface(volatility),
    }),
    merton: fields<Named<'merton'>>(
      { type: oneOf(['merton']), volatility: flatVolatility, jumps: fields(normalJumps) },
      oneAsset,
    ),
    kou: fields<Named<'kou'>>({ type: oneOf(['kou']), volatility: flatVolatility, jumps: doubleExponentialJumps }),
    heston: fields<Named<'heston'>>({ type: oneOf(['heston']), ...varianceTerms }),
    bates: fields<Named<'bates'>>({ type: oneOf(['bates']), ...varianceTerms, jumps: fields(normalJumps) }),
    svcj: fields<Named<'svcj'>>({ type: oneOf(['svcj']), ...varianceTerms, jumps: simultaneousJumps }),
    ...nonlinearModels,
  },
  ['marshall-olkin', 'uncertain-jumps'],
  ' on one asset',
);

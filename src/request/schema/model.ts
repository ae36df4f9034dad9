import { fields } from '../shapes/fields';
import { notBuilt } from '../shapes/refusals';
import { oneOf } from '../shapes/scalars';
import { variant } from '../shapes/unions';
import type { BlackScholesModel, LocalVolatilityModel, Model } from '../types';
import { assetCurve, surface } from './curves';
import { volatility } from './quantities';

const PLANNED_MODELS = [
  'merton',
  'kou',
  'marshall-olkin',
  'heston',
  'bates',
  'svcj',
  'uncertain-volatility',
  'uncertain-jumps',
  'borrow-lend',
  'leland',
];

export const model = variant<Model>(
  {
    'black-scholes': fields<BlackScholesModel>(
      { type: oneOf(['black-scholes']), volatility: assetCurve(volatility) },
      { correlation: notBuilt('correlation between assets') },
    ),
    'local-volatility': fields<LocalVolatilityModel>({
      type: oneOf(['local-volatility']),
      volatility: surface(volatility),
    }),
  },
  PLANNED_MODELS,
);

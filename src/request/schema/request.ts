import { fields, isRecord, optional } from '../shapes/fields';
import { limited, notBuilt } from '../shapes/refusals';
import { text } from '../shapes/scalars';
import { pick } from '../shapes/unions';
import type { BasketRequest, SpotRequest } from '../types';
import { basketMarket, basketModel } from './basket';
import { chooserExcess } from './chooser-size';
import { basketContract, contract } from './contract';
import { market } from './market';
import { model } from './model';

const id = optional(text('a string'));
const strays = { credit: notBuilt('credit risk') };

const spotRequest = fields<SpotRequest>({ id, contract: limited(contract, chooserExcess), market, model }, strays);

const basketRequest = fields<BasketRequest>(
  { id, market: basketMarket, contract: limited(basketContract, chooserExcess), model: basketModel },
  strays,
);

/** Each field of a request taken alone. How fields bear on each other is checked in `resolve/`. */
export const request = pick<SpotRequest | BasketRequest>((input) =>
  isRecord(input) && isRecord(input.market) && Array.isArray(input.market.spot) ? basketRequest : spotRequest,
);

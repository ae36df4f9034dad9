import { fields, isRecord, optional } from '../shapes/fields';
import { limited } from '../shapes/refusals';
import { text } from '../shapes/scalars';
import type { Shape } from '../shapes/shape';
import { pick } from '../shapes/unions';
import type { BasketModel, BasketRequest, SpotRequest } from '../types';
import { autocallableOn } from './autocallable';
import { basketMarket, pairModel, tripleModel } from './basket';
import { chooserExcess } from './chooser-size';
import { basketContract, contract } from './contract';
import { convertible, credit as creditTerms } from './credit';
import { market } from './market';
import { model } from './model';

const id = optional(text('a string'));
const credit = optional(creditTerms);
/** An option, unless the contract's type has a shape of its own. */
const contractOr = <T>(option: Shape<T>, own: Partial<Record<string, Shape<T>>>): Shape<T> => {
  const limitedOption = limited(option, chooserExcess);
  return pick(
    (input) =>
      (isRecord(input) && typeof input.type === 'string' && Object.hasOwn(own, input.type) && own[input.type]) ||
      limitedOption,
  );
};
const spotContract = contractOr<SpotRequest['contract']>(contract, {
  convertible,
  autocallable: autocallableOn(false),
});
const severalContract = contractOr<BasketRequest['contract']>(basketContract, { autocallable: autocallableOn(true) });

const spotRequest = fields<SpotRequest>({ id, contract: spotContract, market, model, credit });

/** A request on one asset whose market has been read before. That passes as it is. */
export const requestOnKnownMarket = fields<SpotRequest>({
  id,
  contract: spotContract,
  market: { ...market, copy: (input) => input as SpotRequest['market'] },
  model,
  credit,
});

const basketRequest = (model: Shape<BasketModel>): Shape<BasketRequest> =>
  fields<BasketRequest>({ id, market: basketMarket, contract: severalContract, model, credit });

const [pairRequest, tripleRequest] = [pairModel, tripleModel].map(basketRequest);

/** Each field of a request taken alone. How fields bear on each other is checked in `resolve/`. */
export const request = pick<SpotRequest | BasketRequest>((input) => {
  const spot = isRecord(input) && isRecord(input.market) ? input.market.spot : undefined;
  if (Array.isArray(spot)) return spot.length > 2 ? tripleRequest : pairRequest;
  // A typed array is refused, but as the list of spots that it was meant to be.
  return ArrayBuffer.isView(spot) ? pairRequest : spotRequest;
});

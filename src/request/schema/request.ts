import { fields, optional } from '../shapes/fields';
import { limited, notBuilt } from '../shapes/refusals';
import { text } from '../shapes/scalars';
import type { PricingRequest } from '../types';
import { chooserExcess } from './chooser-size';
import { contract } from './contract';
import { market } from './market';
import { model } from './model';

/** Each field of a request taken alone. How fields bear on each other is checked in `resolve/`. */
export const request = fields<PricingRequest>(
  { id: optional(text('a string')), contract: limited(contract, chooserExcess), market, model },
  { credit: notBuilt('credit risk') },
);

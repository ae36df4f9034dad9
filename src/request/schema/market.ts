import { CLOCK_TIME } from '../resolve/iso-date';
import { ZONE_NAME } from '../resolve/time-zone';
import { fields, isRecord, optional } from '../shapes/fields';
import { list } from '../shapes/lists';
import { refused } from '../shapes/refusals';
import { oneOf, text } from '../shapes/scalars';
import { pick } from '../shapes/unions';
import { shared } from '../shared';
import type { CashDividend, Dividend, Market, ProportionalDividend } from '../types';
import { assetCurve, rateCurve } from './curves';
import { amount, borrowFee, date, fraction, rate, spot, time } from './quantities';

const cashDividend = fields<CashDividend>({ time, amount });

const proportionalDividend = fields<ProportionalDividend>(
  { time, fraction },
  { amount: refused(() => 'cannot be given with a fraction. List two dividends to pay both.') },
);

const nested = refused(() => 'is a list, but one asset takes a single list of dividends.');

const dividend = pick<Dividend>((input) =>
  Array.isArray(input) ? nested : isRecord(input) && input.fraction !== undefined ? proportionalDividend : cashDividend,
);

export const dividends = shared(list(dividend, 'a list of { time, amount } or { time, fraction }'));

/** The fields that are the same for one asset and for several. */
export const commonTerms = {
  asset: optional(oneOf(['share', 'future'])),
  dividendModel: optional(oneOf(['spot', 'escrowed'])),
  valuationDate: optional(date),
  timeZone: optional(text(ZONE_NAME)),
  closeTime: optional(text(CLOCK_TIME)),
  dayCount: optional(oneOf(['act/365', 'act/360', '30/360'])),
};

export const marketStrays = { volatility: refused(() => 'belongs in the model, as model.volatility.') };

export const market = fields<Market>(
  {
    spot,
    rate: rateCurve,
    dividendYield: optional(assetCurve(rate)),
    borrowFee: optional(assetCurve(borrowFee)),
    dividends: optional(dividends),
    ...commonTerms,
  },
  marketStrays,
);

import { fields, isRecord, optional } from '../shapes/fields';
import { list } from '../shapes/lists';
import { refused } from '../shapes/refusals';
import { oneOf } from '../shapes/scalars';
import { pick } from '../shapes/unions';
import type { CashDividend, Dividend, Market, ProportionalDividend } from '../types';
import { assetCurve, curve } from './curves';
import { amount, date, fraction, rate, spot, time } from './quantities';

const cashDividend = fields<CashDividend>({ time, amount });

const proportionalDividend = fields<ProportionalDividend>(
  { time, fraction },
  { amount: refused(() => 'cannot be given with a fraction. List two dividends to pay both.') },
);

const dividend = pick<Dividend>((input) =>
  isRecord(input) && input.fraction !== undefined ? proportionalDividend : cashDividend,
);

export const calendarTerms = {
  valuationDate: optional(date),
  dayCount: optional(oneOf(['act/365', 'act/360', '30/360'])),
};

export const marketStrays = { volatility: refused(() => 'belongs in the model, as model.volatility.') };

export const market = fields<Market>(
  {
    spot,
    rate: curve(rate),
    dividendYield: optional(assetCurve(rate)),
    dividends: optional(list(dividend, 'a list of { time, amount } or { time, fraction }')),
    ...calendarTerms,
  },
  marketStrays,
);

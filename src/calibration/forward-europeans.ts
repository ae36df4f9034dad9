// Europeans out of the money on a forward of 1, at the maturity and moneyness of some points.
import { byTransform } from '../chain/by-transform';
import { ChainMarket } from '../chain/chain-market';
import { readListing } from '../chain/listing';
import type { Moment } from '../chain/moment';
import { Workspace } from '../chain/workspace';
import type { Model } from '../request/types';
import type { Rows } from '../wasm/chain';

const TOLERANCE = 1e-7;
/** A price is taken as at least this, below which the transform's error would decide its volatility. */
export const LEAST_PRICE = 1e-8;

export class ForwardEuropeans {
  private readonly workspace: Workspace;
  private readonly moment: Moment;
  private readonly all: number[];

  constructor(points: readonly { time: number; moneyness: number }[]) {
    const listing = readListing({
      strike: points.map(({ moneyness }) => Math.exp(moneyness)),
      maturity: points.map(({ time }) => time),
      right: points.map(({ moneyness }) => (moneyness < 0 ? 'put' : 'call')),
    });
    this.workspace = new Workspace(listing);
    this.moment = new ChainMarket({ spot: 1, rate: 0 }, listing.maturities).at(undefined);
    this.all = [...points.keys()];
  }

  /** Their implied volatilities under a model with a transform. NaN where that does not serve. */
  volatilitiesUnder(model: Model<number>): Float64Array {
    const rows = this.open();
    const failed = byTransform(this.all, rows, this.moment, model);
    for (const row of failed) rows.price[row] = NaN;
    return this.volatilitiesAt(rows.price);
  }

  volatilitiesAt(prices: ArrayLike<number>): Float64Array {
    const rows = this.open();
    for (let row = 0; row < rows.count; row++) rows.quote[row] = Math.max(prices[row], LEAST_PRICE);
    rows.invertAll();
    return rows.implied.slice();
  }

  /** By Black's formula. */
  valuesAt(volatilities: ArrayLike<number>): { price: Float64Array; vega: Float64Array } {
    const rows = this.open();
    rows.volatility.set(volatilities);
    rows.priceByBlack();
    return { price: rows.price.slice(), vega: rows.vega.slice() };
  }

  private open(): Rows {
    return this.workspace.open(this.moment, TOLERANCE, 0);
  }
}

import type { Rows } from '../wasm/chain';
import { DEFAULT_RELATIVE_TOLERANCE } from '../pricing/pricing';
import { invalid } from '../request/invalid';
import { BOUNDS } from '../request/limits';
import type { Options } from '../request/options';
import type { Market, Model } from '../request/public-types';
import { readWithOneTolerance } from '../request/read-options';
import type { Draft } from '../request/resolve/draft';
import { checkConventions } from '../request/resolve/market';
import { resolveModel } from '../request/resolve/model';
import { rollModel } from '../request/resolve/roll';
import { model as modelShape } from '../request/schema/model';
import { common, greekList } from '../request/schema/options';
import { volatility as volatilityShape } from '../request/schema/quantities';
import { fields, optional } from '../request/shapes/fields';
import { read } from '../request/shapes/shape';
import type * as Kind from '../request/types';
import { ChainMarket } from './chain-market';
import { checkOut, copyNumbers, deliver, isColumn } from './columns';
import { invertRow } from './invert-row';
import { type Listing, readListing, smileOrder } from './listing';
import type { Moment } from './moment';
import { Patches } from './patches/patches';
import { blackScholesAt } from './row';
import { type Settings, slideRow, solveRow } from './solve-row';
import { codeOf } from './status';
import type { Chain, ChainSettings, Column, ListedOptions, Prices, Volatilities } from './types';
import { priceUnder } from './under-model';
import { Workspace } from './workspace';

const settingsShape = fields<ChainSettings>({
  tolerance: common.tolerance,
  relativeTolerance: common.relativeTolerance,
  timeLimit: common.timeLimit,
  greeks: optional(greekList(['vega', 'rho'])),
});

/** Columns that a chain has returned. They are no percentages, even where minutes to expiry make them huge. */
const implied = new WeakSet<object>();

const ANY_VANILLA = { type: 'vanilla' };
const IMPLIED_COLUMNS = ['volatility', 'errorEstimate', 'vega', 'filled', 'status'];
/** A patch for a quote is made to this share of the quote's distance from its lower bound, if the tolerance is looser. */
const MARGIN_SHARE = 0.005;

/**
 * Reads listed calls and puts and their market once, to be priced or inverted on every tick.
 * @throws {PricingError} if a column, the market or the settings are invalid or beyond a limit.
 */
export function createChain(options: ListedOptions, market: Market<number>, settings?: ChainSettings): Chain {
  return new ListedChain(readListing(options), market, readWithOneTolerance(settingsShape, settings, 'settings'));
}

class ListedChain implements Chain {
  readonly size: number;
  readonly #listing: Listing;
  readonly #settings: Options;
  readonly #market: ChainMarket;
  readonly #workspace: Workspace;
  readonly #patches: Patches;
  readonly #priceColumns: (keyof Prices)[];
  #order: Int32Array | undefined;

  constructor(listing: Listing, market: unknown, settings: ChainSettings) {
    const greeks = [...new Set(settings.greeks)];
    this.size = listing.size;
    this.#listing = listing;
    this.#settings = settings;
    this.#market = new ChainMarket(market, listing.maturities);
    this.#workspace = new Workspace(listing);
    this.#patches = new Patches(this.#workspace, listing.size, greeks.includes('rho'), settings.timeLimit);
    this.#priceColumns = ['price', 'errorEstimate', 'delta', 'gamma', 'theta', ...greeks, 'status'];
  }

  price(model: number | Column | Model, changes?: Partial<Market<number>>, out?: Prices): Prices {
    const names = this.#priceColumns;
    const moment = this.#market.at(changes);
    checkOut(out, names, this.size);
    const given = typeof model === 'object' && !isColumn(model) ? modelAt(model, moment) : model;
    const { greeks, timeLimit } = this.#settings;
    const options = { tolerance: this.#toleranceAt(moment), greeks, timeLimit };
    const rows = this.#workspace.open(moment, options.tolerance, this.#patches.wanted);
    if (typeof given === 'object' && !isColumn(given)) priceUnder(given, rows, moment, options);
    else {
      if (isColumn(given)) copyVolatilities(given, rows);
      else rows.volatility.fill(read(volatilityShape, given, 'model'));
      this.#priceAll(rows, moment, options);
    }
    return deliver(
      names,
      names.map((name) => rows[name]),
      out,
    );
  }

  impliedVolatility(quotes: Column, changes?: Partial<Market<number>>, out?: Volatilities): Volatilities {
    const moment = this.#market.at(changes);
    checkOut(out, IMPLIED_COLUMNS, this.size);
    const tolerance = this.#toleranceAt(moment);
    const workspace = this.#workspace;
    const patches = this.#patches;
    const rows = workspace.open(moment, tolerance, patches.wanted);
    copyNumbers(quotes, 'quotes', 'prices', rows.quote);
    moment.terms.writePath(rows.path, moment.now, moment.spot);
    patches.begin(moment, moment.terms === this.#market.own);
    for (const row of rows.invertAll()) {
      invertRow(rows, row, moment, tolerance, this.#settings.timeLimit);
      if (rows.status[row] !== codeOf('ok')) continue;
      patches.serve(row, rows.implied[row], Math.min(tolerance, MARGIN_SHARE * (rows.quote[row] - rows.least[row])));
    }
    patches.end();
    workspace.close();
    const order = (this.#order ??= smileOrder(this.#listing, this.#market.own.times));
    rows.order.set(order);
    rows.fill(order.length);
    const columns = [rows.implied, rows.impliedError, rows.impliedVega, rows.filled, rows.status];
    const result = deliver(IMPLIED_COLUMNS, columns, out);
    implied.add(result.filled).add(result.volatility);
    return result;
  }

  #priceAll(rows: Rows, moment: Moment, options: Settings): void {
    const patches = this.#patches;
    patches.begin(moment, moment.terms === this.#market.own);
    for (const row of rows.priceAll()) {
      const volatility = rows.volatility[row];
      if (patches.serve(row, volatility, options.tolerance) && rows.read(row)) continue;
      if (!slideRow(rows, row, moment, options)) solveRow(rows, row, moment, blackScholesAt(volatility), options);
    }
    patches.end();
    this.#workspace.close();
  }

  #toleranceAt({ spot }: Moment): number {
    const { tolerance, relativeTolerance = DEFAULT_RELATIVE_TOLERANCE.one } = this.#settings;
    return tolerance ?? relativeTolerance * spot;
  }
}

function copyVolatilities(column: object, rows: Rows): void {
  copyNumbers(column, 'model', 'volatilities', rows.volatility);
  if (implied.has(column) || !rows.isMostlyAbove(BOUNDS.volatility)) return;
  throw invalid(
    'model',
    `has volatilities whose median is above ${BOUNDS.volatility}. Are they percentages? Write 0.2 for 20%.`,
  );
}

/** The model with its times from now, or its one Black-Scholes volatility. */
function modelAt(input: unknown, { terms, elapsed }: Moment): number | Kind.Model<number> {
  const draft = read(modelShape, input, 'model') as Draft<Kind.Model>;
  const horizon = terms.offset + terms.times.reduce((a, b) => Math.max(a, b), 0);
  resolveModel(draft, terms.market.rate, terms.calendar, horizon);
  const model = rollModel(draft as Kind.Model<number>, terms.offset + elapsed);
  if (model.type === 'black-scholes') return typeof model.volatility === 'number' ? model.volatility : model;
  checkConventions({ contract: ANY_VANILLA, market: terms.market, model } as Draft<Kind.SpotRequest>);
  return model;
}

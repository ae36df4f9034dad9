import { isBasket, readRequest, resolveRequest, type ValidRequest, withIdOf } from './read-request';
import { Calendar } from './resolve/calendar';
import type { Draft } from './resolve/draft';
import { requestOnKnownMarket } from './schema/request';
import { isRecord } from './shapes/fields';
import { isCopyOf, MOST_KEPT, type Parts, withParts } from './shared';
import type { Market, SpotRequest } from './types';

interface KnownMarket {
  written: unknown;
  market: Market<number>;
  /** Made when a second request shares the market. */
  calendar: Calendar | undefined;
}

/**
 * `readRequest` for the requests of one call. A market is read once if they share the object, or if neighbours have
 * equal copies, as those from a file do. Their results then share one frozen market. Curves and surfaces are shared
 * wherever they stand.
 */
export class BookReader {
  private readonly markets = new Map<unknown, KnownMarket>();
  private readonly parts: Parts = new Map();
  private last: KnownMarket | undefined;

  read(input: unknown): ValidRequest {
    return withParts(this.parts, () => this.readOne(input));
  }

  private readOne(input: unknown): ValidRequest {
    const written = isRecord(input) ? input.market : undefined;
    const { last, markets } = this;
    const known = last && isCopyOf(last.written, written) ? last : markets.get(written);
    const draft = known && (requestOnKnownMarket.copy(input) as Draft<SpotRequest> | undefined);
    if (!known || !draft) {
      const request = readRequest(input);
      if (isBasket(request)) return request;
      this.last = { written, market: request.market, calendar: undefined };
      if (isWorthKeeping(request.market)) {
        if (markets.size === MOST_KEPT) markets.clear();
        markets.set(written, this.last);
      }
      return request;
    }
    this.last = known;
    known.calendar ??= new Calendar(Object.freeze(known.market));
    draft.market = known.market as Draft<Market>;
    try {
      return resolveRequest(draft, known.calendar, true);
    } catch (error) {
      throw withIdOf(input, error);
    }
  }
}

/** A market of plain numbers is read in less time than the table takes. */
const isWorthKeeping = ({ valuationDate, rate, dividendYield, borrowFee, dividends }: Market<number>): boolean =>
  valuationDate !== undefined ||
  dividends !== undefined ||
  typeof rate === 'object' ||
  typeof dividendYield === 'object' ||
  typeof borrowFee === 'object';

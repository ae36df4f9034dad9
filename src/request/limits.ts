/** How large a request may be. Anything larger is refused with `limit-exceeded` before its entries are read. */
export const LIMITS = {
  /** Entries in any one list: dividends, dates, pillars or payoff points. */
  listLength: 50_000,
  /** Volatilities in a surface. */
  surfaceValues: 1_000_000,
  /** A convertible's coupons, and likewise its calls and its puts, and an autocallable's observations. */
  bondEvents: 5_000,
  /** Choosers within choosers, the outermost included. */
  chooserDepth: 8,
  /** Choices at all depths together. */
  choices: 256,
  /** Dates and payoff points of a chooser and all its choices together. */
  chooserEntries: 500_000,
} as const;

/** How large a number may be. Anything larger is more likely a slip than a market, and is `invalid-input`. */
export const BOUNDS = {
  /** Any sum of money. With `smallestLevel` it keeps squares and ratios of prices far from overflow. */
  money: 1e15,
  /** The least spot, barrier level or digital's cash. */
  smallestLevel: 1e-12,
  /** Rates and yields, in size. */
  rate: 1,
  /** A share that is hard to borrow can cost many times its price in a year. */
  borrowFee: 100,
  volatility: 10,
  /** Years before or after now. */
  years: 100,
} as const;

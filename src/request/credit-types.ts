// Convertible bonds, and the risk that someone defaults.
import type { Time } from './basic-types';

export interface Coupon<T = Time> {
  /** One that is dated now or earlier is not paid, but starts the next one's period. */
  time: T;
  /** Cash for one bond. */
  amount: number;
  /** When it starts to accrue. Default: the coupon before it, or else now. */
  accrualStart?: T;
}

/** Both ends are included, so `from` equal to `to` is one date. */
export interface RedemptionWindow<T = Time> {
  from: T;
  to: T;
  /** For one bond. Accrued interest is paid on top. */
  cleanPrice: number;
}

export interface CallWindow<T = Time> extends RedemptionWindow<T> {
  /** A soft call, allowed only while the spot is at or above this multiple of `face` / `conversionRatio`, such as 1.3. */
  trigger?: number;
}

/** A bond that its holder may turn into shares. Its price is dirty. */
export interface ConvertibleContract<T = Time> {
  type: 'convertible';
  maturity: T;
  /** In the price's currency. */
  face: number;
  /** Repaid at maturity. Default: `face`. */
  redemption?: number;
  /** The shares that one bond turns into. */
  conversionRatio: number;
  /** When the holder may convert, both ends included, besides whenever called. Default: from now to maturity. */
  conversion?: { from?: T; to?: T };
  /** On each ex-date, a holder gets `conversionRatio` times what the cash dividend exceeds `threshold` by. */
  dividendPassThrough?: { threshold: number };
  coupons?: readonly Coupon<T>[];
  /** When the issuer may redeem it. */
  calls?: readonly CallWindow<T>[];
  /** When the holder may have it redeemed. */
  puts?: readonly RedemptionWindow<T>[];
}

export interface Party {
  /** Defaults per year. */
  hazardRate: number;
  /** The share of a debt that is paid on default. */
  recovery: number;
}

/** For a convertible: what it pays in cash is discounted at a higher rate. */
export interface SpreadCredit {
  type: 'tsiveriotis-fernandes';
  /** Per year, on top of the rate. */
  spread: number;
}

/** For a convertible: on default the share falls, and the holder converts or takes the recovery on the bond part. */
export interface HazardCredit extends Party {
  type: 'ayache-forsyth-vetzal';
  /** The share of its price that the stock loses on default. */
  stockDrop: number;
}

/** For any other contract: either side may default (Burgard and Kjaer 2011), at the adjusted value. */
export interface BilateralCredit {
  type: 'xva';
  own: Party;
  counterparty: Party;
  /** What funding a positive value costs per year, on top of the rate. */
  fundingSpread: number;
}

export type Credit = SpreadCredit | HazardCredit | BilateralCredit;

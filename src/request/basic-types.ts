// The types from which every part of a request is built.

/** Years from now, or an ISO 8601 date or date-time, which needs `market.valuationDate`. */
export type Time = number | string;

/** Taken for a list of numbers in a curve or a surface, as it is written. One that has been read holds none. */
export type TypedArray<T = Time> = T extends string
  ? Float64Array | Float32Array | Int32Array | Uint32Array | Int16Array | Uint16Array | Int8Array | Uint8Array
  : never;

/** A closed range of numbers. */
export interface Interval {
  min: number;
  max: number;
}

/** One for each of two assets, in the order of the spots. */
export type Pair<T> = readonly [T, T];

/** A function of spot and time: bilinear between its nodes and flat outside them. */
export interface Surface<T = Time> {
  /** Distinct spots in any order, in the price's currency. */
  spots: readonly number[] | TypedArray<T>;
  /** Distinct times, in any order. */
  times: readonly T[] | TypedArray<T>;
  /** `values[i][j]` holds at `times[i]` and `spots[j]`. */
  values: readonly (readonly number[] | TypedArray<T>)[];
}

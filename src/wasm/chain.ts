// The columns, records and calls of assembly/chain, where each field is documented.
import { type Arena, type Kernel, KernelModule } from './arena';
import type { BlockKernels } from './block';
import type { DupireKernels } from './dupire';
import { chainBinary } from './generated/chain';

type ChainKernels = BlockKernels &
  DupireKernels &
  Record<'blackPrices' | 'fillVolatilities' | 'priceByPatch' | 'dropColumns' | 'exerciseColumns', Kernel> &
  Record<'assembleDiffusion' | 'combineVectors' | 'factorShared', Kernel> &
  Record<'eliminateFirst' | 'eliminateSecond' | 'pasteLanes' | 'substituteLanes', Kernel> &
  Record<
    'countAbove' | 'coversRow' | 'impliedRows' | 'priceRows' | 'readRow' | 'transformLaw' | 'transformRows',
    Kernel<number>
  >;

export type ChainArena = Arena<ChainKernels>;

export const chainKernels = new KernelModule<ChainKernels>(chainBinary);

/** The fields of an expiry's record, in order. */
export const enum Field {
  time,
  rootTime,
  discount,
  forward,
  logForward,
  forwardBySpot,
  forwardByTime,
  forwardByRate,
  shortRate,
  spot,
  logSpot,
  riskySpot,
  drift,
  elapsed,
  exact,
  pathPoints,
  mostCall,
  mostPut,
}
export const RECORD_FLOATS = 18;
export const PATH_POINT_FLOATS = 4;
/** The bits of `Field.exact`. */
export const EXACT = { european: 1, put: 2, call: 4 } as const;

const HEADER_FLOATS = 20;

/** A chain's columns in the arena. They last until it allocates again. */
export class Rows {
  readonly records: Float64Array;
  readonly path: Float64Array;
  readonly sign: Float64Array;
  readonly strike: Float64Array;
  readonly logStrike: Float64Array;
  readonly american: Uint8Array;
  readonly expiry: Int32Array;
  readonly patch: Int32Array;
  readonly volatility: Float64Array;
  readonly logVolatility: Float64Array;
  readonly price: Float64Array;
  readonly delta: Float64Array;
  readonly gamma: Float64Array;
  readonly theta: Float64Array;
  readonly vega: Float64Array;
  readonly rho: Float64Array;
  readonly errorEstimate: Float64Array;
  readonly status: Uint8Array;
  readonly pending: Int32Array;
  readonly quote: Float64Array;
  readonly recent: Float64Array;
  readonly least: Float64Array;
  readonly implied: Float64Array;
  readonly impliedVega: Float64Array;
  readonly impliedError: Float64Array;
  readonly filled: Float64Array;
  /** For `fill`, and working space for `priceByTransform`. */
  readonly order: Int32Array;
  private readonly header: Float64Array;

  /** Enough for `new Rows`, whose columns are padded to whole cache lines. */
  static floatsFor(count: number, expiries: number, pathPoints: number): number {
    return 23 * count + (RECORD_FLOATS + 1) * expiries + PATH_POINT_FLOATS * pathPoints + 600;
  }

  /** The arena's memory must be large enough already, and zeroed. */
  constructor(
    private readonly arena: ChainArena,
    readonly count: number,
    expiries: number,
    pathPoints: number,
  ) {
    const { buffer } = arena.floats;
    const header = (this.header = new Float64Array(buffer, arena.reserve(HEADER_FLOATS), HEADER_FLOATS));
    const words = new Int32Array(buffer, header.byteOffset + 32, 2 * HEADER_FLOATS - 8);
    let word = 0;
    words[word++] = count;
    // One more than asked for makes room for the last pair.
    const place = (length: number, bytes: number): number =>
      (words[word++] = arena.reserve(Math.ceil(((length + 1) * bytes) / 8)));
    const floats = (length = count): Float64Array => new Float64Array(buffer, place(length, 8), length);
    const integers = (length = count): Int32Array => new Int32Array(buffer, place(length, 4), length);
    const bytes = (): Uint8Array => new Uint8Array(buffer, place(count, 1), count);
    this.records = floats(RECORD_FLOATS * expiries);
    this.path = floats(PATH_POINT_FLOATS * pathPoints);
    this.sign = floats();
    this.strike = floats();
    this.logStrike = floats();
    this.american = bytes();
    this.expiry = integers();
    this.patch = integers();
    this.volatility = floats();
    this.logVolatility = floats();
    this.price = floats();
    this.delta = floats();
    this.gamma = floats();
    this.theta = floats();
    this.vega = floats();
    this.rho = floats();
    this.errorEstimate = floats();
    this.status = bytes();
    this.pending = integers();
    this.quote = floats();
    this.recent = floats();
    this.least = floats();
    this.implied = floats();
    this.impliedVega = floats();
    this.impliedError = floats();
    this.filled = floats();
    this.order = integers(count + expiries);
  }

  /** `key` is that of row 0's own patches. Those of the other rows follow, and then the shared ones. */
  begin(tolerance: number, key: number, call: number): void {
    const { header } = this;
    header[0] = tolerance;
    header[1] = key;
    header[2] = this.count;
    header[3] = call;
  }

  /** The key of the patches that all strikes of a row's expiry and right share, less that of row 0. */
  familyOf(row: number): number {
    return this.count + 2 * this.expiry[row] + +(this.sign[row] > 0);
  }

  /** Whether most of the volatilities that are given exceed a bound. */
  isMostlyAbove(bound: number): boolean {
    return this.arena.kernels.countAbove(this.volatility.byteOffset, this.count, bound) > 0;
  }

  /** Both return the rows that they leave pending. */
  priceAll(): Int32Array {
    return this.pending.subarray(0, this.arena.kernels.priceRows(this.header.byteOffset));
  }

  invertAll(): Int32Array {
    return this.pending.subarray(0, this.arena.kernels.impliedRows(this.header.byteOffset));
  }

  fill(length: number): void {
    this.arena.kernels.fillVolatilities(this.header.byteOffset, this.order.byteOffset, length);
  }

  /** Whether a patch serves a row at a volatility, short of the outer share `room` of its range of volatilities. */
  covers(row: number, patch: number, logVolatility: number, room: number): boolean {
    return this.arena.kernels.coversRow(this.header.byteOffset, row, patch, logVolatility, room) !== 0;
  }

  /** Finishes a row that `priceAll` left pending, if its patch now covers it. */
  read(row: number): boolean {
    return this.arena.kernels.readRow(this.header.byteOffset, row) !== 0;
  }

  /** Takes the fields of `Law` in assembly/spectrum/cumulant.ts, and returns the rows that it leaves pending. */
  priceByTransform(pending: number[], law: number[]): number[] {
    const { floats, kernels } = this.arena;
    const { header, order } = this;
    floats.set(law, kernels.transformLaw() / 8);
    this.pending.set(pending);
    const left = kernels.transformRows(header.byteOffset, pending.length, order.byteOffset, order.length - this.count);
    return left > 0 ? Array.from(this.pending.subarray(0, left)) : [];
  }

  priceByBlack(): void {
    this.arena.kernels.blackPrices(this.header.byteOffset, 0, this.count);
  }

  priceByPatch(patch: number): void {
    this.arena.kernels.priceByPatch(this.header.byteOffset, patch);
  }
}

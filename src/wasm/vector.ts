import type { Arena, Kernel } from './arena';

/** What a module must export from assembly/dense/vectors.ts. */
export type VectorKernels = Record<'dotProduct' | 'largestEntry' | 'largestRelative', Kernel<number>> &
  Record<'combineVectors', Kernel>;

/** Numbers in kernel memory, zero at first. */
export class Vector {
  constructor(
    private readonly arena: Arena<VectorKernels>,
    readonly length: number,
    readonly address = arena.allocate(length),
  ) {}

  static of(arena: Arena<VectorKernels>, values: ArrayLike<number>): Vector {
    return new Vector(arena, values.length, arena.copyIn(values));
  }

  /** The entries as an array, valid until the next allocation. */
  view(): Float64Array {
    return this.arena.floats.subarray(this.address / 8, this.address / 8 + this.length);
  }

  /** So many entries from one on, in the same memory. */
  part(first: number, length: number): Vector {
    return new Vector(this.arena, length, this.address + 8 * first);
  }

  copy(source: Vector): void {
    this.arena.floats.copyWithin(this.address / 8, source.address / 8, source.address / 8 + this.length);
  }

  /** Becomes p a + q b. Either may be this vector. */
  combine(p: number, a: Vector, q: number, b: Vector): void {
    this.arena.kernels.combineVectors(this.address, p, a.address, q, b.address, this.length);
  }

  add(factor: number, other: Vector): void {
    this.combine(1, this, factor, other);
  }

  dot(other: Vector): number {
    return this.arena.kernels.dotProduct(this.address, other.address, this.length);
  }

  /** The largest absolute value of an entry. */
  largest(): number {
    return this.arena.kernels.largestEntry(this.address, this.length);
  }

  /** The largest entry as a share of that of `values`, or of `floor` if that is larger. */
  largestRelativeTo(values: Vector, floor: number): number {
    return this.arena.kernels.largestRelative(this.address, values.address, floor, this.length);
  }
}

/** The address of `count` i32 that hold whatever was there before. */
export const reserveIndices = <Kernels>(arena: Arena<Kernels>, count: number): number =>
  arena.reserve(Math.ceil(count / 2));

/** The address of `count` zeroed i32. */
export const allocateIndices = <Kernels>(arena: Arena<Kernels>, count: number): number =>
  arena.allocate(Math.ceil(count / 2));

/** The address of a copy of `indices`, as i32. */
export function copyInIndices<Kernels>(arena: Arena<Kernels>, indices: ArrayLike<number>): number {
  const address = reserveIndices(arena, indices.length);
  new Int32Array(arena.floats.buffer, address, indices.length).set(indices);
  return address;
}

export const copyOutIndices = <Kernels>(arena: Arena<Kernels>, address: number, count: number): Int32Array =>
  new Int32Array(arena.floats.buffer, address, count).slice();

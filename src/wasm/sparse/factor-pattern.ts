// Where ILU(k) has entries. assembly/sparse/factors.ts has the layout.
import { PricingError } from '../../errors/pricing-error';
import { type Assembler, assembler, copyInPattern, copyOutPattern } from '../assembler';
import { allocateIndices, copyOutIndices, reserveIndices } from '../vector';
import { sortTriplets } from './entries';
import type { Pattern } from './layout';

/** 'natural' eliminates the unknowns as they are numbered, 'rcm' in reverse Cuthill-McKee order. */
export type Ordering = 'natural' | 'rcm';

export interface FactorPattern {
  readonly lower: Pattern;
  readonly upper: Pattern;
  readonly order: Int32Array;
  readonly ranks: Int32Array;
  readonly isNatural: boolean;
  /** A byte for each row. */
  readonly alike: Int32Array;
}

/** In each factor. */
const MOST_ENTRIES = 2 ** 25;

/** Keeps the fill of up to `level`: entries have level 0, and fill one more than the sum of the two that cause it. */
export function factorPattern(pattern: Pattern, level: number, ordering: Ordering): FactorPattern {
  const size = pattern.starts.length - 1;
  const isNatural = ordering === 'natural';
  return assembler.use((arena) => {
    const own = copyInPattern(arena, pattern);
    const [order, ranks, alike] = [size, size, size / 4].map((count) => reserveIndices(arena, count));
    const [lowerStarts, upperStarts] = [0, 1].map(() => allocateIndices(arena, size + 1));
    if (!isNatural) arena.briefly(() => orderByLevels(arena, pattern, own, order));
    arena.kernels.rankUnknowns(order, ranks, size, +isNatural);
    const release = arena.mark();
    for (let room = (pattern.columns.length + 1) * (Math.min(level, 2) + 1); ; room *= 4, release()) {
      room = Math.min(room, MOST_ENTRIES);
      const [lower, upper, levels] = [0, 1, 2].map(() => reserveIndices(arena, room));
      const parts = [lowerStarts, lower, upperStarts, upper, levels, room, alike, allocateIndices(arena, 3 * size + 2)];
      if (arena.kernels.patternOfFactors(...own, size, order, ranks, Math.min(level, size), ...parts)) {
        return {
          lower: copyOutPattern(arena, size, lowerStarts, lower),
          upper: copyOutPattern(arena, size, upperStarts, upper),
          order: copyOutIndices(arena, order, size),
          ranks: copyOutIndices(arena, ranks, size),
          alike: copyOutIndices(arena, alike, Math.ceil(size / 4)),
          isNatural,
        };
      }
      if (room === MOST_ENTRIES)
        throw new PricingError('limit-exceeded', `An incomplete factor has over ${room} entries. Keep less fill.`);
    }
  });
}

/** Writes the reverse Cuthill-McKee order of the pattern joined with its transpose. */
function orderByLevels(arena: Assembler, pattern: Pattern, [starts]: readonly number[], order: number): void {
  const [size, count] = [pattern.starts.length - 1, pattern.columns.length];
  // The rows, the columns and the rows again: the first two thirds pair with the last two.
  const indices = reserveIndices(arena, 3 * count);
  new Int32Array(arena.floats.buffer, indices + 4 * count, count).set(pattern.columns);
  for (const third of [0, 2]) arena.kernels.expandRows(starts, size, indices + 4 * count * third);
  const { rows } = sortTriplets(arena, size, 2 * count, [indices, indices + 4 * count, arena.reserve(2 * count)]);
  arena.kernels.reverseCuthillMcKee(
    rows[0],
    rows[1],
    size,
    allocateIndices(arena, size / 4),
    arena.reserve(size),
    order,
  );
}

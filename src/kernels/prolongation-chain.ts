import type { CompressedRows } from '../wasm/sparse/layout';
import { isList, mustBe } from './checks';
import type { Prolongation } from './sparse-types';

const MOST_LEVELS = 30;

/** By the `Prolongation` that users hold. */
export const storedProlongations = new WeakMap<Prolongation, CompressedRows>();

/** The rows of prolongations that lead, one after another, to `size` unknowns. */
export function chainOf(prolongations: readonly Prolongation[], size: number): CompressedRows[] {
  const path = 'options.prolongations';
  if (!isList(prolongations)) throw mustBe(path, 'an array', prolongations);
  if (prolongations.length > MOST_LEVELS)
    throw mustBe(`${path}.length`, `at most ${MOST_LEVELS}`, prolongations.length);
  return Array.from(prolongations, (each, k) => {
    const rows = storedProlongations.get(each);
    if (!rows) throw mustBe(`${path}[${k}]`, 'a result of assembleProlongation or gridProlongations', each);
    const wanted = k === 0 ? size : prolongations[k - 1].coarseSize;
    if (each.size !== wanted) throw mustBe(`${path}[${k}].size`, String(wanted), each.size);
    return rows;
  });
}

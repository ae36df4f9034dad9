// Incomplete factors L D U on a given pattern. L and U are compressed rows without their unit diagonals, and D is kept
// as its inverse. All are numbered in the order of elimination: row k belongs to the unknown `order[k]`, and `ranks`
// is the inverse of that.

/** The addresses of all the parts. */
@unmanaged
export class Factors {
  lowerStarts: usize;
  lowerColumns: usize;
  lowerValues: usize;
  upperStarts: usize;
  upperColumns: usize;
  upperValues: usize;
  inverses: usize;
  order: usize;
  ranks: usize;
  /** A byte for each row: how many from it on have its columns in both factors, each shifted by one more. */
  alike: usize;
  /** An f64 for each row. */
  work: usize;
  /** For modified factors: the sum of each row of U, with its diagonal. */
  upperSums: usize;
  /** Whether the order is that of the matrix. */
  isNatural: bool;
}


@inline
export function isSound(inverse: f64): bool {
  return isFinite(inverse) && inverse != 0;
}

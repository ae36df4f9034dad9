import type { CompressedRows } from './layout';

/** Takes the entries of M and L at one place. Those at the same place are summed. */
export type AddPair = (row: number, column: number, mass: number, local: number) => void;

/** Assembles M and L, which share their pattern, in one call of `fill`. Long rows should come with rising columns. */
export function assemblePair(rows: number, fill: (add: AddPair) => void): [CompressedRows, CompressedRows] {
  // Each row is a linked list with falling columns. Entry p has its column and the next entry at 2p and 2p + 1 of
  // `links`, and its values there in `sums`. Entry 0 ends every list, and entry r + 1 stands before that of row r.
  let links = new Int32Array(8 * rows + 2);
  let sums = new Float64Array(links.length);
  let end = 2 * rows + 2;
  links[0] = -1;
  fill((row, column, mass, local) => {
    let before = 2 * row + 2;
    let at = links[before + 1];
    for (; links[at] > column; at = links[at + 1]) before = at;
    if (links[at] !== column) {
      if (end === links.length) {
        const [oldLinks, oldSums] = [links, sums];
        (links = new Int32Array(2 * end)).set(oldLinks);
        (sums = new Float64Array(2 * end)).set(oldSums);
      }
      links[end] = column;
      links[end + 1] = at;
      at = links[before + 1] = end;
      end += 2;
    }
    sums[at] += mass;
    sums[at + 1] += local;
  });

  let count = end / 2 - rows - 1;
  const [starts, columns] = [new Int32Array(rows + 1), new Int32Array(count)];
  const [mass, local] = [new Float64Array(count), new Float64Array(count)];
  for (let row = rows; row > 0; row--) {
    starts[row] = count;
    for (let at = links[2 * row + 1]; at > 0; at = links[at + 1]) {
      columns[--count] = links[at];
      mass[count] = sums[at];
      local[count] = sums[at + 1];
    }
  }
  return [
    { starts, columns, values: mass },
    { starts, columns, values: local },
  ];
}

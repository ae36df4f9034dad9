/** "Did you mean ...?" if one of `names` is close to what was written. */
export function suggestName(written: string, names: readonly string[]): string | undefined {
  const word = simplify(written);
  let nearest: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const distance = slipDistance(word, simplify(name));
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest && `Did you mean "${nearest}"?`;
}

function simplify(name: string): string {
  return name.slice(0, 40).toLowerCase().replace(/[-_ ]/g, '');
}

/** Small for a typing error, larger for a shortened or lengthened name, and infinite for another word. */
function slipDistance(word: string, name: string): number {
  const edits = editDistance(word, name);
  if (edits <= Math.max(1, name.length / 3) && edits < word.length) return edits;
  const overlaps = word.length >= 3 && (name.includes(word) || word.includes(name));
  return overlaps ? edits : Infinity;
}

/** Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] + 1 : Infinity;
      row.push(Math.min(previous[j] + 1, row[j - 1] + 1, replaced, swapped));
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

// The Matrix Market exchange format of NIST: a banner, comments, the sizes, and an entry on each line.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const MIRRORS = { general: 0, symmetric: 1, hermitian: 1, 'skew-symmetric': -1 };

/** Fortran writes 1.5D+02. */
const numberOf = (word) => Number(word.replace(/d/i, 'e'));

/** The entries of a square, real matrix, as `assembleSparse` takes them. It throws at the first fault. */
export function parseMatrixMarket(text) {
  const lines = text.split(/\r\n?|\n/).map((line, k) => ({ words: line.trim().split(/\s+/), number: k + 1 }));
  const fault = ({ number }, cause) => new Error(`line ${number} ${cause}`);
  const [banner, ...rest] = lines.filter(({ words }) => words[0] !== '');
  const [mark, object, format, field, symmetry] = banner?.words.map((word) => word.toLowerCase()) ?? [];
  if (!/^%+matrixmarket$/.test(mark) || object !== 'matrix')
    throw new Error('it does not start with "%%MatrixMarket matrix"');
  if (format !== 'coordinate') throw fault(banner, 'must give the format "coordinate", that of sparse matrices');
  if (!['real', 'double', 'integer'].includes(field)) throw fault(banner, 'must give the field "real" or "integer"');
  if (!Object.hasOwn(MIRRORS, symmetry)) throw fault(banner, `must end in one of ${Object.keys(MIRRORS).join(', ')}`);

  const [sizes, ...entries] = rest.filter(({ words }) => !words[0].startsWith('%'));
  if (sizes?.words.length !== 3 || !sizes.words.every((word) => /^\d+$/.test(word)))
    throw fault(sizes ?? lines.at(-1), 'must give the counts of rows, columns and entries');
  const [size, width, count] = sizes.words.map(Number);
  if (size !== width) throw fault(sizes, `gives ${size} rows and ${width} columns, but the matrix must be square`);
  if (entries.length !== count) throw fault(sizes, `gives ${count} entries, but ${entries.length} follow`);

  const [rows, columns, values] = [[], [], []];
  const add = (row, column, value) => (rows.push(row - 1), columns.push(column - 1), values.push(value));
  for (const line of entries) {
    const [row, column, value] = line.words.map(numberOf);
    if (line.words.length !== 3 || !Number.isFinite(value)) throw fault(line, 'must give a row, a column and a number');
    if (![row, column].every((index) => Number.isInteger(index) && index >= 1 && index <= size))
      throw fault(line, `must give a row and a column from 1 to ${size}`);
    add(row, column, value);
    if (MIRRORS[symmetry] && row !== column) add(column, row, MIRRORS[symmetry] * value);
  }
  return { size, rows: Int32Array.from(rows), columns: Int32Array.from(columns), values: Float64Array.from(values) };
}

export function readMatrixMarket(file) {
  const bytes = readFileSync(file);
  return parseMatrixMarket(new TextDecoder().decode(file.endsWith('.gz') ? gunzipSync(bytes) : bytes));
}

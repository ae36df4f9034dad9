import Papa from 'papaparse';
import { printableLines } from './outcome';

export type Cell = string | number | boolean | undefined;

/** A list, such as the Greeks of several assets, shares a cell, as JSON. */
export const toCell = (value: Cell | readonly unknown[]): Cell =>
  typeof value === 'object' ? JSON.stringify(value) : value;

/** Text that a spreadsheet would run: it opens with one of = + - @, and is neither a number nor a dash alone. */
const FORMULA = /^\s*(?![-+]\p{Sc}?[\d.,]*(?:e[-+]?\d+)?%?$)[=+\-@\uFF1D\uFF0B\uFF0D\uFF20]/iu;

/** Some countries' spreadsheets end a cell at a semicolon, even within quotes. */
const FORMULA_AFTER_SEPARATOR = /(?<=[;\n])(?=[ "]*[=+\-@])/g;

function harmless(cell: Cell): Cell {
  if (typeof cell !== 'string') return Number.isNaN(cell) ? undefined : cell;
  return printableLines(cell).replace(FORMULA_AFTER_SEPARATOR, "'");
}

/** Lines of CSV in which text stays text, in a spreadsheet and at a terminal. NaN leaves its cell empty. */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  if (rows.length === 0) return '';
  const cells = rows.map((row) => row.map(harmless));
  return `${Papa.unparse(cells, { newline: '\n', escapeFormulae: FORMULA })}\n`;
}

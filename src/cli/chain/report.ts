import { STATUS } from '../../chain/index';
import type { QuoteTable } from '../../quotes/index';
import { formatCsv } from '../output/csv';
import { jsonLine } from '../output/json-lines';
import { clipped } from '../output/outcome';
import { formatNumber } from '../output/table';
import { type Analysis, RESULTS } from './analysis';
import type { ChainFormat } from './arguments';

/** So many of the longest rows, all escaped, still fit in a string. */
const ROWS_IN_A_WRITE = 200;
const WIDEST_TABLE_CELL = 40;
const DECIMALS: Partial<Record<string, number>> = { gamma: 5 };

interface Column {
  name: string;
  cell: (option: number) => string | number;
}

/** The file's columns and then the results. One of the file's that has a result's name, as `delta`, is `inputDelta`. */
function columnsOf({ columns, rows }: QuoteTable, analysis: Analysis): Column[] {
  const results: Column[] = [
    ...RESULTS.map((name) => ({ name, cell: (i: number) => analysis[name][i] })),
    { name: 'status', cell: (i) => STATUS[analysis.status[i]] },
  ];
  const inputs = columns.map((key): Column => {
    const isTaken = (name: string) =>
      results.some((result) => result.name === name) || (name !== key && columns.includes(name));
    let name = key;
    while (isTaken(name)) name = `input${name[0].toUpperCase()}${name.slice(1)}`;
    return { name, cell: (i) => rows[i][key] };
  });
  return [...inputs, ...results];
}

/** The heading, and the text of any options. */
type Formatter = { heading: string; format(options: number[]): string };

function csvFormatter(columns: Column[]): Formatter {
  return {
    heading: formatCsv([columns.map(({ name }) => name)]),
    format: (options) => formatCsv(options.map((i) => columns.map(({ cell }) => cell(i)))),
  };
}

/** The terms as they were read take the place of any columns with their names. NaN becomes null. */
function jsonFormatter(columns: Column[], { options }: QuoteTable): Formatter {
  const terms = (['maturity', 'strike', 'right'] as const).map((name): Column => ({
    name,
    cell: (i) => options[name][i],
  }));
  const all = [...terms, ...columns.filter(({ name }) => !terms.some((term) => term.name === name))];
  const lineOf = (i: number) => jsonLine(Object.fromEntries(all.map(({ name, cell }) => [name, cell(i)])));
  return { heading: '', format: (indices) => indices.map(lineOf).join('') };
}

function tableText(value: string | number, name: string): string {
  if (typeof value === 'number') return Number.isNaN(value) ? '' : formatNumber(value, DECIMALS[name] ?? 4);
  return clipped(value, WIDEST_TABLE_CELL);
}

/** A column without any value is left out. Those of numbers stand to the right. */
function tableFormatter(columns: Column[], { lines }: QuoteTable): Formatter {
  const shown = columns.flatMap(({ name, cell }) => {
    const title = tableText(name, name);
    const text = (i: number) => tableText(cell(i), name);
    const width = lines.reduce((widest, _, i) => Math.max(widest, text(i).length), 0);
    const isText = lines.some((_, i) => /^\p{L}/u.test(text(i)));
    return width === 0 ? [] : { title, text, isText, width: Math.max(width, title.length) };
  });
  function align(cells: string[]): string {
    const padded = shown.map(({ isText, width }, at) => (isText ? cells[at].padEnd(width) : cells[at].padStart(width)));
    return `${padded.join('  ').trimEnd()}\n`;
  }
  return {
    heading: align(shown.map(({ title }) => title)),
    format: (options) => options.map((i) => align(shown.map(({ text }) => text(i)))).join(''),
  };
}

const formatters = { csv: csvFormatter, json: jsonFormatter, table: tableFormatter };

/** The output, piece by piece. */
export function* report(table: QuoteTable, analysis: Analysis, format: ChainFormat): Generator<string> {
  const formatter = formatters[format](columnsOf(table, analysis), table);
  yield formatter.heading;
  const { length } = table.lines;
  for (let start = 0; start < length; start += ROWS_IN_A_WRITE) {
    yield formatter.format(Array.from({ length: Math.min(ROWS_IN_A_WRITE, length - start) }, (_, i) => start + i));
  }
}

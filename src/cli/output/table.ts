import { PricingError } from '../../errors/pricing-error';
import type { Valuation } from '../../index';
import { type Greek, GREEKS } from '../../request/options';
import { clipped, type Outcome } from './outcome';

const WIDEST_LABEL = 64;

export interface Column<Row = Outcome> {
  title: string;
  isText?: boolean;
  /** One text for each line of the row. */
  cell(row: Row): string[];
}

export function formatNumber(value: number, decimals: number): string {
  const size = Math.abs(value);
  const fitsDecimals = size === 0 || (size >= 10 ** (1 - decimals) && size < 1e12);
  return fitsDecimals ? value.toFixed(decimals) : value.toExponential(2);
}

/** A vector or a matrix takes a line for each asset. */
export function formatQuantity(value: number | number[] | number[][] | undefined, decimals: number): string[] {
  if (value === undefined) return [];
  const lines = (typeof value === 'number' ? [value] : value).map((line) =>
    [line].flat().map((each) => formatNumber(each, decimals)),
  );
  const width = Math.max(...lines.flat().map(({ length }) => length));
  return lines.map((line) => line.map((each) => each.padStart(width)).join(' '));
}

function label({ place, result }: Outcome): string {
  if (result.id) return clipped(result.id, WIDEST_LABEL);
  return place.index === undefined ? `line ${place.line}` : `index ${place.index}`;
}

function note({ result }: Outcome): string {
  if (result instanceof PricingError) return result.code;
  return result.converged ? '' : 'not converged';
}

function valueColumn(title: string, format: (valuation: Valuation) => string[]): Column {
  return { title, cell: ({ result }) => (result instanceof PricingError ? [] : format(result)) };
}

/** A Greek, and after it the estimate of its error: with several assets, the largest on each line. */
function greekColumns(name: 'delta' | 'gamma' | 'theta' | Greek): Column[] {
  const largest = (line: number | number[]): string => Math.max(...[line].flat()).toExponential(1);
  return [
    valueColumn(name, (valuation) => formatQuantity(valuation[name], name === 'gamma' ? 5 : 4)),
    valueColumn('error', ({ greekErrors }) => [greekErrors?.[name] ?? []].flat().map(largest)),
  ];
}

const OUTCOME_COLUMNS: Column[] = [
  { title: 'request', isText: true, cell: (outcome) => [label(outcome)] },
  valueColumn('price', ({ price }) => formatQuantity(price, 6)),
  valueColumn('error', ({ errorEstimate }) => [errorEstimate.toExponential(1)]),
  ...(['delta', 'gamma', 'theta', ...GREEKS] as const).flatMap(greekColumns),
  valueColumn('xva', ({ xva }) => formatQuantity(xva, 6)),
  valueColumn('clean', ({ cleanPrice }) => formatQuantity(cleanPrice, 6)),
  valueColumn('boundary', ({ exerciseBoundary }) => formatQuantity(exerciseBoundary, 2)),
  { title: 'note', isText: true, cell: (outcome) => [note(outcome)] },
];

function linesOf<Row>(columns: readonly Column<Row>[], row: Row): string[][] {
  const cells = columns.map((column) => column.cell(row));
  const height = Math.max(...cells.map(({ length }) => length));
  return Array.from({ length: height }, (_, line) => cells.map((cell) => cell.at(line) ?? ''));
}

export const createTableFormatter = (): ((outcomes: readonly Outcome[]) => string) => tableFormatterOf(OUTCOME_COLUMNS);

/**
 * Returns a function that formats a table chunk by chunk. A column appears with its first value.
 * Rows already printed cannot move, so when a column appears or widens the heading is printed again.
 */
export function tableFormatterOf<Row>(columns: readonly Column<Row>[]): (chunk: readonly Row[]) => string {
  const widths = columns.map(() => 0);
  let heading = '';

  function align(cells: string[]): string {
    const padded = cells.map((cell, i) => (columns[i].isText ? cell.padEnd(widths[i]) : cell.padStart(widths[i])));
    const shown = padded.filter((_, i) => widths[i] > 0);
    return `${shown.join('  ').trimEnd()}\n`;
  }

  return (chunk) => {
    const rows = chunk.flatMap((row) => linesOf(columns, row));
    for (const row of rows) {
      row.forEach((cell, i) => {
        if (cell !== '') widths[i] = Math.max(widths[i], cell.length, columns[i].title.length);
      });
    }
    const previous = heading;
    heading = align(columns.map(({ title }) => title));
    const body = rows.map(align).join('');
    if (heading === previous) return body;
    return `${previous === '' ? '' : '\n'}${heading}${body}`;
  };
}

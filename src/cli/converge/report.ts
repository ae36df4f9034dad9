import type { ConvergenceRow } from '../../methods/convergence';
import type { Spots } from '../../request/public-types';
import { formatCsv, toCell } from '../output/csv';
import { jsonLine } from '../output/json-lines';
import { type Column, formatQuantity, tableFormatterOf } from '../output/table';
import type { ConvergeFormat } from './arguments';

export type Row = ConvergenceRow<Spots>;

const small = (value: number | undefined): string[] => (value === undefined ? [] : [value.toExponential(2)]);

const CELLS: Record<keyof Row, (row: Row) => string[]> = {
  cells: ({ cells }) => [cells.join(' x ')],
  steps: ({ steps }) => [String(steps)],
  price: ({ price }) => formatQuantity(price, 8),
  delta: ({ delta }) => formatQuantity(delta, 6),
  gamma: ({ gamma }) => formatQuantity(gamma, 6),
  change: ({ change }) => small(change),
  ratio: ({ ratio }) => formatQuantity(ratio, 2),
  error: ({ error }) => small(error),
  order: ({ order }) => (order === undefined ? [] : [order.toFixed(2)]),
  iterations: ({ iterations }) => [String(iterations)],
  milliseconds: ({ milliseconds }) => [milliseconds.toFixed(1)],
};

function csvOf(rows: readonly Row[]): string {
  const hasReference = rows[0].error !== undefined;
  const names = (Object.keys(CELLS) as (keyof Row)[]).filter((name) => hasReference || !/^(error|order)$/.test(name));
  const cellOf = (row: Row, name: keyof Row) =>
    toCell(name === 'cells' && row.cells.length === 1 ? row.cells[0] : row[name]);
  return formatCsv([names, ...rows.map((row) => names.map((name) => cellOf(row, name)))]);
}

export function report(rows: readonly Row[], format: ConvergeFormat): string {
  if (rows.length === 0) return '';
  if (format === 'json') return rows.map(jsonLine).join('');
  if (format === 'csv') return csvOf(rows);
  return tableFormatterOf(Object.entries(CELLS).map(([title, cell]): Column<Row> => ({ title, cell })))(rows);
}

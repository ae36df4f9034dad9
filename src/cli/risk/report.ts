import type { Revaluation, Scenario } from '../../risk/types';
import { formatCsv } from '../output/csv';
import { jsonLine } from '../output/json-lines';
import { clipped } from '../output/outcome';
import { formatNumber, tableFormatterOf } from '../output/table';
import type { RiskArguments } from './arguments';

const ROWS_IN_A_WRITE = 2000;
const WIDEST_LABEL = 64;

interface Column {
  name: string;
  cell: (row: number) => string | number | undefined;
  /** How the table rounds a number. Default: not at all. */
  shown?: (value: number) => string;
  isText?: boolean;
}

const money = (value: number): string => formatNumber(value, 4);

/** The columns that describe a row's scenario. One that no scenario fills is left out. */
function scenarioColumns(scenarios: readonly Scenario[], scenarioOf: (row: number) => number): Column[] {
  const fields: Record<string, (scenario: Scenario) => string | number | undefined> = {
    scenarioId: ({ id }) => id,
    spotReturn: ({ spotReturn }) => spotReturn,
    volatilityShift: ({ volatilityShift }) => volatilityShift,
    rateShift: ({ rateShift }) => rateShift,
    yieldShift: ({ yieldShift }) => yieldShift,
    dividendScale: ({ dividendScale }) => dividendScale,
    days: ({ days }) => days,
    windowMin: ({ window }) => window?.min,
    windowMax: ({ window }) => window?.max,
  };
  const given = Object.entries(fields).filter(([, of]) => scenarios.some((each) => of(each) !== undefined));
  return [
    { name: 'scenario', cell: scenarioOf },
    ...given.map(([name, of]): Column => ({
      name,
      cell: (row) => of(scenarios[scenarioOf(row)]),
      shown: (value) => String(Number(value.toPrecision(10))),
      isText: name === 'scenarioId',
    })),
  ];
}

function totalColumns({ total, errorEstimate }: Revaluation, scenarios: readonly Scenario[]): Column[] {
  return [
    ...scenarioColumns(scenarios, (row) => row),
    { name: 'total', cell: (row) => total[row], shown: money },
    { name: 'errorEstimate', cell: (row) => errorEstimate[row], shown: (value) => value.toExponential(1) },
  ];
}

function positionColumns(
  { base, change }: Revaluation,
  scenarios: readonly Scenario[],
  ids: readonly (string | undefined)[],
): Column[] {
  const count = base.length;
  return [
    ...scenarioColumns(scenarios, (row) => Math.floor(row / count)),
    { name: 'position', cell: (row) => row % count },
    { name: 'positionId', cell: (row) => ids[row % count], isText: true },
    { name: 'base', cell: (row) => base[row % count], shown: money },
    { name: 'change', cell: (row) => change[row], shown: money },
  ];
}

function tableText({ cell, shown = String }: Column, row: number): string {
  const value = cell(row) ?? '';
  if (typeof value === 'string') return clipped(value, WIDEST_LABEL);
  return Number.isNaN(value) ? 'failed' : shown(value);
}

/** The output, piece by piece. `ids` are those of the positions. */
export function* report(
  result: Revaluation,
  scenarios: readonly Scenario[],
  ids: readonly (string | undefined)[],
  { by, format }: Pick<RiskArguments, 'by' | 'format'>,
): Generator<string> {
  const columns = by === 'scenario' ? totalColumns(result, scenarios) : positionColumns(result, scenarios, ids);
  const count = by === 'scenario' ? scenarios.length : result.change.length;
  const asTable = tableFormatterOf<number>(
    columns.map((column) => ({ title: column.name, isText: column.isText, cell: (row) => [tableText(column, row)] })),
  );
  const recordOf = (row: number) => Object.fromEntries(columns.map(({ name, cell }) => [name, cell(row)]));
  if (format === 'csv') yield formatCsv([columns.map(({ name }) => name)]);
  for (let start = 0; start < count; start += ROWS_IN_A_WRITE) {
    const rows = Array.from({ length: Math.min(ROWS_IN_A_WRITE, count - start) }, (_, k) => start + k);
    if (format === 'table') yield asTable(rows);
    else if (format === 'json') yield rows.map((row) => jsonLine(recordOf(row))).join('');
    else yield formatCsv(rows.map((row) => columns.map(({ cell }) => cell(row))));
  }
}

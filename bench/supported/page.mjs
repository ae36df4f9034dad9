import { CONTRACTS } from './axes.mjs';
import { isPriced } from './survey.mjs';

export const PAGE = new URL('../../docs/supported.md', import.meta.url);

const COLUMNS = [...new Set(Object.values(CONTRACTS).map(({ column }) => column))];
const ASSETS = ['One asset', 'Two assets', 'Three assets'];

const INTRODUCTION = `# What is supported

\`npm run bench -- support\` writes this page. It takes every model with every contract, and with every pair of exercise
style, barrier, kind of credit and feature of the market: curves, cash and proportional dividends, and dates. Each goes
through \`price\`, and through \`solve\` with and without a \`timeRange\`. A price must be finite, lie within its bounds,
rise with the holder's rights, move with each feature and be the same by each call. All else must throw \`unsupported\`.

"Yes" means that every combination prices, apart from the numbered [exceptions](#exceptions). "Payoffs" are \`vanilla\`,
\`digital\`, \`butterfly\`, \`straddle\`, \`forward\` and \`piecewise-linear\`. Only \`black-scholes\` has a volatility curve.`;

const BEYOND = `Four or more assets are \`unsupported\` too, as are an Asian or a convertible among a chooser's choices, choices on
different underlyings, and \`borrow-lend\` without volatility. [Functions](functions.md) has the limits of \`solve\` and
\`impliedVolatility\`.`;

function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(line).join('\n');
}

const noteOf = ({ result }) => `\`${result.path}\`: ${result.message.replace(`${result.path} `, 'It ')}`;

/** Outcomes by the number of assets, then the model, then the column. */
function cellsOf(outcomes) {
  const cells = ASSETS.map(() => ({}));
  for (const outcome of outcomes) {
    const { assets, model, contract } = outcome.choices;
    const row = (cells[assets - 1][model] ??= COLUMNS.map(() => []));
    row[COLUMNS.indexOf(CONTRACTS[contract].column)].push(outcome);
  }
  return cells;
}

export function pageOf(outcomes) {
  const cells = cellsOf(outcomes);
  const notesIn = (cell) => (cell.some(isPriced) ? cell.filter((outcome) => !isPriced(outcome)).map(noteOf) : []);
  const notes = [...new Set(cells.flatMap(Object.values).flat().flatMap(notesIn))].sort();
  const textOf = (cell) => {
    const numbers = [...new Set(notesIn(cell))].map((note) => notes.indexOf(note) + 1).sort((a, b) => a - b);
    return !cell.some(isPriced) ? 'No' : numbers.length > 0 ? `Yes, but ${numbers.join(', ')}` : 'Yes';
  };
  const sections = cells.map((byModel, k) => {
    const rows = Object.entries(byModel).map(([model, row]) => [`\`${model}\``, ...row.map(textOf)]);
    const built = rows.filter((row) => row.slice(1).some((text) => text !== 'No'));
    const others = built.length < rows.length ? [['Any other', ...COLUMNS.map(() => 'No')]] : [];
    return `## ${ASSETS[k]}\n\n${table([['Model', ...COLUMNS], ...built, ...others])}`;
  });
  const exceptions = notes.map((note, k) => `${k + 1}. ${note}`).join('\n');
  return `${[INTRODUCTION, ...sections, '## Exceptions', exceptions, BEYOND].join('\n\n')}\n`;
}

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

"Yes" means that every combination prices, apart from the [exceptions](#exceptions) numbered there and at the head of its
column. "Payoffs" are \`vanilla\`, \`digital\`, \`butterfly\`, \`straddle\`, \`forward\` and \`piecewise-linear\`. A digital
pays cash or the asset, and a barrier is watched throughout, in a window or on dates. "Convertibles" include soft calls, a
conversion window, a redemption amount and dividend pass-through. Only \`black-scholes\` has a volatility curve.`;

const BEYOND = `Four or more assets are \`unsupported\` too, as are an Asian or a convertible among a chooser's choices, choices on
different underlyings, an Asian with a surface as a limit of its volatility, and \`borrow-lend\` without volatility.
[Functions](functions.md) has the limits of \`solve\` and \`impliedVolatility\`, and [Market](requests.md#market) those of
futures and escrowed dividends.`;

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
  const numbersIn = (cell) => notes.flatMap((note, k) => (notesIn(cell).includes(note) ? [k + 1] : []));
  const marked = (text, numbers) => (numbers.length > 0 ? `${text} (${numbers.join(', ')})` : text);
  const sections = cells.map((byModel, k) => {
    const built = Object.entries(byModel).filter(([, row]) => row.flat().some(isPriced));
    const columns = COLUMNS.map((name, column) => {
      const own = built.map(([, row]) => row[column].some(isPriced) && numbersIn(row[column]));
      const [first = [], ...rest] = own.filter(Boolean);
      const shared = first.filter((number) => rest.every((numbers) => numbers.includes(number)));
      const textOf = (numbers) =>
        numbers
          ? marked(
              'Yes',
              numbers.filter((each) => !shared.includes(each)),
            )
          : 'No';
      return [marked(name, shared), ...own.map(textOf), 'No'];
    });
    const models = ['Model', ...built.map(([model]) => `\`${model}\``), 'Any other'];
    return `## ${ASSETS[k]}\n\n${table(models.map((model, row) => [model, ...columns.map((column) => column[row])]))}`;
  });
  const exceptions = notes.map((note, k) => `${k + 1}. ${note}`).join('\n');
  return `${[INTRODUCTION, ...sections, '## Exceptions', exceptions, BEYOND].join('\n\n')}\n`;
}

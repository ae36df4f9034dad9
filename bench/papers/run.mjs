// Reprints papers' tables. Each other module of this folder is a paper, named as its recipe is, and exports a `title`
// and `run(report, { full })`.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { formatDuration, formatTable } from '../support/format.mjs';
import { Report } from './support/report.mjs';

const PAPERS = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => file.slice(0, -'.mjs'.length));

const usage = `Usage: npm run reproduce -- [NAME...] [--full]

Solves a paper's examples by its own method and prints them beside the published figures. Without a name it runs all.
--full adds the finest grids. The exit status is 1 if a figure is missed for no known cause.

Papers: ${PAPERS.join(', ')}`;

function quit(complaint) {
  console.error(`${complaint}\n\n${usage}`);
  process.exit(2);
}

function readArguments() {
  try {
    const options = { full: { type: 'boolean', default: false }, help: { type: 'boolean', short: 'h' } };
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return quit(error.message);
  }
}

async function reproduce(name, full) {
  const paper = await import(`./${name}.mjs`);
  const report = new Report();
  const start = performance.now();
  console.log(`# ${name}: ${paper.title}`);
  try {
    await paper.run(report, { full });
  } catch (error) {
    report.holds('The run ends without an error', false, error.stack);
  }
  console.log();
  const { met, missed, differences } = report;
  return { name, met, missed, differences, time: formatDuration(performance.now() - start) };
}

function summarise(outcomes) {
  const rows = outcomes.map(({ name, met, differences, missed, time }) => [
    name,
    met,
    differences.length,
    missed,
    time,
  ]);
  console.log(formatTable([['', 'met', 'differ', 'missed', 'time'], ...rows]));
  for (const { name, differences } of outcomes)
    for (const { claim, cause } of differences) console.log(`\n${name} differs. ${claim}\n  ${cause}`);
  const [met, differ, missed] = [1, 2, 3].map((column) => rows.reduce((sum, row) => sum + row[column], 0));
  console.log(`\nOf ${met + differ + missed} checks, ${met} are met, ${differ} differ and ${missed} are missed.`);
  return missed;
}

const { values, positionals } = readArguments();
const unknown = positionals.find((name) => !PAPERS.includes(name));
if (unknown !== undefined) quit(`There is no paper named "${unknown}".`);
if (values.help) console.log(usage);
else {
  const outcomes = [];
  for (const name of positionals.length > 0 ? positionals : PAPERS) outcomes.push(await reproduce(name, values.full));
  process.exitCode = summarise(outcomes) > 0 ? 1 : 0;
}

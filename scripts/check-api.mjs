// Fails when the built declarations differ from their report in api/. With --update it rewrites the report.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';
import { exportedFiles } from './lib/exported-files.mjs';

const FOLDER = 'api';
const MAIN = 'index.d.ts';

/** One entry's declarations with all that they refer to, and nothing that only other entries use. */
async function declarationsOf(entry) {
  const bundle = await rollup({ input: `dist/${entry}`, plugins: [dts()], external: [/^node:/] });
  const { output } = await bundle.generate({ format: 'es' });
  return ts.createSourceFile(entry, output[0].code, ts.ScriptTarget.Latest);
}

/** In order of name and without comments, so that moving code or rewording it changes nothing. */
async function statementsOf(entry) {
  const source = await declarationsOf(entry);
  const printer = ts.createPrinter({ removeComments: true });
  const nameOf = (statement) => (statement.name ?? statement.declarationList?.declarations[0].name)?.text ?? '';
  const sorted = source.statements.toSorted((a, b) => nameOf(a).localeCompare(nameOf(b), 'en'));
  return sorted.map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, source));
}

const ofMain = await statementsOf(MAIN);

async function reportOn(entry) {
  const own = entry === MAIN ? ofMain : (await statementsOf(entry)).filter((each) => !ofMain.includes(each));
  const scope = entry === MAIN ? '' : `, less those in ${MAIN}`;
  const heading = `// The types behind dist/${entry}${scope}. Written by \`npm run update:api\`.`;
  const options = await resolveConfig(`${FOLDER}/${entry}`);
  return format([heading, ...own].join('\n\n'), { ...options, parser: 'typescript' });
}

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = new Set(exportedFiles(exports).flatMap((file) => /[^/]+\.d\.ts$/.exec(file) ?? []));
const reports = new Map();
for (const entry of entries) reports.set(entry, await reportOn(entry));

if (process.argv.includes('--update')) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const [entry, report] of reports) writeFileSync(`${FOLDER}/${entry}`, report);
}

const committed = (entry) =>
  existsSync(`${FOLDER}/${entry}`) ? readFileSync(`${FOLDER}/${entry}`, 'utf8').replaceAll('\r\n', '\n') : undefined;
const stale = [...new Set([...entries, ...readdirSync(FOLDER)])].filter(
  (name) => committed(name) !== reports.get(name),
);
if (stale.length > 0) {
  console.error(`The public types differ from ${stale.map((name) => `${FOLDER}/${name}`).join(', ')}.`);
  console.error(`Run \`npm run update:api\`, read \`git diff ${FOLDER}\`, and commit it if the change is meant.`);
  process.exit(1);
}
console.log(`The public types of ${entries.size} entries are as ${FOLDER}/ reports them`);

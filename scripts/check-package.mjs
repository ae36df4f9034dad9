// Installs the package as users do, from a tarball and from a git URL (the last commit), and uses each copy.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { capture, node, npm } from './lib/processes.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'freebound-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const book = resolve('examples/book.json');
const requests = JSON.parse(readFileSync(book, 'utf8'));

function readmeExample() {
  const block = /^```(?:js|javascript|ts|typescript)\r?\n(.*?)^```/ms.exec(readFileSync('README.md', 'utf8'));
  assert.ok(block, 'README.md has no js or ts example');
  return block[1];
}

function pack() {
  npm(['pack', '--silent', '--pack-destination', scratch]);
  const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  return join(scratch, tarball);
}

function install(name, source) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }\n');
  npm(['install', '--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error', source], { cwd });
  return cwd;
}

const leaves = (target) => (typeof target === 'string' ? [target] : Object.values(target).flatMap(leaves));

function checkFiles(cwd) {
  const installed = readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.deepEqual(installed, ['freebound'], 'the package must bring no dependencies');
  const folder = join(cwd, 'node_modules/freebound');
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  for (const file of [...leaves(exports), 'LICENSE', 'dist/THIRD-PARTY-LICENSES.txt']) {
    assert.ok(existsSync(join(folder, file)), `${file} is not in the package`);
  }
}

function checkReadmeExample(cwd) {
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  writeFileSync(join(cwd, 'readme.mjs'), ts.transpileModule(readmeExample(), { compilerOptions }).outputText);
  node(['readme.mjs'], { cwd });
}

function checkRequire(cwd) {
  const script = `console.log(require('freebound').price(${JSON.stringify(requests[0])}).converged)`;
  assert.equal(capture(process.execPath, ['--input-type=commonjs', '--eval', script], { cwd }).trim(), 'true');
}

function checkTypes(cwd) {
  const consumer = `import { price } from 'freebound';
    export const value: number = price(${JSON.stringify(requests[0])}).price;
    // @ts-expect-error: this would compile if the request's type had decayed to any
    price({ contract: 1 });`;
  const files = ['consumer.mts', 'consumer.cts'];
  for (const file of files) writeFileSync(join(cwd, file), consumer);
  node([resolve('node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--module', 'node16', ...files], { cwd });
}

function checkCommand(cwd) {
  const lines = capture(join(cwd, 'node_modules/.bin/freebound'), ['price', book], { cwd }).trim().split('\n');
  assert.deepEqual(
    lines.map((line) => JSON.parse(line)).map(({ id, converged }) => ({ id, converged })),
    requests.map(({ id }) => ({ id, converged: true })),
  );
}

const sources = { tarball: pack(), git: `git+${pathToFileURL(process.cwd()).href}` };
for (const [name, source] of Object.entries(sources)) {
  const cwd = install(name, source);
  for (const check of [checkFiles, checkReadmeExample, checkRequire, checkTypes, checkCommand]) check(cwd);
  console.log(`Installed from ${name}: the README's example, require, the types and the command work`);
}

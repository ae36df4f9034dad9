// Installs the package as users do, from a tarball and from a git URL (the last commit), and uses each copy.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import Ajv from 'ajv';
import { rollup } from 'rollup';
import ts from 'typescript';
import { exportedFiles } from './lib/exported-files.mjs';
import { capture, node, npm, run } from './lib/processes.mjs';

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

function checkFiles(cwd) {
  const installed = readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.deepEqual(installed, ['freebound'], 'the package must bring no dependencies');
  const folder = join(cwd, 'node_modules/freebound');
  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  for (const file of [...exportedFiles(exports), 'LICENSE', 'dist/THIRD-PARTY-LICENSES.txt']) {
    assert.ok(existsSync(join(folder, file)), `${file} is not in the package`);
  }
}

function checkSchema(cwd) {
  const schema = createRequire(join(cwd, 'package.json'))('freebound/request.schema.json');
  const isValid = new Ajv().compile(schema);
  for (const request of requests) assert.ok(isValid(request), `the schema refuses ${request.id}`);
  assert.ok(!isValid({ ...requests[0], model: {} }), 'the schema takes an empty model');
}

function checkImports(cwd) {
  copyFileSync('scripts/lib/watch-import.mjs', join(cwd, 'watch-import.mjs'));
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.keys(exports).filter((path) => !path.endsWith('.json'));
  const names = entries.map((path) => path.replace('.', 'freebound'));
  const effectsOf = (...args) => JSON.parse(capture(process.execPath, ['watch-import.mjs', ...args], { cwd }));
  assert.deepEqual(effectsOf(...names), [], 'importing must have no side effects');
  writeFileSync(join(cwd, 'eager.cjs'), `globalThis.put = require('freebound').price(${JSON.stringify(requests[0])});`);
  assert.match(effectsOf('./eager.cjs').join(), /WebAssembly.*globalThis\.put/, 'the watch must see side effects');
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

/** The pool is never closed, so this also shows that it holds the process open while it works and only then. */
function checkPool(cwd) {
  for (const [type, load] of Object.entries({ module: 'await import', commonjs: 'require' })) {
    const script = `const { priceMany, PricingError } = ${load}('freebound');
      const { createPool } = ${load}('freebound/pool');
      const book = [{}, ...${JSON.stringify(requests)}];
      createPool({ size: 2 }).priceMany(book).then((results) =>
        console.log(results[0] instanceof PricingError, JSON.stringify(results) === JSON.stringify(priceMany(book))));`;
    const output = capture(process.execPath, [`--input-type=${type}`, '--eval', script], { cwd, timeout: 60_000 });
    assert.equal(output.trim(), 'true true', `the pool as ${type}`);
  }
}

async function checkBrowserPool(cwd) {
  const page = join(cwd, 'page.mjs');
  writeFileSync(page, "export * from 'freebound/pool';");
  const onwarn = ({ code, message }) => assert.notEqual(code, 'UNRESOLVED_IMPORT', message);
  const plugins = [nodeResolve({ browser: true, preferBuiltins: false })];
  const graph = await rollup({
    input: [page, join(cwd, 'node_modules/freebound/dist/web-worker.js')],
    plugins,
    onwarn,
  });
  await graph.close();
}

async function checkClusterWithoutPeers(cwd) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const args = ['worker', '--redis', `redis://127.0.0.1:${server.address().port}`];
  const { status, stderr } = spawnSync(join(cwd, 'node_modules/.bin/freebound'), args, { cwd, encoding: 'utf8' });
  server.close();
  assert.equal(status, 2);
  assert.match(stderr, /npm install bullmq ioredis/);
}

function checkTypes(cwd) {
  const consumer = `import { price } from 'freebound';
    import { createCluster } from 'freebound/cluster';
    import { createPool, type Pool } from 'freebound/pool';
    import { readQuotes } from 'freebound/quotes';
    import { revalue } from 'freebound/risk';
    export const total: Float64Array = revalue([{ spot: 100, quantity: 1 }], [{ spotReturn: 0.1 }]).total;
    export const strikes: Float64Array = readQuotes('', { exercise: 'american' }).options.strike;
    export const pools: Pool[] = [createPool({ size: 2 }), createCluster({ redis: '' })];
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

/** The bundle shortens names, which no test of the sources can see go wrong. */
function checkChain(cwd) {
  for (const [type, load] of Object.entries({ module: 'await import', commonjs: 'require' })) {
    const script = `const { createChain } = ${load}('freebound/chain');
      const chain = createChain({ strike: [100], maturity: [1], right: ['call'] }, { spot: 100, rate: 0.05 });
      const heston = { type: 'heston', v0: 0.04, kappa: 1, theta: 0.04, volOfVol: 0, correlation: 0 };
      console.log([0.2, heston].map((model) => chain.price(model).price[0].toFixed(5)).join());`;
    const output = capture(process.execPath, [`--input-type=${type}`, '--eval', script], { cwd });
    assert.equal(output.trim(), '10.45058,10.45058', `Black and Scholes's call from a chain as ${type}`);
  }
}

function checkQuotes(cwd) {
  const [quotes, market] = ['chain.csv', 'chain.market.json'].map((name) => `node_modules/freebound/examples/${name}`);
  const args = ['chain', quotes, '--market', market, '--exercise', 'american'];
  const [, ...rows] = capture(join(cwd, 'node_modules/.bin/freebound'), args, { cwd }).trim().split('\n');
  assert.ok(rows.length > 0 && rows.every((row) => row.endsWith(',ok')), 'the example chain must be solved');
  for (const [type, load] of Object.entries({ module: 'await import', commonjs: 'require' })) {
    const script = `const text = (${load}('node:fs')).readFileSync('${quotes}', 'utf8');
      console.log((${load}('freebound/quotes')).readQuotes(text).mid.length);`;
    const output = capture(process.execPath, [`--input-type=${type}`, '--eval', script], { cwd });
    assert.equal(Number(output), rows.length, `the quotes as ${type}`);
  }
}

function checkRisk(cwd) {
  const files = ['positions.json', 'scenarios.json'].map((name) => `node_modules/freebound/examples/${name}`);
  const lines = capture(join(cwd, 'node_modules/.bin/freebound'), ['risk', ...files], { cwd })
    .trim()
    .split('\n');
  const totals = lines.map((line) => JSON.parse(line).total);
  assert.ok(totals.every(Number.isFinite), 'the example positions must be revalued');
  for (const [type, load] of Object.entries({ module: 'await import', commonjs: 'require' })) {
    const script = `const { readFileSync } = ${load}('node:fs');
      const lists = ${JSON.stringify(files)}.map((file) => JSON.parse(readFileSync(file, 'utf8')));
      console.log((${load}('freebound/risk')).revalue(...lists).total.join());`;
    const output = capture(process.execPath, [`--input-type=${type}`, '--eval', script], { cwd });
    assert.equal(output.trim(), totals.join(), `revalue as ${type}`);
  }
}

const tarball = pack();
run(resolve('node_modules/.bin/publint'), ['run', tarball, '--strict']);
run(resolve('node_modules/.bin/attw'), [tarball, '--no-definitely-typed', '--format', 'table-flipped']);

const sources = { tarball, git: `git+${pathToFileURL(process.cwd()).href}` };
for (const [name, source] of Object.entries(sources)) {
  const cwd = install(name, source);
  for (const check of [checkFiles, checkReadmeExample, checkRequire, checkTypes, checkCommand]) check(cwd);
  for (const check of [checkSchema, checkImports, checkChain, checkQuotes, checkRisk]) check(cwd);
  for (const check of [checkPool, checkBrowserPool, checkClusterWithoutPeers]) await check(cwd);
  console.log(`Installed from ${name}: the README's example, require, the types, the command and the pool work`);
}

// Bundles what tsc has left in build/compiled. `npm run build` runs both.
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { dts } from 'rollup-plugin-dts';
import { byFolder } from './scripts/lib/bundle/by-folder.mjs';
import { kernelsAsFiles, kernelsAsText, kernelsInBase64 } from './scripts/lib/bundle/kernel-sources.mjs';
import { lazyParts } from './scripts/lib/bundle/lazy-parts.mjs';
import { bundledLicences } from './scripts/lib/bundle/licences.mjs';
import { minified } from './scripts/lib/bundle/minified.mjs';
import { moduleWrappers } from './scripts/lib/bundle/module-wrappers.mjs';
import { plainExports } from './scripts/lib/bundle/plain-exports.mjs';
import { releaseName } from './scripts/lib/bundle/release-name.mjs';
import { shortMembers } from './scripts/lib/bundle/short-members.mjs';

/** Name in dist/ → module under src/. Each also needs its line under `exports` in package.json. */
const entries = {
  index: 'index',
  methods: 'methods/index',
  kernels: 'kernels/index',
  control: 'control/index',
  obstacle: 'obstacle/index',
  pool: 'pool/index',
  cluster: 'cluster/index',
  chain: 'chain/index',
  quotes: 'quotes/index',
  calibration: 'calibration/index',
  risk: 'risk/index',
  equation: 'equation/index',
};

/** Optional peer dependencies, and Node's own modules. */
const external = ['bullmq', 'ioredis', /^node:/];

const compiled = (module, extension) => `build/compiled/${module}.${extension}`;
const inputs = (extension) =>
  Object.fromEntries(Object.entries(entries).map(([name, module]) => [name, compiled(module, extension)]));

const sources = (...modules) => modules.map((module) => resolve(compiled(module, 'js')));

/** What Node reads only once a request needs it. A call or a put under Black-Scholes needs none of these. */
const onFirstUse = {
  sliding: sources('engines/sliding-grid/sliding-grid'),
  grid: sources('engines/grid/grid-method', 'engines/escrowed'),
  path: sources('engines/deterministic/path-value', 'engines/deterministic/path-boundary'),
  fourier: sources('engines/formulas/fourier-integral'),
  jumps: sources('models/jump-diffusion'),
  asian: sources('engines/asian/average-method'),
  bond: sources('engines/convertible/bond-method'),
  basket: sources('pricing/basket-pricing', 'pricing/basket-solution', 'request/resolve/basket'),
  grids: sources('solver/date-rules', 'accuracy/estimate', 'accuracy/extrapolation', 'engines/common/controlled'),
  terms: sources(
    'contracts/asian',
    'contracts/convertible',
    'contracts/autocallable',
    'request/resolve/autocallable',
    'request/resolve/asian',
    'models/credit',
    'models/nonlinear',
  ),
  refusal: [fileURLToPath(import.meta.resolve('valibot')), ...sources('request/near-name')],
  solve: sources('pricing/solved', 'pricing/ranges'),
  greeks: sources('pricing/greeks/close-up', 'pricing/greeks/refine-greeks'),
  implied: sources(
    ...['black-option', 'bracket', 'european', 'gauge', 'no-solution', 'price-curve', 'search'].map(
      (name) => `pricing/implied/${name}`,
    ),
  ),
};

// All entries of a format are built together, so that they share chunks and with them one PricingError class.
const output = (format, extension) => ({
  dir: 'dist',
  format,
  entryFileNames: `[name].${extension}`,
  // Beside the entries, so that a worker's file has the same relative URL from any of them.
  chunkFileNames: `chunk-[hash].${extension}`,
});

// The `exports` of ml-matrix lead to CommonJS. Its `module` is the same code, in a form that can be pruned.
const matrixModules = {
  name: 'matrix-modules',
  resolveId(source, importer) {
    if (source !== 'ml-matrix') return null;
    const main = createRequire(importer).resolve(source);
    return { id: join(dirname(main), 'src/index.js'), moduleSideEffects: false };
  },
};

// Papa Parse is published only as UMD. Its build for browsers, which leaves out Node's streams, runs anywhere.
const papaParseModule = {
  name: 'papa-parse-module',
  resolveId: (source, importer) =>
    source === 'papaparse' ? createRequire(importer).resolve('papaparse/papaparse.min.js') : null,
  transform: (script, id) =>
    id.endsWith('papaparse.min.js')
      ? `const module = {};\n(function (exports, define) {\n${script}\n})({});\nexport default module.exports;`
      : null,
};

function modulesBehind(files, getModuleInfo) {
  const found = new Set(files.map((file) => resolve(file)));
  for (const id of found) for (const imported of getModuleInfo(id).importedIds) found.add(imported);
  return found;
}

// Left alone, rollup cuts `freebound` into a chunk for each set of entries that share code, and every further file
// costs bytes and start-up time. It gets two: what the entries that price nothing need too, and the rest.
// The modules in `apart` go in a third: gzip does worse on a file that mixes code with embedded WebAssembly.
function mainChunks({ index, kernels, obstacle }, apart = []) {
  let main, common;
  return (id, { getModuleInfo }) => {
    main ??= modulesBehind([index], getModuleInfo);
    common ??= modulesBehind([kernels, obstacle], getModuleInfo);
    if (!main.has(id) || id === resolve(index)) return undefined;
    if (apart.includes(id)) return 'apart';
    return common.has(id) ? 'common' : 'pricer';
  };
}

const shortened = shortMembers('build/compiled');

const code = (input, outputOptions, ...plugins) => ({
  input,
  external,
  makeAbsoluteExternalsRelative: false,
  output: { ...outputOptions, minifyInternalExports: true },
  plugins: [matrixModules, papaParseModule, releaseName, nodeResolve(), shortened, ...plugins],
  onwarn(warning, warn) {
    // The package has no dependencies, so an import left unresolved would fail on a user's machine.
    if (warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
    // The core and its parts need each other, but a part is not read until the core has loaded.
    if (warning.code === 'CIRCULAR_CHUNK') return;
    // `byFolder` adds an entry with no code, and removes it again.
    if (warning.code !== 'EMPTY_BUNDLE') warn(warning);
  },
});

// Rollup's own stand-in for import.meta.url takes any global `document`, such as jsdom's, for a browser.
const fileUrl = {
  name: 'file-url',
  resolveImportMeta: (property) => (property === 'url' ? "require('node:url').pathToFileURL(__filename).href" : null),
};

// Built alone, so that it imports nothing and a bundler may copy it as it is.
const worker = (name) =>
  code({ [name]: compiled(`pool/${name}`, 'js') }, output('es', 'js'), kernelsAsText, minified());

const scripts = inputs('js');
const browserPool = compiled('pool/browser', 'js');

// First, because the names in the public types must not be shortened.
const types = {
  input: inputs('d.ts'),
  output: [output('es', 'd.ts'), output('es', 'd.cts')],
  external,
  // Inlines the types of bundled packages, which users do not install.
  plugins: [dts({ respectExternal: true })],
};

// For pages, bundlers, Deno and the command.
const portable = code(
  { ...scripts, cli: compiled('cli/main', 'js'), 'pool-browser': browserPool },
  { ...output('es', 'js'), manualChunks: mainChunks(scripts, sources('wasm/generated/core')) },
  kernelsAsText,
  byFolder(scripts.index),
  minified(['common', 'pricer']),
  plainExports(['common', 'pricer']),
  bundledLicences(),
);

// For `require`, and for Node's `import` too: only CommonJS can load more code within a synchronous call.
const commonJs = code(
  scripts,
  output('cjs', 'cjs'),
  fileUrl,
  kernelsInBase64,
  lazyParts(scripts.index, onFirstUse),
  minified(),
  moduleWrappers,
);

// Cloudflare's runtime compiles no bytes, and has no threads for a pool or a cluster's worker.
const workerd = code(
  Object.fromEntries(Object.entries(scripts).filter(([name]) => name !== 'pool' && name !== 'cluster')),
  { ...output('es', 'js'), dir: 'dist/workerd', manualChunks: mainChunks(scripts) },
  kernelsAsFiles,
  minified(),
);

export default [types, portable, commonJs, workerd, worker('node-worker'), worker('web-worker')];

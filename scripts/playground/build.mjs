// Bundles examples/playground. It needs dist/ and build/kernels.wasm.
import { resolve } from 'node:path';
import { build } from 'vite';
import { prepared } from '../../bench/kernels/list.mjs';
import { specialisedSource } from '../../bench/kernels/scalar.mjs';
import { CASES } from '../../examples/playground/benchmark/cases.js';

const LOOPS = 'virtual:specialised-loops';

/** In Node the benchmark makes these with `new Function`, which the page's policy forbids. */
function loopsModule() {
  const entries = CASES.filter(({ loops }) => loops).map(
    (each) => `'${each.name}': ${specialisedSource(prepared(each))}`,
  );
  return `export const specialised = { ${entries.join(',\n')} };`;
}

const specialisedLoops = () => ({
  name: 'specialised-loops',
  resolveId: (id) => (id === LOOPS ? `\0${LOOPS}` : null),
  load: (id) => (id === `\0${LOOPS}` ? loopsModule() : null),
});

export async function buildPlayground(folder) {
  await build({
    configFile: false,
    root: 'examples/playground',
    base: './',
    logLevel: 'warn',
    worker: { format: 'es', plugins: () => [specialisedLoops()] },
    build: {
      outDir: resolve(folder),
      emptyOutDir: true,
      // Nothing is inlined, as the policy allows no data: URL.
      assetsInlineLimit: 0,
      rolldownOptions: { checks: { bundlerTimings: false } },
    },
  });
}

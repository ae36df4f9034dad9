// An ESLint rule that keeps each folder to the imports that docs/architecture.md allows it.
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

const solver = ['wasm', 'numerics', 'problem', 'request', 'accuracy', 'solver'];
const core = [...solver, 'models', 'contracts', 'engines'];
const runner = ['index', 'pricing', 'methods'];

/** What each folder of src/ may import besides itself and `errors`: other folders, packages, Node's modules. */
const sourceLayers = {
  errors: {},
  wasm: {},
  numerics: { layers: ['wasm'] },
  problem: { layers: ['numerics'] },
  request: { packages: ['valibot'] },
  models: { layers: ['numerics', 'request', 'problem'] },
  contracts: { layers: ['request', 'problem'] },
  accuracy: { layers: ['problem', 'numerics'] },
  solver: { layers: solver },
  engines: { layers: solver },
  methods: { layers: [...solver, 'engines', 'pricing'] },
  kernels: { layers: ['wasm', 'numerics', 'request', 'solver'] },
  pricing: { layers: core },
  control: {
    layers: [...core, 'pricing'],
    packages: [
      'pure-rand/generator/xoroshiro128plus',
      'pure-rand/distribution/uniformFloat64',
      'ml-levenberg-marquardt',
    ],
  },
  obstacle: { layers: [...core, 'pricing'] },
  index: { layers: [...core, 'pricing'] },
  pool: { layers: [...runner, 'request', 'risk'], packages: ['valibot'], node: true },
  cluster: { layers: [...runner, 'request', 'pool'], packages: ['bullmq', 'ioredis'], node: true },
  chain: { layers: [...core, 'pricing'] },
  quotes: { layers: ['request'], packages: ['papaparse'] },
  calibration: { layers: [...core, 'pricing', 'chain'], packages: ['ml-levenberg-marquardt'] },
  risk: { layers: [...core, 'pricing'] },
  equation: { layers: [...core, 'pricing'] },
  cli: {
    layers: [...runner, 'request', 'cluster', 'quotes', 'chain', 'calibration', 'risk'],
    packages: ['papaparse'],
    node: true,
  },
};

/** The first two steps of a path within the project: `src/index.ts` is `['src', 'index']`. */
function locate(path) {
  const [top, second = 'index'] = relative(root, path).split(sep);
  return [top, second.replace(/\.[cm]?[jt]s$/, '')];
}

function sourceObjection(layer, specifier, target) {
  if (!sourceLayers[layer]) return `src/${layer} has no row in scripts/eslint/layers.mjs.`;
  const { layers = [], packages = [], node = false } = sourceLayers[layer];
  const allowed = target
    ? target[0] === 'src' && [layer, 'errors', ...layers].includes(target[1])
    : packages.includes(specifier) || (node && isBuiltin(specifier));
  if (allowed) return undefined;
  const names = new Set([layer, 'errors', ...layers, ...packages, ...(node ? ["Node's modules"] : [])]);
  return `src/${layer} may import only ${[...names].join(', ')}.`;
}

function objection(file, specifier) {
  const [top, layer] = locate(file);
  const target = specifier.startsWith('.') ? locate(resolve(dirname(file), specifier)) : undefined;
  if (top === 'src') return sourceObjection(layer, specifier, target);
  if (top === 'assembly' && target?.[0] !== top) return 'assembly/ may import only itself.';
  // The playground runs the kernels' benchmark.
  if (`${top}/${layer}` === 'examples/playground' && target?.join('/') === 'bench/kernels') return undefined;
  // Some kernels can be timed only through the code that drives them.
  if (file === resolve(root, 'bench/kernels/drivers.mjs')) return undefined;
  if ((top === 'bench' || top === 'examples') && target && target[0] !== top) {
    return `${top}/ may use only the public entry points, by name: import from 'freebound'.`;
  }
  return undefined;
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check({ source }) {
      if (typeof source?.value !== 'string') return;
      const message = objection(context.filename, source.value);
      if (message) context.report({ node: source, message });
    }
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check,
    };
  },
};

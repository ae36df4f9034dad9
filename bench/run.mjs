// Runs one named benchmark against the built package. To add one, write a module that exports `usage`,
// `flags` (options for util.parseArgs) and `run(flags)`, which returns whether it passed, and list it here.
import { parseArgs } from 'node:util';
import { UsageError } from './support/flags.mjs';

const BENCHMARKS = {
  accuracy: {
    summary: 'errors and error estimates on seeded random contracts',
    load: () => import('./accuracy/index.mjs'),
  },
  chains: {
    summary: 'a large chain under local volatility, jumps and stochastic volatility, beside one solve a row',
    load: () => import('./listed/index.mjs'),
  },
  complementarity: {
    summary: 'every solver for bounded unknowns on the same problems, at growing sizes',
    load: () => import('./complementarity/index.mjs'),
  },
  control: {
    summary: 'the efficient frontier under stochastic volatility',
    load: () => import('./control/index.mjs'),
  },
  curves: {
    summary: 'error against time beside native QuantLib, as a picture',
    load: () => import('./peers/curves.mjs'),
  },
  engines: {
    summary: 'the share of listed options in realistic markets that reaches each engine',
    load: () => import('./engines/index.mjs'),
  },
  equation: {
    summary: 'equations given by functions, beside the same contracts as requests',
    load: () => import('./equation/index.mjs'),
  },
  fit: {
    summary: "a Heston fit beside native QuantLib's, and a surface through a large chain",
    load: () => import('./peers/fit.mjs'),
  },
  fuzz: {
    summary: 'damaged, extreme and oversized input, under caps on time and memory',
    load: () => import('./fuzz/index.mjs'),
  },
  kernels: {
    summary: 'each kernel as SIMD and scalar WebAssembly, JavaScript and C',
    load: () => import('./kernels/index.mjs'),
  },
  memory: {
    summary: 'a chain of 100,000 options, and a million ticks of a small one',
    load: () => import('./memory/index.mjs'),
  },
  obstacle: {
    summary: 'time and memory of an obstacle problem, up to a million unknowns',
    load: () => import('./obstacle/index.mjs'),
  },
  peers: {
    summary: 'time beside native QuantLib at equal error',
    load: () => import('./peers/index.mjs'),
  },
  profile: {
    summary: "JavaScript's share of the time of typical solves",
    load: () => import('./profile/index.mjs'),
  },
  risk: {
    summary: 'a ladder of spots and volatilities on a book, by revalue and by priceMany',
    load: () => import('./risk/index.mjs'),
  },
  scaling: {
    summary: 'two pool workers against one, and a million requests',
    load: () => import('./scaling/index.mjs'),
  },
  support: {
    summary: 'every model with every contract and feature; writes docs/supported.md',
    load: () => import('./supported/index.mjs'),
  },
  startup: {
    summary: 'import and first price in fresh processes',
    load: () => import('./startup/index.mjs'),
  },
};

const overview = [
  'Usage: npm run bench -- NAME [FLAGS]',
  '',
  ...Object.entries(BENCHMARKS).map(([name, { summary }]) => `  ${name.padEnd(16)} ${summary}`),
  '',
  'NAME --help lists the flags of one benchmark.',
].join('\n');

async function dispatch([name = '--help', ...args]) {
  if (name === '--help' || name === '-h') {
    console.log(overview);
    return true;
  }
  if (!Object.hasOwn(BENCHMARKS, name)) throw new UsageError(`There is no benchmark named "${name}".\n\n${overview}`);
  const benchmark = await BENCHMARKS[name].load();
  const { values } = parseArgs({ args, options: { ...benchmark.flags, help: { type: 'boolean', short: 'h' } } });
  if (!values.help) return benchmark.run(values);
  console.log(benchmark.usage);
  return true;
}

try {
  process.exitCode = (await dispatch(process.argv.slice(2))) ? 0 : 1;
} catch (error) {
  if (!(error instanceof UsageError) && !String(error.code).startsWith('ERR_PARSE_ARGS')) throw error;
  console.error(error.message);
  process.exitCode = 2;
}

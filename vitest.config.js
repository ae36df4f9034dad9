import { configDefaults, defineConfig } from 'vitest/config';

// These need dist/, and programs such as redis-server or Chromium, so each has its own script: `npm run test:cluster`.
const apart = {
  cluster: 'test/cluster/**/*.test.ts',
  browser: 'test/browser/**/*.test.ts',
  hosts: 'test/hosts/**/*.test.ts',
};
// What the other tests borrow from bench/ imports the package by name, and runs on its source.
const onSource = {
  'freebound/calibration': '/src/calibration/index.ts',
  'freebound/chain': '/src/chain/index.ts',
  'freebound/equation': '/src/equation/index.ts',
  'freebound/kernels': '/src/kernels/index.ts',
  'freebound/methods': '/src/methods/index.ts',
  'freebound/risk': '/src/risk/index.ts',
  freebound: '/src/index.ts',
};

// The bundle shortens names, so the tests of the entries run on it too.
const BUILT = 'calibration,chain,control,equation,kernels,obstacle,quotes,risk';
const onBundle = [
  { find: /^.*\/src\/(index|errors\/pricing-error)$|^freebound$/, replacement: '/dist/index.js' },
  {
    find: /^(?:.*\/src|freebound)\/(calibration|chain|control|equation|kernels|methods|obstacle|quotes|risk)(?:\/index)?$/,
    replacement: '/dist/$1.js',
  },
];

export default defineConfig(({ mode }) => ({
  test: {
    alias: mode === 'built' ? onBundle : apart[mode] ? {} : onSource,
    // The default pattern would also collect the as-pect specs under assembly/.
    include: [mode === 'built' ? `test/{${BUILT}}/*.test.ts` : (apart[mode] ?? 'test/**/*.test.ts')],
    exclude: [...configDefaults.exclude, ...(apart[mode] ? [] : Object.values(apart))],
    server: { deps: { external: mode === 'built' ? [/\/dist\/[^/]+\.js$/] : [] } },
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    // Only there to end a hang: tight solves take seconds on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));

import { configDefaults, defineConfig } from 'vitest/config';

// These need redis-server and dist/, so only `npm run test:cluster` runs them.
const cluster = 'test/cluster/**/*.test.ts';

export default defineConfig(({ mode }) => ({
  test: {
    // What the tests borrow from bench/ imports the package by name, and runs here on its source.
    alias: { 'freebound/kernels': '/src/kernels/public/index.ts', freebound: '/src/index.ts' },
    // The default pattern would also collect the as-pect specs under assembly/.
    include: [mode === 'cluster' ? cluster : 'test/**/*.test.ts'],
    exclude: mode === 'cluster' ? configDefaults.exclude : [...configDefaults.exclude, cluster],
    // Only there to end a hang: tight solves take seconds on a busy machine.
    testTimeout: 120_000,
  },
}));

import { configDefaults, defineConfig } from 'vitest/config';

// These need redis-server and dist/, so only `npm run test:cluster` runs them.
const cluster = 'test/cluster/**/*.test.ts';

export default defineConfig(({ mode }) => ({
  test: {
    // The default pattern would also collect the as-pect specs under assembly/.
    include: [mode === 'cluster' ? cluster : 'test/**/*.test.ts'],
    exclude: mode === 'cluster' ? configDefaults.exclude : [...configDefaults.exclude, cluster],
    // Only there to end a hang: tight solves take seconds on a busy machine.
    testTimeout: 120_000,
  },
}));

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // The default pattern would also collect the as-pect specs under assembly/.
    include: ['test/**/*.test.ts'],
    // Only there to end a hang: tight solves take seconds on a busy machine.
    testTimeout: 120_000,
  },
});

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: '100%',
    // Generous: a timeout is there to end a hang, not to judge speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

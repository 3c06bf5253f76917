import { defineConfig } from 'vitest/config';

const seconds = process.env.FUZZ_SECONDS ?? '180';

export default defineConfig({
  test: {
    include: ['test/fuzz/*.test.ts'],
    globalSetup: 'test/support/build-first.js',
    testTimeout: Number(seconds) * 1000 + 120_000,
    env: {
      FUZZ_RUNS: process.env.FUZZ_RUNS ?? '20',
      FUZZ_SECONDS: seconds,
      FUZZ_SEED: process.env.FUZZ_SEED ?? String(Date.now() % 100_000),
    },
  },
});

import { defineConfig } from 'vitest/config';

// `FC_RUNS` multiplies the cases of every property test.
const testTimeout = 120_000 * Number(process.env.FC_RUNS ?? 1);

export default defineConfig({
  test: { include: ['packages/*/test/**/*.test.ts'], testTimeout, hookTimeout: 120_000, maxWorkers: '100%' },
});

// For scripts/test-stacks.ts, which names the files of each run. None of them needs the built library.
import { defineConfig } from 'vitest/config';
import { common } from './vitest.config.js';

export default defineConfig({
  ...common,
  test: { ...common.test, include: ['test/**/*.test.ts'], maxWorkers: 1, testTimeout: 600_000 },
});

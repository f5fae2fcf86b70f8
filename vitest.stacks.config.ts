// For scripts/test-stacks.ts, which names the files of each run. None of them needs the built library.
import { defineConfig } from 'vitest/config';
import usual from './vitest.config.js';

export default defineConfig({
  ...usual,
  test: { ...usual.test, exclude: [], globalSetup: [], maxWorkers: 1, testTimeout: 600_000 },
});

import { defineConfig } from 'vitest/config';
import { assemblyScript } from './scripts/assemblyscript.js';
import { softwareGpuEnvironment } from './scripts/software-gpu.js';
import { entryPoints } from './vite.config.js';

// The workers inherit this, and the loader reads LD_LIBRARY_PATH only as a process starts.
Object.assign(process.env, softwareGpuEnvironment());

export default defineConfig({
  plugins: [assemblyScript()],
  resolve: { alias: entryPoints('node') },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/stacks/**'],
    setupFiles: ['test/support/setup.ts'],
    globalSetup: ['test/support/build.ts'],
    pool: 'forks',
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

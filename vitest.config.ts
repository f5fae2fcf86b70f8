import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { assemblyScript } from './scripts/assemblyscript.js';
import { softwareGpuEnvironment } from './scripts/software-gpu.js';
import { entryPoints } from './vite.config.js';

// The workers inherit this, and the loader reads LD_LIBRARY_PATH only as a process starts.
Object.assign(process.env, softwareGpuEnvironment());

/** The files that compile shaders take longest. They start first, so that the two workers finish together. */
class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): boolean => /\/test\/(browser|three|gpu|draw)\//.test(moduleId);
    return (await super.sort(files)).sort((a, b) => Number(isSlow(b)) - Number(isSlow(a)));
  }
}

export default defineConfig({
  plugins: [assemblyScript()],
  resolve: { alias: entryPoints('node') },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/stacks/**'],
    setupFiles: ['test/support/setup.ts'],
    globalSetup: ['test/support/build.ts'],
    sequence: { sequencer: SlowestFirst },
    pool: 'forks',
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

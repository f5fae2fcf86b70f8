import { readdirSync, readFileSync } from 'node:fs';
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

export const common = {
  plugins: [assemblyScript()],
  resolve: { alias: entryPoints('node') },
  test: { setupFiles: ['test/support/setup.ts'], pool: 'forks', testTimeout: 120_000, hookTimeout: 120_000 },
};

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts') && !file.startsWith('test/stacks/'));
/** Files that stub modules or globals, or count warnings that are given once, get a process of their own. */
const needsIsolation = (file: string): boolean => /\bvi\./.test(readFileSync(file, 'utf8'));

export default defineConfig({
  test: {
    globalSetup: ['test/support/build.ts'],
    sequence: { sequencer: SlowestFirst },
    maxWorkers: 2,
    projects: [false, true].map((isolate) => ({
      ...common,
      test: {
        ...common.test,
        name: isolate ? 'isolated' : 'shared',
        include: files.filter((file) => needsIsolation(file) === isolate),
        isolate,
      },
    })),
  },
});

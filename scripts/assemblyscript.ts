import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { cachedFolder } from './cache.js';

const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--initialMemory',
  '1',
  '--maximumMemory',
  '1',
];
const INLINE_EVERYTHING = ['--runPasses', 'inlining-optimizing'];

/** What the output depends on, besides the sources: the flags above and the compiler's version. */
const TOOLS = [fileURLToPath(import.meta.url), createRequire(import.meta.url).resolve('assemblyscript/package.json')];

async function compile(source: string, folder: string): Promise<void> {
  const asc = await import('assemblyscript/asc');
  const paths = [relative('.', source), '-o', join(folder, 'out.wasm')];
  const { error, stderr } = await asc.main([...paths, ...FLAGS, ...INLINE_EVERYTHING]);
  if (error) throw new Error(`${source} does not compile:\n${stderr}`);
}

/** Compiles an import that ends in `?wasm` from its AssemblyScript source, to an array of bytes. */
export function assemblyScript(): Plugin {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id: string): Promise<string | undefined> {
      if (!id.endsWith('?wasm')) return undefined;
      const source = id.slice(0, -'?wasm'.length);
      this.addWatchFile(source);
      const folder = await cachedFolder(basename(source), [dirname(source), ...TOOLS], (out) => compile(source, out));
      return `export default JSON.parse('[${readFileSync(join(folder, 'out.wasm')).join()}]');`;
    },
  };
}

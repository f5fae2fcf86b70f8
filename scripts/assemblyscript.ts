import { relative } from 'node:path';
import type { Plugin } from 'vite';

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

/** Compiles an import that ends in `?wasm` from its AssemblyScript source, to an array of bytes. */
export function assemblyScript(): Plugin {
  return {
    name: 'assemblyscript',
    enforce: 'pre',
    async load(id: string): Promise<string | undefined> {
      if (!id.endsWith('?wasm')) return undefined;
      const source = id.slice(0, -'?wasm'.length);
      this.addWatchFile(source);
      const asc = await import('assemblyscript/asc');
      let bytes = '';
      const writeFile = (_: string, contents: Uint8Array | string): void => {
        bytes = String(contents);
      };
      const { error, stderr } = await asc.main(
        [relative('.', source), '-o', 'out.wasm', ...FLAGS, ...INLINE_EVERYTHING],
        { writeFile },
      );
      if (error) throw new Error(`${source} does not compile:\n${stderr}`);
      return `export default JSON.parse('[${bytes}]');`;
    },
  };
}

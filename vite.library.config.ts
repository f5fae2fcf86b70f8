import { defineConfig } from 'vite';

const ENTRIES = ['index', 'gpu/index', 'gpu/node', 'io/index', 'three/index'];

// One output file a source file, unminified, with the shaders inlined as strings.
export default defineConfig({
  build: {
    target: 'es2022',
    minify: false,
    lib: { entry: Object.fromEntries(ENTRIES.map((entry) => [entry, `src/${entry}.ts`])), formats: ['es'] },
    rolldownOptions: {
      external: /^[@a-z][^:]*$|^node:/,
      output: { preserveModules: true, preserveModulesRoot: 'src' },
    },
  },
});

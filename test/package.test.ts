import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { publint } from 'publint';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { run } from './support/package.js';

const project = mkdtempSync(join(tmpdir(), 'deboor-user-'));
const installed = join(project, 'node_modules/deboor');
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

function link(name) {
  mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
  symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name));
}

function node(code, env) {
  writeFileSync(join(project, 'main.js'), code);
  return run(project, 'node', ['main.js'], env).trim();
}

async function bundle(code) {
  writeFileSync(join(project, 'entry.js'), code);
  const input = join(project, 'entry.js');
  const { output } = await build({
    root: project,
    configFile: false,
    logLevel: 'silent',
    build: { write: false, rolldownOptions: { input } },
  });
  return output.map((file) => file.code).join('\n');
}

beforeAll(() => {
  run('.', 'npm', ['pack', '--ignore-scripts', '--pack-destination', project]);
  mkdirSync(installed, { recursive: true });
  run(project, 'tar', [
    '-xzf',
    readdirSync(project).find((file) => file.endsWith('.tgz')),
    '-C',
    installed,
    '--strip-components=1',
  ]);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  Object.keys(manifest.dependencies).forEach(link);
});

afterAll(() => rmSync(project, { recursive: true }));

const GPU_PROGRAM = `
  import { Spline } from 'deboor';
  import { createGpu } from 'deboor/gpu';
  try {
    const gpu = await createGpu();
    console.log(String(await gpu.evaluate(new Spline({ degree: 1, points: [0, 4] }), { count: 3 })));
    gpu.dispose();
  } catch (error) {
    console.log(error.code, error.message);
  }`;

test('publint has nothing to say', async () => {
  const { messages } = await publint({ pkgDir: installed, pack: false, level: 'warning' });
  expect(messages).toEqual([]);
});

test('in Node: the core alone, a clear error without the peer or a driver, and the GPU with them', () => {
  const core = "import { Spline, evaluate } from 'deboor'; import 'deboor/io';";
  expect(node(`${core} console.log(String(evaluate(new Spline({ degree: 1, points: [0, 4] }), [0.25])))`)).toBe('1');
  expect(node(GPU_PROGRAM)).toMatch(/^NO_ADAPTER.*npm install webgpu/);
  link('webgpu');
  expect(node(GPU_PROGRAM)).toBe('0,2,4');
  if (process.platform === 'linux') {
    expect(node(GPU_PROGRAM, { VK_ICD_FILENAMES: join(project, 'none.json') })).toMatch(
      /^NO_ADAPTER.*VK_ICD_FILENAMES/,
    );
  }
});

test('under Vite: no Dawn in the bundle, and what is unused drops out', async () => {
  const withGpu = await bundle(GPU_PROGRAM);
  expect(withGpu).toContain('@compute');
  expect(withGpu).not.toMatch(/dawn|npm install webgpu/);
  expect((await bundle("import { Spline } from 'deboor'; console.log(Spline)")).length).toBeLessThan(12_000);
});

test('the types check in a strict project, and catch a mistake', () => {
  ['three', '@types/three'].forEach(link);
  const imports = Object.keys(manifest.exports).filter((path) => !path.endsWith('.json'));
  writeFileSync(
    join(project, 'typed.ts'),
    `${imports.map((path, i) => `export * as entry${i} from 'deboor${path.slice(1)}';`).join('\n')}
    import { evaluate, Spline } from 'deboor';
    import { createGpu } from 'deboor/gpu';
    const line = new Spline({ degree: 1, points: [0, 1] });
    export const narrow: Float32Array = evaluate(line, [0], { out: new Float32Array(1) });
    export const buffer: GPUBuffer = (await createGpu()).upload([line], { count: 2 }).output;
    // @ts-expect-error
    evaluate(line, [0], { outside: 'mirror' });`,
  );
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
  expect(run(project, resolve('node_modules/.bin/tsc'), [...flags, 'typed.ts'])).toBe('');
});

test('the CPU path needs neither eval nor WebAssembly', () => {
  const program = `import { Spline, evaluate } from 'deboor';
    console.log(evaluate(new Spline({ degree: 1, points: [0, 4], weights: [1, 3] }), { count: 1001 })[500]);`;
  writeFileSync(join(project, 'strict.js'), `delete globalThis.WebAssembly; ${program}`);
  expect(run(project, 'node', ['--disallow-code-generation-from-strings', 'strict.js'], { NO_COLOR: '1' }).trim()).toBe(
    '3',
  );
});

test('the command runs from the installed package', () => {
  const command = join(installed, manifest.bin.deboor);
  expect(readFileSync(command, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(run(project, 'node', [command, '--version']).trim()).toBe(manifest.version);
});

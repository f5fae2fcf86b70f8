// Programs written against release 0.1.0 keep working.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../support/package.js';

const api = readFileSync('test/release/api-0.1.0.ts', 'utf8');

test('the built package keeps the released types', () => {
  const flags = [
    '--ignoreConfig',
    '--strict',
    '--noEmit',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'es2022',
  ];
  const { stdout, status } = spawnSync(resolve('node_modules/.bin/tsc'), [...flags, 'test/release/compatible.ts'], {
    encoding: 'utf8',
  });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

test.each([
  ['deboor', 'CoreValues', 'node'],
  ['deboor/gpu', 'GpuValues', 'node'],
  ['deboor/gpu', 'GpuValues', 'browser'],
  ['deboor/io', 'IoValues', 'node'],
  ['deboor/three', 'ThreeValues', 'node'],
])('%s exports the %s in %s', (entry, values, condition) => {
  const [block] = api.match(new RegExp(`^export interface ${values} \\{.*?^\\}`, 'ms'));
  const released = block.match(/(?<=^ {2})\w+(?=:)/gm);
  const program = `import(${JSON.stringify(entry)}).then((all) => console.log(Object.keys(all).join(' ')))`;
  const exported = run('.', 'node', ['--conditions', condition, '-e', program]).trim().split(' ');
  expect(released.filter((name) => !exported.includes(name))).toEqual([]);
});

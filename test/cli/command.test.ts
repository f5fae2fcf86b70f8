import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { closestPoint, line } from 'deboor';
import { readDrawing, writeDrawing } from 'deboor/io';
import { expect, test, vi } from 'vitest';
import { range } from '../support/curves.js';
import { ARCH, dxf } from '../support/dxf.js';
import { temporaryFolder } from '../support/folder.js';
import { sphere } from '../support/surfaces.js';

const [cwd, main] = [temporaryFolder(), resolve('dist/cli/main.js')];
const deboor = (args, input = '', encoding = 'utf8') =>
  spawnSync(process.execPath, [main, ...args.split(' ')], { cwd, input, encoding });
const start = (args) => spawn(process.execPath, [main, ...args.split(' ')], { cwd });
const contents = (name) => readFileSync(join(cwd, name), 'utf8');
writeFileSync(join(cwd, 'arch.dxf'), dxf(`${ARCH}|0 TEXT`));

test('eval gives CSV, JSON and raw floats, on either back end, with warnings apart', () => {
  expect(deboor('eval arch.dxf -n 3')).toMatchObject({
    status: 0,
    stdout: 'curve,t,x,y\n0,0,0,0\n0,0.5,1,1\n0,1,2,0\n',
    stderr: 'deboor: warning: Left out 1 TEXT.\n',
  });
  const mixed = writeDrawing(
    { curves: [{ spline: line([0, 0], [1, 1]) }, { spline: line([0, 0, 0], [1, 2, 3]) }] },
    'json',
  );
  expect(JSON.parse(deboor('eval -n 2 --json --origin -1,0,0', mixed).stdout)).toEqual([
    {
      curve: 0,
      points: [
        [1, 0, 0],
        [2, 1, 0],
      ],
    },
    {
      curve: 1,
      points: [
        [1, 0, 0],
        [2, 2, 3],
      ],
    },
  ]);
  const { stdout } = deboor('eval arch.dxf -n 3 --gpu --format f32', Buffer.alloc(0), 'buffer');
  expect([...new Float32Array(new Uint8Array(stdout).buffer)]).toEqual([0, 0, 1, 1, 2, 0]);
});

test.each([
  '',
  ' --tolerance 1e-3',
  ' --spans 8',
  ' --lambda 0',
  ' --method monotone',
  ' --method catmull-rom --to dxf',
])('fit%s', (flags) => {
  const points = range(40, (i) => [i / 10, Math.sin(i / 10)]);
  const { spline } = readDrawing(
    deboor(`fit${flags}`, `x;y\n${points.map((p) => p.join(';').replaceAll('.', ',')).join('\n')}`).stdout,
  ).curves[0];
  expect(Math.max(...points.map((point) => closestPoint(spline, point).distance))).toBeLessThan(1e-3);
});

test('convert tells the format from the name, and meshes surfaces', () => {
  expect(deboor('convert arch.dxf arch.svg').status).toBe(0);
  expect(contents('arch.svg')).toMatch(/d="M0,0 Q1,-2 2,0"/);
  expect(
    deboor('convert --to stl --segments 4', writeDrawing({ surfaces: [{ surface: sphere() }] }, 'json')).stdout.match(
      /endfacet/g,
    ),
  ).toHaveLength(24);
});

test('info, as text and as JSON', () => {
  expect(deboor('info arch.dxf').stdout).toMatch(/^1 curves.*\nfrom \(0, 0\) to \(2, 1\)\n/);
  expect(JSON.parse(deboor('info arch.dxf --json').stdout)).toMatchObject({
    curves: [{ degree: 2, closed: false }],
    warnings: ['Left out 1 TEXT.'],
  });
});

test('verify passes, and fails on a miss', () => {
  expect(deboor('verify arch.dxf')).toMatchObject({ status: 0, stdout: expect.stringMatching(/1 of 1 within bounds/) });
  const { status, stdout } = deboor('verify arch.dxf --tolerance 1e-12 --json');
  expect([status, JSON.parse(stdout).ok]).toEqual([1, false]);
});

test.each([
  ['info missing.dxf', 1, /missing.dxf: no such file/],
  ['info .', 1, /\.: illegal operation on a directory/],
  ['info', 1, /standard input: The file is empty/],
  ['eval --count many', 2, /--count is 'many'.*deboor eval --help/],
  ['eval --frobnicate', 2, /Unknown option/],
  ['fit --lambda 1 --tolerance 1', 2, /means nothing/],
  ['convert arch.dxf a.pdf', 2, /--to/],
  ['constructor', 2, /Unknown command/],
  ['info missing.dxf --json', 1, /^\{"error":\{"code":"ENOENT"/],
])('%s fails in one line', (args, status, message) => {
  const result = deboor(args);
  expect([result.status, result.stdout, result.stderr.split('\n').length]).toEqual([status, '', 2]);
  expect(result.stderr).toMatch(message);
});

test.each(['--help', 'eval -h', 'fit --help', 'convert --help', 'info --help', 'help verify'])(
  '%s shows examples',
  (args) => {
    expect(deboor(args)).toMatchObject({ status: 0, stdout: expect.stringMatching(/Examples:\n {2}deboor /) });
  },
);

test('a failure or an interrupt leaves the old file as it was, and nothing beside it', async () => {
  writeFileSync(join(cwd, 'good.csv'), 'good');
  const before = readdirSync(cwd);
  expect(deboor('eval arch.dxf --origin 1,2,3 -o good.csv').status).toBe(2);
  const child = start('eval arch.dxf -n 1e10 -o good.csv');
  await vi.waitFor(() => expect(readdirSync(cwd)).toHaveLength(before.length + 1), { timeout: 60_000 });
  child.kill('SIGINT');
  await once(child, 'exit');
  expect([contents('good.csv'), readdirSync(cwd)]).toEqual(['good', before]);
});

test('a reader that stops early ends it quietly', async () => {
  const child = start('eval arch.dxf -n 1e10');
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

// naga is wgpu's shader compiler. What it writes here is what Firefox hands to Metal and Direct3D.
import { readdirSync, readFileSync } from 'node:fs';
import { NagaError, parseWgsl, validate, writeHlsl, writeMsl } from 'naga-wasm';
import { expect, test } from 'vitest';
import { KERNELS } from './kernels.js';

function expectTranslated(source, key) {
  try {
    const module = parseWgsl(source);
    const info = validate(module);
    expect(writeMsl(module, info, { langVersion: [2, 3] }), key).toMatch(/\bkernel\b/);
    expect(writeHlsl(module, info, { shaderModel: '5_1' }), key).toContain('[numthreads(');
    for (const handle of [info, module]) handle.free();
  } catch (error) {
    throw error instanceof NagaError ? new Error(`${key}: ${error.formatted}`) : error;
  }
}

for (const { family, sources } of KERNELS) {
  test(`${family}: ${sources.size} kernels translate to Metal and HLSL`, () => {
    for (const [source, key] of sources) expectTranslated(source, key);
  });
}

test('every shader file is part of some kernel above', () => {
  const linesOf = (code) => code.split('\n').map((line) => line.replace(/\/\/.*|\bspline_/g, '').trim());
  const translated = new Set(KERNELS.flatMap(({ sources }) => [...sources.keys()].flatMap(linesOf)));
  const files = readdirSync('shaders', { recursive: true }).filter((file) => file.endsWith('.wgsl'));
  // Unrolling rewrites the heads of loops, and `gpu.shader` the bindings.
  const isMissing = (file) =>
    linesOf(readFileSync(`shaders/${file}`, 'utf8')).some(
      (line) => !/^for |@binding/.test(line) && !translated.has(line),
    );
  expect(files.filter(isMissing)).toEqual([]);
});

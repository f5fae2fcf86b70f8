import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as withSimd from 'deboor';
import { randomCurve, STANDARD_SAMPLES as work } from '../cases.js';
import { checkAgreement, race, THOROUGH, type Timing } from '../measure.js';
import { atLeast, type Section } from '../report.js';

/** A second copy of the library, which found no WebAssembly when it first looked. */
async function withoutWebAssembly(): Promise<typeof withSimd> {
  const folder = mkdtempSync(join(tmpdir(), 'deboor-plain-'));
  cpSync(new URL('../../dist', import.meta.url), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  const copy: typeof withSimd = await import(pathToFileURL(join(folder, 'index.js')).href);
  rmSync(folder, { recursive: true });
  const { WebAssembly } = globalThis;
  Reflect.deleteProperty(globalThis, 'WebAssembly');
  copy.evaluate(new copy.Spline(randomCurve({ degree: 5, points: 6 })), { count: 1000 });
  Object.assign(globalThis, { WebAssembly });
  return copy;
}

const CASES = [
  { label: 'cubic, f32', curve: {}, type: Float32Array },
  { label: 'rational cubic, f64', curve: { rational: true }, type: Float64Array },
  { label: 'degree 7, f64', curve: { degree: 7 }, type: Float64Array },
];

export default async function* simd(): AsyncGenerator<Section> {
  const libraries = Object.entries({ SIMD: withSimd, JavaScript: await withoutWebAssembly() });
  const pairs: Timing[][] = [];
  for (const { label, curve, type } of CASES) {
    const contenders = libraries.map(([name, { Spline, evaluate }]) => {
      const spline = new Spline(randomCurve(curve));
      const out = new type(3 * work);
      return { name: `${label}: ${name}`, work, out, run: () => evaluate(spline, { count: work }, { out }) };
    });
    pairs.push(await race(contenders, THOROUGH));
    checkAgreement(label, contenders[0].out, contenders[1].out, 0);
  }
  yield {
    title: 'WebAssembly SIMD against its fallback',
    timings: pairs.flat(),
    goals: pairs.map(([a, b]) => atLeast(1.3, a, b)),
  };
}

import { readFileSync } from 'node:fs';
import { createGpu } from 'deboor/gpu';
import { STANDARD_SAMPLES } from './cases.js';
import type { GpuBench } from './gpu-cases.js';
import { THOROUGH } from './measure.js';

export async function nodeGpuBench(): Promise<GpuBench & { notes: string[] }> {
  const gpu = await createGpu();
  const { name, isSoftware } = gpu.adapter;
  return {
    gpu,
    source: (shader) => readFileSync(new URL(`textbook/${shader}.wgsl`, import.meta.url), 'utf8'),
    samples: STANDARD_SAMPLES,
    effort: { ...THOROUGH, rounds: 9, roundMs: 300 },
    notes: [
      `Adapter: ${name}${isSoftware ? '. It is a SOFTWARE adapter: these figures say nothing about a real GPU.' : ''}`,
    ],
  };
}

import { GPU_CASES } from '../gpu-cases.js';
import { nodeGpuBench } from '../node-gpu.js';
import type { Section } from '../report.js';

export default async function* gpu(): AsyncGenerator<Section> {
  const bench = await nodeGpuBench();
  for (const run of GPU_CASES) yield { ...(await run(bench)), notes: bench.notes };
  bench.gpu.dispose();
}

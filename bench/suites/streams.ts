import { type Chunk, stream } from 'deboor';
import { randomCurve } from '../cases.js';
import { checkAgreement, summarise } from '../measure.js';
import { nodeGpuBench } from '../node-gpu.js';
import type { Section } from '../report.js';

const count = 1e9;
const spline = randomCurve();

export default async function* streams(): AsyncGenerator<Section> {
  yield await walk('CPU', stream(spline, { count }));
  const { gpu, notes } = await nodeGpuBench();
  yield { ...(await walk('GPU', gpu.stream(spline, { count }))), notes };
  gpu.dispose();
}

/** The memory is the whole process's, so on a software adapter it includes the device's buffers. */
async function walk(name: string, chunks: AsyncIterable<Chunk<Float32Array | Float64Array>>): Promise<Section> {
  const began = performance.now();
  let peak = 0;
  let walked = 0;
  for await (const chunk of chunks) {
    checkAgreement(name, chunk.values.subarray(0, 3), spline.at(chunk.start / (count - 1)), 1e-6);
    walked += chunk.count;
    peak = Math.max(peak, process.memoryUsage.rss());
  }
  return {
    title: `Streaming 10⁹ samples on the ${name}`,
    timings: [summarise(`${name} stream, one run`, walked, [performance.now() - began])],
    goals: [{ label: `${name} stream: peak memory ÷ 256 MB`, ratio: peak / 256e6, most: 1 }],
  };
}

import { createGpu } from 'deboor/gpu';
import { randomCurve, randomNumbers } from '../cases.js';
import { kernelContender } from '../gpu-timing.js';
import { manyScene, setOf } from '../many-cases.js';
import { BRISK, checkAgreement, race } from '../measure.js';
import { nodeGpuBench } from '../node-gpu.js';
import type { Section } from '../report.js';

const TUNINGS = ['software', 'hardware'] as const;
const SAMPLES = 1_000_000;

/** Both tunings on whichever adapter there is. It has no goal: only the adapter's own tuning is meant to be fast there. */
export default async function* gpuTuning(): AsyncGenerator<Section> {
  const { gpu: owner, notes } = await nodeGpuBench();
  const gpus = await Promise.all(TUNINGS.map((tuning) => createGpu({ device: owner.device, tuning })));
  const cases = [
    { name: 'grid', curves: [randomCurve()], samples: { count: SAMPLES } },
    { name: 'scattered', curves: [randomCurve()], samples: randomNumbers(SAMPLES, 7) },
    { name: 'many', curves: setOf(manyScene({ curves: SAMPLES / 32, oneBasis: true })), samples: { count: 32 } },
  ];
  const timings = [];
  for (const { name, curves, samples } of cases) {
    const batches = gpus.map((gpu) => gpu.upload(curves, samples));
    checkAgreement(name, await batches[1].read(), await batches[0].read(), 0);
    const contenders = batches.map((batch, i) =>
      kernelContender(owner.device, `${name}, ${TUNINGS[i]} tuning`, SAMPLES, batch),
    );
    timings.push(...(await race(contenders, BRISK)));
    for (const batch of batches) batch.dispose();
  }
  yield { title: 'GPU kernels under each tuning', timings, notes };
  for (const gpu of [...gpus, owner]) gpu.dispose();
}

import type { Contender } from './measure.js';

export const USAGE = { staging: 0x9, storage: 0x8c, queries: 0x204 } as const;

/** Anything that records one compute pass, as a Batch does. */
export interface Kernel {
  encode(encoder: GPUCommandEncoder, descriptor?: GPUComputePassDescriptor): void;
}

/** Submits what `encode` records, and returns a copy of `source`. */
export async function readBack(
  device: GPUDevice,
  source: GPUBuffer,
  encode: (encoder: GPUCommandEncoder) => void,
): Promise<ArrayBuffer> {
  const staging = device.createBuffer({ size: source.size, usage: USAGE.staging });
  try {
    const encoder = device.createCommandEncoder();
    encode(encoder);
    encoder.copyBufferToBuffer(source, 0, staging, 0, source.size);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(1);
    return staging.getMappedRange().slice(0);
  } finally {
    staging.destroy();
  }
}

/** Times the pass alone: by timestamps where the device has them, otherwise from submission to completion. */
export function kernelContender(device: GPUDevice, name: string, work: number, kernel: Kernel): Contender {
  const byClock = async (): Promise<number> => {
    const encoder = device.createCommandEncoder();
    kernel.encode(encoder);
    const start = performance.now();
    device.queue.submit([encoder.finish()]);
    await device.queue.onSubmittedWorkDone();
    return performance.now() - start;
  };
  const byTimestamps = async (): Promise<number> => {
    const querySet = device.createQuerySet({ type: 'timestamp', count: 2 });
    const resolved = device.createBuffer({ size: 16, usage: USAGE.queries });
    const bytes = await readBack(device, resolved, (encoder) => {
      kernel.encode(encoder, { timestampWrites: { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 } });
      encoder.resolveQuerySet(querySet, 0, 2, resolved, 0);
    });
    querySet.destroy();
    resolved.destroy();
    const [start, end] = new BigUint64Array(bytes);
    // Timestamps are coarsened. A pass too short to register takes the clock's time, which is an upper bound.
    return end > start ? Number(end - start) / 1e6 : byClock();
  };
  return { name, work, run: device.features.has('timestamp-query') ? byTimestamps : byClock };
}

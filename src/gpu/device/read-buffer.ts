import { allocate } from '../../core/check.js';
import type { DeboorError } from '../../core/errors.js';
import { type Context, USAGE } from './context.js';

/** Submits what `encode` records, and reads back the first `floats` of `source`. */
export async function computeAndRead(
  context: Context,
  source: GPUBuffer,
  floats: number,
  encode: (encoder: GPUCommandEncoder) => void,
  uploaded?: Promise<DeboorError | undefined>,
): Promise<Float32Array<ArrayBuffer>> {
  const result = allocate(Float32Array, floats);
  if (floats === 0) return result;
  const { device } = context;
  let staging: GPUBuffer | undefined;
  try {
    const watched = context.watch(() => {
      staging = context.createBuffer('staging', result.byteLength, USAGE.mapRead | USAGE.copyTarget);
      const encoder = device.createCommandEncoder();
      encode(encoder);
      encoder.copyBufferToBuffer(source, 0, staging, 0, result.byteLength);
      device.queue.submit([encoder.finish()]);
    });
    const failure = Promise.resolve(uploaded).then((earlier) => earlier ?? watched);
    await context.mapForReading(staging as GPUBuffer, failure);
    result.set(new Float32Array((staging as GPUBuffer).getMappedRange()));
    return result;
  } finally {
    context.release(staging);
  }
}

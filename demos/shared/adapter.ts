import { DeboorError } from 'deboor';
import { createGpu, type Gpu } from 'deboor/gpu';

/** Undefined where the browser has no WebGPU adapter. */
export async function gpuIfAny(): Promise<Gpu | undefined> {
  try {
    return await createGpu();
  } catch (error) {
    if (error instanceof DeboorError && error.code === 'NO_ADAPTER') return undefined;
    throw error;
  }
}

export function describeAdapter(gpu: Gpu | undefined): string {
  if (!gpu) return 'No WebGPU: computed on the CPU, drawn with WebGL2';
  return `WebGPU: ${gpu.adapter.name}${gpu.adapter.isSoftware ? ' (software)' : ''}`;
}

/** A call on a lost or replaced device has nothing left to report to. */
export function isGone(error: unknown): boolean {
  return error instanceof DeboorError && (error.code === 'DEVICE_LOST' || error.code === 'DISPOSED');
}

/// <reference types="@webgpu/types" preserve="true" />
import { connect, type GpuOptions } from './device/connect.js';
import type { Gpu } from './gpu.js';

export type { GpuOptions } from './device/connect.js';
export type { AdapterDescription, Gpu, VerifyOptions } from './gpu.js';
export type { BatchSamples } from './plan/batch-job.js';
export type { BufferSamples } from './plan/buffer-samples.js';
export type { BasisTable } from './resident/basis-table.js';
export type { Batch } from './resident/batch.js';
export type { ShaderOptions, SplineShader } from './resident/shader.js';
export type { SurfaceGrid } from './surface/grid.js';
export type { UploadSurfaceOptions } from './surface/plan.js';
export type { Verdict } from './verify/comparison.js';

/** Connects to WebGPU. Without an adapter it rejects with NO_ADAPTER; it never falls back to the CPU. */
export function createGpu(options?: GpuOptions): Promise<Gpu> {
  const advice =
    'Use a browser with WebGPU and hardware acceleration on, and serve the page over HTTPS or from localhost.';
  return connect({ webGpu: async () => globalThis.navigator?.gpu, advice }, options);
}

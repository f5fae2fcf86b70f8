// What `deboor/gpu` resolves to in Node. A browser bundle never sees this file, and so never the `webgpu` package.
import { connect, type GpuOptions } from './device/connect.js';
import type { Gpu } from './gpu.js';

let dawn: GPU | undefined;

async function webGpu(): Promise<GPU> {
  if (globalThis.navigator?.gpu) return globalThis.navigator.gpu;
  const { create } = await import('webgpu');
  dawn ??= create([]);
  return dawn;
}

export function createGpu(options?: GpuOptions): Promise<Gpu> {
  const advice =
    'In Node, run `npm install webgpu` and install a driver for Vulkan, Metal or Direct3D 12. ' +
    "With no GPU, point VK_ICD_FILENAMES at SwiftShader's vk_swiftshader_icd.json.";
  return connect({ webGpu, advice }, options);
}

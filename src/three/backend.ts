// Everything that touches three.js's private `renderer.backend`.
import type { BufferAttribute, WebGLRenderer } from 'three';
import type { WebGPURenderer } from 'three/webgpu';
import { DeboorError, show } from '../core/errors.js';
import { createContext } from '../gpu/device/connect.js';
import type { Context } from '../gpu/device/context.js';

export type Renderer = WebGPURenderer | WebGLRenderer;

interface Backend {
  isWebGPUBackend?: boolean;
  compatibilityMode?: boolean;
  device: GPUDevice;
  get(object: object): { buffer?: GPUBuffer };
}

const contexts = new WeakMap<GPUDevice, Context>();

export function isClassic(renderer: Renderer): renderer is WebGLRenderer {
  return 'isWebGLRenderer' in renderer;
}

export function checkRenderer(renderer: Renderer): void {
  if (typeof renderer?.getViewport !== 'function') {
    throw new DeboorError(
      'INVALID_ARGUMENT',
      `renderer is ${show(renderer)}; pass a WebGPURenderer or a WebGLRenderer.`,
    );
  }
  if (!isClassic(renderer) && !renderer.hasInitialized()) {
    throw new DeboorError('INVALID_ARGUMENT', 'The renderer has not started; await renderer.init() first.');
  }
}

/** The compute context on the renderer's device, if its vertex shaders can read what compute shaders write. */
export function contextOf(renderer: Renderer): Context | undefined {
  if (isClassic(renderer)) return undefined;
  const { isWebGPUBackend, compatibilityMode, device } = renderer.backend as unknown as Backend;
  if (!isWebGPUBackend || compatibilityMode) return undefined;
  const context = contexts.get(device) ?? createContext(device);
  contexts.set(device, context);
  return context;
}

/** Makes an attribute stand for a buffer of ours. three.js makes no buffer for an attribute that already has one. */
export function adoptBuffer<Attribute extends object>(
  renderer: Renderer,
  attribute: Attribute,
  buffer: GPUBuffer,
): Attribute {
  ((renderer as WebGPURenderer).backend as unknown as Backend).get(attribute).buffer = buffer;
  return attribute;
}

/** Has three.js forget an adopted attribute. It destroys the buffer of what it forgets, and ours may still be in use. */
export function disownBuffer(renderer: Renderer, attribute: BufferAttribute): void {
  adoptBuffer(renderer, attribute, { destroy(): void {} } as unknown as GPUBuffer).dispose();
}

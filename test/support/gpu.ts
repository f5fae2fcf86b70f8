import { createGpu } from 'deboor/gpu';
import { afterAll, afterEach, expect } from 'vitest';

/** One device for a test file. With no adapter the file fails, and so does any test that upsets the device. */
export async function sharedGpu(options) {
  const gpu = await createGpu(options);
  const errors = [];
  gpu.device.addEventListener('uncapturederror', (event) => errors.push(event.error.message));
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(() => gpu.dispose());
  return gpu;
}

/** Records the real calls of one method while `action` runs. */
export async function recordCalls(object, method, action) {
  const prototype = Object.getPrototypeOf(object);
  const original = prototype[method];
  const calls = [];
  prototype[method] = function (...args) {
    const result = original.apply(this, args);
    calls.push({ target: this, args, result });
    return result;
  };
  try {
    await action();
  } finally {
    prototype[method] = original;
  }
  return calls;
}

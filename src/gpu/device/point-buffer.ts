import { DeboorError } from '../../core/errors.js';
import { USAGE } from './context.js';

export function isGpuBuffer(value: unknown): value is GPUBuffer {
  return typeof (value as GPUBuffer | undefined)?.mapAsync === 'function';
}

/** A caller's buffer of control points. It may be longer than they are. */
export function checkPointBuffer(buffer: GPUBuffer, floats: number): GPUBuffer {
  if (!(buffer.usage & (USAGE.storage | USAGE.copySource))) {
    throw new DeboorError(
      'INVALID_POINTS',
      'points is a GPUBuffer that cannot be read; give it STORAGE or COPY_SRC usage.',
    );
  }
  if (buffer.size < 4 * floats) {
    throw new DeboorError(
      'INVALID_POINTS',
      `points is a GPUBuffer of ${buffer.size} bytes; the curves' ${floats} floats need ${4 * floats}.`,
    );
  }
  return buffer;
}

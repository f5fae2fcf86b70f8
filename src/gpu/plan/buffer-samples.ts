import { checkInteger } from '../../core/check.js';
import type { Outside } from '../../core/domain.js';
import { DeboorError, show } from '../../core/errors.js';
import { warnOfMisspeltKeys } from '../../core/fields.js';
import { USAGE } from '../device/context.js';

/** `count` f32 parameters that live on the GPU, from the float at index `offset` on. The host never reads them. */
export interface BufferSamples {
  buffer: GPUBuffer;
  count: number;
  offset?: number;
}

/** BufferSamples once checked. A shader of the caller's own brings its own parameters, and has no buffer here. */
export class BufferRange {
  constructor(
    readonly buffer: GPUBuffer | undefined,
    readonly count: number,
    readonly offset: number,
  ) {}
}

export function isBufferSamples(samples: unknown): samples is BufferSamples {
  return typeof samples === 'object' && samples !== null && 'buffer' in samples && !ArrayBuffer.isView(samples);
}

export function checkBufferSamples(samples: BufferSamples, bindingBytes: number): BufferRange {
  warnOfMisspeltKeys(samples, ['buffer', 'count', 'offset']);
  const { buffer, count, offset = 0 } = samples;
  if (typeof buffer?.usage !== 'number' || !(buffer.usage & USAGE.storage)) {
    throw new DeboorError('INVALID_SAMPLES', `samples.buffer is ${show(buffer)}; pass a GPUBuffer with STORAGE usage.`);
  }
  const floats = Math.floor(Math.min(buffer.size, bindingBytes) / 4);
  checkInteger(offset, 'samples.offset', 0, floats, 'INVALID_SAMPLES');
  checkInteger(count, 'samples.count', 0, floats - offset, 'INVALID_SAMPLES');
  return new BufferRange(buffer, count, offset);
}

/** A shader cannot throw, so it clamps a parameter outside the domain, unless it wraps it. */
export function checkOutsideOnGpu(outside: Outside | undefined): void {
  if (outside === 'extend' || outside === 'zero') {
    throw new DeboorError('UNSUPPORTED', `outside is '${outside}'; parameters on the GPU take 'clamp' or 'wrap'.`);
  }
}

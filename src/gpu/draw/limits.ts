import { DeboorError } from '../../core/errors.js';
import type { Context } from '../device/context.js';

export const WORKGROUP_SIZE = 64;
export const VERTEX_BYTES = 16;
/** One row of workgroups covers this many blocks on any device. */
const MAX_BLOCKS = 65535 * WORKGROUP_SIZE;

/** The most vertices that one view may hold. */
export function maxVertices(context: Context): number {
  return context.bindingBytes / VERTEX_BYTES;
}

/** Refuses curves whose points don't fit in one binding. */
export function checkCoordinates(context: Context, coordinates: number): void {
  if (4 * coordinates > context.bindingBytes) throw tooLarge(coordinates, 'coordinates', context.bindingBytes / 4);
}

/** Refuses curves for which even one chord a span would not fit. */
export function checkSpans(context: Context, blocks: number, spans: number): void {
  if (blocks > MAX_BLOCKS) throw tooLarge(blocks, 'separate stretches', MAX_BLOCKS);
  if (spans + blocks > maxVertices(context)) throw tooLarge(spans + blocks, 'span ends', maxVertices(context));
}

export function tooLarge(count: number, what: string, most: number): DeboorError {
  return new DeboorError(
    'TOO_LARGE',
    `The curves have ${count} ${what}, and one object on this device draws ${most}; ` +
      'share them among several objects, or give the renderer a larger maxStorageBufferBindingSize.',
  );
}

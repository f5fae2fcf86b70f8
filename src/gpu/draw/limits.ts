import { DeboorError } from '../../core/errors.js';
import type { Blocks } from '../../draw/blocks.js';
import { vertexFloats } from '../../draw/polylines.js';
import type { Context } from '../device/context.js';

export const WORKGROUP_SIZE = 64;
/** One row of workgroups covers this many blocks on any device. */
const MAX_BLOCKS = 65535 * WORKGROUP_SIZE;

/** The most vertices that one view may hold. */
export function maxVertices(context: Context, isStyled: boolean): number {
  return context.bindingBytes / (4 * vertexFloats(isStyled));
}

/** Refuses curves whose points don't fit in one binding. */
export function checkCoordinates(context: Context, coordinates: number): void {
  if (4 * coordinates > context.bindingBytes) throw tooLarge(coordinates, 'coordinates', context.bindingBytes / 4);
}

/** Refuses curves for which even one chord a span would not fit. */
export function checkSpans(context: Context, { count, spanTotal, loops }: Blocks, isStyled: boolean): void {
  const [vertices, most] = [spanTotal + count + 2 * loops, maxVertices(context, isStyled)];
  if (count > MAX_BLOCKS) throw tooLarge(count, 'separate stretches', MAX_BLOCKS);
  if (vertices > most) throw tooLarge(vertices, 'span ends', most);
}

export function tooLarge(count: number, what: string, most: number): DeboorError {
  return new DeboorError(
    'TOO_LARGE',
    `The curves have ${count} ${what}, and one object on this device draws ${most}; ` +
      'share them among several objects, or give the renderer a larger maxStorageBufferBindingSize.',
  );
}

import type { ColorRepresentation } from 'three';
import { DeboorError, show } from '../../core/errors.js';
import { checkFields } from '../../core/fields.js';
import { checkColor, checkFraction, invalid } from '../style-checks.js';

/** How a region is filled. What is left out stays as it was. */
export interface RegionStyle {
  /** Default white. */
  color?: ColorRepresentation;
  /** From 0 to 1. The object's own `opacity` multiplies it. */
  opacity?: number;
  /** false hides the region, from raycasts too. */
  visible?: boolean;
}

/** As in `RegionStore.inks`. */
export type Ink = readonly number[];

export const DEFAULT_INK: Ink = [1, 1, 1, 1];

/** `base` with the changes of `style`. */
export function restyle(base: Ink, style: RegionStyle): Ink {
  checkFields(style, ['color', 'opacity', 'visible'], 'style');
  const { color, opacity = Math.abs(base[3]), visible = 1 / base[3] > 0 } = style;
  if (typeof visible !== 'boolean') throw invalid(`visible is ${show(visible)}; pass true or false.`);
  const rgb = color === undefined ? base.slice(0, 3) : checkColor(color, 'color').toArray();
  return [...rgb, (visible ? 1 : -1) * Math.abs(checkFraction(opacity, 'opacity'))];
}

/** Each region's ink: `base`, then its own style. An error names the region. */
export function inkAll(count: number, base: Ink, own?: (index: number) => RegionStyle): Float32Array<ArrayBuffer> {
  if (own !== undefined && typeof own !== 'function') {
    throw new DeboorError('INVALID_ARGUMENT', `style is ${show(own)}; pass a function from an index to a style.`);
  }
  const inks = new Float32Array(4 * count);
  for (let index = 0; index < count; index++) {
    try {
      inks.set(own ? restyle(base, own(index)) : base, 4 * index);
    } catch (error) {
      if (!(error instanceof DeboorError)) throw error;
      throw new DeboorError(error.code, `The style of regions[${index}]: ${error.message}`, { cause: error });
    }
  }
  return inks;
}

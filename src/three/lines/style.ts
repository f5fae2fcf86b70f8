import { Color, type ColorRepresentation } from 'three';
import { checkFinite } from '../../core/check.js';

export interface LineStyle {
  color?: ColorRepresentation;
  /** In CSS pixels. 0 hides the curve. */
  width?: number;
}

/** Red, green, blue and the width. */
export type PackedStyle = readonly number[];

export const DEFAULT_STYLE: PackedStyle = [1, 1, 1, 2];
const scratch = /* @__PURE__ */ new Color();

export function restyle(base: PackedStyle, { color, width }: LineStyle): PackedStyle {
  const { r, g, b } = color === undefined ? scratch.fromArray(base) : scratch.setScalar(1).set(color);
  return [r, g, b, width === undefined ? base[3] : checkFinite(width, 'width', 'INVALID_OPTION')];
}

export function packStyles(
  count: number,
  base: PackedStyle,
  style: ((index: number) => LineStyle) | undefined,
): Float32Array<ArrayBuffer> {
  const styles = new Float32Array(4 * count);
  for (let index = 0; index < count; index++) {
    const own = style ? restyle(base, style(index)) : base;
    for (let i = 0; i < 4; i++) styles[4 * index + i] = own[i];
  }
  return styles;
}

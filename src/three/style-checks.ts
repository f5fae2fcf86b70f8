import { Color, type ColorRepresentation } from 'three';
import { DeboorError, show } from '../core/errors.js';

const scratch = /* @__PURE__ */ new Color();

export const invalid = (message: string): DeboorError => new DeboorError('INVALID_OPTION', message);

/** The result holds until the next call. */
export function checkColor(color: ColorRepresentation, name: string): Color {
  // three.js leaves a colour as it was when it cannot read the new one.
  const { r, g, b } = scratch.setScalar(Number.NaN).set(color);
  if (Number.isFinite(r + g + b) && (typeof color !== 'number' || Number.isFinite(color))) return scratch;
  throw invalid(`${name} is ${show(color)}; pass a Color, a number such as 0xff8000, or a CSS colour.`);
}

export function checkFraction(value: unknown, name: string): number {
  if (typeof value === 'number' && value >= 0 && value <= 1) return value;
  throw invalid(`${name} is ${show(value)}; pass a number from 0 to 1.`);
}

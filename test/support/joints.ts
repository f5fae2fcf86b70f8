import { Spline, transform } from 'deboor';
import { expect } from 'vitest';
import { range } from './curves.js';
import { gap } from './shape.js';

export const bezier = (...points) => new Spline({ degree: points.length - 1, points });
export const startOf = (curve) => curve.at(curve.domain[0]);
export const endOf = (curve) => curve.at(curve.domain[1]);
export const parametersOn = ({ domain: [from, to] }, count = 9) =>
  range(count, (i) => Math.min(from + ((to - from) * i) / (count - 1), to));

/** A turn, a scale and a shift, with the rounding that they bring to a drawing of about size 10. */
function placement(name, angle, scale, shift) {
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  const point = ([x, y]) => [cos * x - sin * y + shift, sin * x + cos * y - shift];
  const curve = (spline) =>
    transform(spline, [
      [cos, -sin, shift],
      [sin, cos, -shift],
    ]);
  return { name, scale, point, curve, noise: 200 * Number.EPSILON * (shift + 10 * scale) };
}

export const PLACEMENTS = [
  placement('as drawn', 0, 1, 0),
  placement('1e7 from the origin', 2.1, 1, 1e7),
  placement('at scale 1e-60', 4, 1e-60, 0),
  placement('at scale 1e60', 5.5, 1e60, 0),
];

export function expectNear(actual, expected, tolerance) {
  expect(gap(actual, expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export function expectOnCircle(curve, center, radius, tolerance) {
  const errors = parametersOn(curve).map((t) => Math.abs(gap(curve.at(t), center) - radius));
  expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
}

/** The unit tangent by the reference's derivative alone. */
export function directionAt(curve, t, side = undefined) {
  const velocity = curve.at(t, { derivative: 1, side });
  return velocity.map((value) => value / Math.hypot(...velocity));
}

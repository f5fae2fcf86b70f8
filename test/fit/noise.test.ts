import {
  arcLength,
  closestPoint,
  crossValidatedLambda,
  evaluate,
  interpolate,
  parametersFor,
  pSpline,
  smooth,
} from 'deboor';
import { expect, test } from 'vitest';
import { range, seededRandom } from '../support/curves.js';
import { evenBasis } from '../support/fitting.js';
import { gap } from '../support/shape.js';

const SHAPES = {
  wave: (u) => [998 * u, 100 * Math.sin((499 * u) / 60)],
  helix: (u) => [60 * Math.cos(15 * u), 60 * Math.sin(15 * u), 300 * u],
  gear: (u) => [Math.cos(6 * u), Math.sin(6 * u)].map((x) => x * (120 + 6 * Math.sin(72 * u))),
};
const SPACINGS = {
  even: (count) => range(count, (i) => i / (count - 1)),
  random: (count, random) => [0, ...range(count - 2, random).sort((a, b) => a - b), 1],
  eased: (count) => range(count, (i) => (1 - Math.cos((Math.PI * i) / (count - 1))) / 2),
};

function stroke(shape, spacing, count, noise, seed = 1) {
  const random = seededRandom(seed);
  const gaussian = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return SPACINGS[spacing](count, random).map((u) => SHAPES[shape](u).map((x) => x + noise * gaussian()));
}

/** The length as a multiple of the true one, and the root mean square distance from the true curve. */
function quality(curve, shape) {
  const truth = interpolate(stroke(shape, 'even', 300, 0));
  const squares = range(50, (i) => closestPoint(truth, curve.at((i + 0.5) / 50)).distance ** 2);
  return { length: arcLength(curve) / arcLength(truth), error: Math.sqrt(squares.reduce((a, b) => a + b) / 50) };
}

test.each([
  ['wave', 'even', 500, 3],
  ['wave', 'even', 500, 0.3],
  ['wave', 'random', 300, 3],
  ['wave', 'eased', 150, 6],
  ['helix', 'even', 300, 3],
  ['helix', 'random', 200, 1],
])('smooth takes the noise out of a %s, %s spacing, %d points, noise %d', (shape, spacing, count, noise) => {
  const { length, error } = quality(smooth(stroke(shape, spacing, count, noise)), shape);
  expect(Math.abs(length - 1)).toBeLessThan(0.02);
  expect(error).toBeLessThan(0.7 * noise);
});

test('so it does on few points, with noise as large as their spacing', () => {
  for (const seed of range(12))
    expect(arcLength(smooth(stroke('wave', 'even', 60, 20, seed))) / 1150).toBeLessThan(1.12);
});

test('and with other parameters by distance, repeated points, or a basis', () => {
  const points = stroke('wave', 'even', 300, 4);
  const curves = [
    smooth(points, { parameters: 'centripetal' }),
    smooth(points.flatMap((point) => [point, point])),
    smooth(points.flatMap((point, i) => range(i % 100 === 50 ? 40 : 1, () => point))),
    pSpline(points, evenBasis(3, 400)),
  ];
  for (const curve of curves) expect(Math.abs(quality(curve, 'wave').length - 1)).toBeLessThan(0.02);
  const lambda = crossValidatedLambda(points);
  expect(smooth(points, { parameters: parametersFor(points) })).toEqual(smooth(points, { lambda }));
});

test.each([
  ['wave', 'even', 15],
  ['helix', 'random', 80],
  ['gear', 'eased', 150],
])('smooth follows a clean %s, %s spacing, %d points', (shape, spacing, count) => {
  const points = stroke(shape, spacing, count, 0);
  expect(gap(evaluate(smooth(points), parametersFor(points)), points.flat()) / Math.sqrt(count)).toBeLessThan(0.01);
});

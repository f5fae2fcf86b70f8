import { circle, line, Spline } from 'deboor';
import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import { Tessellation } from '../../src/draw/tessellate.js';
import { cameraAt, storeOf, viewOf } from '../support/chords.js';
import { range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';

const bar = line([0, 0], [1, 0]);

test.each([
  [null, /style is null/],
  [{ color: {} }, /color is an object/],
  [{ color: Number.NaN }, /color is NaN/],
  [{ width: '2' }, /width is "2"/],
  [{ widthUnit: 'mm' }, /widthUnit is "mm"/],
  [{ opacity: 1.5 }, /opacity is 1.5/],
  [{ cap: 'flat' }, /cap is "flat"/],
  [{ dash: 4 }, /dash is 4/],
  [{ dash: [4, -1] }, /dash\[1\] is -1/],
  [{ dash: [0, 0] }, /all zeros/],
  [{ dashOffset: Infinity }, /dashOffset/],
  [{ dashUnit: 'px' }, /dashUnit/],
  [{ range: [0.6, 0.5] }, /lesser first/],
  [{ range: [0, 2] }, /range\[1\] is 2/],
  [{ range: 0.5 }, /range is 0.5/],
  [{ colors: ['red'] }, /colors has 1 entries.*2 control points/],
  [{ colors: ['red', null] }, /colors\[1\] is null/],
  [{ widths: [1, -1] }, /widths\[1\] is -1/],
])('%j is refused, with the curve', (style, message) => {
  const styled = () => storeOf([bar, bar], (index) => (index ? style : {}));
  expectError(styled, 'INVALID_OPTION', new RegExp(`splines\\[1\\].*${message.source}`));
});

test('widths repeat around a periodic curve, and outlast an edit that adds points', () => {
  const ring = new Spline({ degree: 2, periodic: true, dimension: 2, points: [0, 0, 1, 0, 0, 1] });
  const store = storeOf([ring, bar], (index) => ({ widths: index ? [2, 10] : [1, 2, 3] }));
  store.setSpline(1, new Spline({ degree: 2, dimension: 2, points: range(10) }));
  expect([0, 1].map((curve) => [...store.styles.tints.get(curve)].filter((_, at) => at % 4 === 3))).toEqual([
    [1, 2, 3, 1, 2],
    [2, 4, 6, 8, 10],
  ]);
});

/** Where each dash starts and ends, in the curves' own coordinates. */
function dashEnds(spline, style, camera) {
  const store = storeOf([spline], () => style);
  const view = viewOf(camera);
  const chords = new Tessellation(store, view, 0.18);
  for (let block = 0; block < store.blocks.count; block++) chords.addBlock(block);
  const { vertices } = chords;
  const ends = range(chords.count).filter((i) => vertices[4 * i + 3] < 0 || !(vertices[4 * i - 1] >= 0));
  return ends.map((i) =>
    [0, 1].map((axis) => vertices[4 * i + axis] / (view.isPerspective ? vertices[4 * i + 2] / view.near : 1)),
  );
}

test('dashes keep to the true length over a hundred turns', () => {
  const turns = 100;
  const one = circle({ radius: 0.2 });
  const spans = one.basis.size - 1;
  const coil = new Spline({
    ...{ degree: 2, dimension: 2, knots: [0, ...range(turns * spans + 2, (i) => i >> 1), (turns * spans) / 2] },
    points: range(2 * (turns * spans + 1), (i) => one.points[i % (2 * spans)]),
    weights: range(turns * spans + 1, (i) => one.weights[i % spans]),
  });
  const ends = dashEnds(coil, { dash: [0.3], dashUnit: 'world' }, cameraAt(new Vector3(), 4, 'flat'));
  expect(ends).toHaveLength(2 * Math.ceil((turns * 0.4 * Math.PI) / 0.6));
  const expected = range(ends.length - 1, (i) => [20 * Math.cos(1.5 * i), 20 * Math.sin(1.5 * i)]);
  expectClose(ends.slice(0, -1).flat(), expected.flat(), 0.3);
});

test('in perspective, dashes in pixels are even on the screen, and a pattern too fine to see is solid', () => {
  const camera = cameraAt(new Vector3(), 4, 'wide');
  const receding = line([0, -1, 1], [0, -1, -18]);
  expectClose(
    dashEnds(receding, { dash: [20, 10] }, camera).map(([, y]) => y),
    range(14, (i) => Math.min(-200 + 15 * i + 5 * (i % 2), -10)),
    0.01,
  );
  expect(dashEnds(receding, { dash: [1e-9], dashUnit: 'world' }, camera)).toHaveLength(2);
});

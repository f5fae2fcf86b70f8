import { readdirSync, readFileSync } from 'node:fs';
import {
  arc,
  chain,
  circle,
  closestPoint,
  elevateDegree,
  ellipse,
  flatten,
  insertKnot,
  join,
  line,
  polyline,
  refineKnots,
  Spline,
  tangent,
  toArcs,
  transform,
} from 'deboor';
import { readDrawing } from 'deboor/io';
import { describe, expect, test } from 'vitest';
import { forSeeds, randomSpline, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { describeSamples, sample, samplePath } from '../support/samples.js';
import { gap } from '../support/shape.js';

const bezier = (...points) => new Spline({ degree: points.length / 2 - 1, dimension: 2, points });
const placed = (spline, angle, shift) =>
  transform(spline, [
    [Math.cos(angle), -Math.sin(angle), shift],
    [Math.sin(angle), Math.cos(angle), shift],
  ]);
const rounded = (spline, pointDigits, weightDigits) =>
  new Spline({
    ...spline,
    points: spline.points.map((value) => Number(value.toFixed(pointDigits))),
    weights: spline.weights.map((value) => Number(value.toFixed(weightDigits))),
  });
const bulges = (spline, tolerance = 1e-6) => toArcs(spline, { tolerance }).map(({ bulge }) => bulge);
const wave = new Spline({ degree: 3, points: range(40, (i) => [i / 40, 0.1 * Math.sin(i / 3)]) });
const oval = ellipse({ center: [0, 0], xAxis: [1, 0], yAxis: [0, 0.4] });

// The oracle: plain trigonometry on the pieces, and the reference evaluation of the curve.
const headingOf = ({ start, end, bulge }, u) =>
  Math.atan2(end[1] - start[1], end[0] - start[0]) + (2 * u - 1) * 2 * Math.atan(bulge);

function pointOf(piece, u) {
  const half = 2 * Math.atan(piece.bulge);
  const length = gap(piece.start, piece.end) * (half ? Math.sin(u * half) / Math.sin(half) : u);
  const angle = headingOf(piece, u / 2);
  return [piece.start[0] + length * Math.cos(angle), piece.start[1] + length * Math.sin(angle)];
}

function distanceTo(piece, point) {
  const [angle, half, chord] = [headingOf(piece, 0), 2 * Math.atan(piece.bulge), gap(piece.start, piece.end)];
  const [dx, dy] = [point[0] - piece.start[0], point[1] - piece.start[1]];
  const [x, y] = [dx * Math.cos(angle) + dy * Math.sin(angle), dy * Math.cos(angle) - dx * Math.sin(angle)];
  const bend = (2 * Math.sin(half)) / chord;
  const turn = Math.atan2(Math.abs(bend) * x, 1 - bend * y);
  const u = half ? (turn < 0 ? turn + 2 * Math.PI : turn) / Math.abs(2 * half) : x / chord;
  return Math.min(...[0, 1, Math.min(Math.max(u, 0), 1)].map((each) => gap(pointOf(piece, each), point)));
}

const kinkBetween = (a, b) => 2 * Math.abs(Math.sin((headingOf(a, 1) - headingOf(b, 0)) / 2));
const kinksOf = (pieces) => pieces.slice(1).map((piece, i) => kinkBetween(pieces[i], piece));
const cornersOf = (pieces, least = 1e-9) => kinksOf(pieces).flatMap((kink, i) => (kink > least ? [pieces[i].end] : []));
const jumpsOf = (pieces) => pieces.slice(1).filter((piece, i) => gap(pieces[i].end, piece.start) > 0).length;

/** Converts, and checks the distance both ways. */
function converted(spline, tolerance) {
  const pieces = toArcs(spline, { tolerance });
  let [farthest, near] = [0, 0];
  const knots = [...new Set(spline.knots)].filter((knot) => knot >= spline.domain[0] && knot <= spline.domain[1]);
  const count = Math.min(8 + Math.ceil((4 * pieces.length) / knots.length), 100);
  for (let i = 1; i < knots.length; i++) {
    for (let j = 0; j < count; j++) {
      const point = spline.at(knots[i - 1] + ((knots[i] - knots[i - 1]) * (j + 0.5)) / count);
      let least = distanceTo(pieces[near], point);
      for (let tried = 0; least > tolerance && tried < pieces.length; tried++) {
        near = (near + 1) % pieces.length;
        least = Math.min(least, distanceTo(pieces[near], point));
      }
      farthest = Math.max(farthest, least);
    }
  }
  for (const piece of pieces.filter((_, i) => i % Math.ceil(pieces.length / 30) === 0))
    for (const u of [0.25, 0.75, 1]) farthest = Math.max(farthest, closestPoint(spline, pointOf(piece, u)).distance);
  expect(farthest).toBeLessThanOrEqual(tolerance);
  return pieces;
}

describe('smooth curves', () => {
  test.each([1, 0.1, 1e-2, 1e-3, 1e-5, 1e-7, 1e-9])('keep a tolerance of %d, and their tangents', (tolerance) => {
    for (const spline of [oval, bezier(0, 0, 1, 1, 2, -1, 3, 0), bezier(0, 0, 3, 2, -2, 2, 1, 0)]) {
      const pieces = converted(spline, tolerance);
      expect([cornersOf(pieces), jumpsOf(pieces)]).toEqual([[], 0]);
      for (const [u, piece] of [pieces[0], pieces.at(-1)].entries()) {
        expect(u ? piece.end : piece.start).toEqual(spline.at(u));
        expectClose([Math.cos(headingOf(piece, u)), Math.sin(headingOf(piece, u))], tangent(spline, u), 1e-9);
      }
    }
  });

  test.each([3e-4, 1e-5])('take at most half as many pieces as chords at %d', (tolerance) => {
    const dense = refineKnots(
      oval,
      range(400, (i) => (i + 0.5) / 400),
    );
    for (const spline of [oval, dense, wave, bezier(0, 0, 1, 1, 2, -1, 3, 0)])
      expect(2 * toArcs(spline, { tolerance }).length).toBeLessThan(flatten(spline, { tolerance }).parameters.length);
  });

  test('take near the fewest arcs that theory allows', () => {
    // On y = x³ / 6000, κ′ is 1e-3 throughout, and the best arcs of length ℓ stray κ′ℓ³ / (72√3).
    const fewest = 3 / Math.cbrt((72 * Math.sqrt(3) * 1e-9) / 1e-3);
    expect(converted(bezier(0, 0, 1, 0, 2, 0, 3, 27 / 6000), 1e-11).length).toBeLessThan(
      1.15 * fewest * Math.cbrt(100),
    );
  });

  test('a closed one closes exactly, at a tangent', () => {
    const loop = new Spline({ degree: 3, dimension: 2, periodic: true, points: [0, 0, 3, 0.1, 2, 2, 1, 0.7, -1, 2] });
    for (const tolerance of [10, 1e-4]) {
      const pieces = converted(loop, tolerance);
      expect(pieces.at(-1).end).toEqual(pieces[0].start);
      expect(cornersOf([...pieces, pieces[0]])).toEqual([]);
    }
  });

  test('any curve keeps the tolerance, and kinks or jumps only where it does itself', () =>
    forSeeds((random) => {
      const isSmooth = random() < 0.5;
      const traits = isSmooth
        ? { degrees: [2, 3, 5], repeats: (p) => p - 1, spacing: 'uneven' }
        : { degrees: [1, 2, 3, 7] };
      const spline = randomSpline(random, { dimension: 2, ...traits });
      const pieces = converted(spline, 10 ** (-4 * random()));
      if (isSmooth) expect([cornersOf(pieces), jumpsOf(pieces)]).toEqual([[], 0]);
    }, 0.15));

  test('far from the origin', () => {
    const pieces = converted(placed(wave, 1, 1e7), 1e-6);
    expect(cornersOf(pieces)).toEqual([]);
    expect(pieces.length).toBeLessThan(1.1 * bulges(wave).length);
  });

  test('tiny spans make no corners and no pieces', () => {
    const plain = bezier(0, 0, 1, 1, 2, -1, 3, 0);
    for (const width of [1e-15, 1e-12, 1e-9, 1e-6]) {
      const pieces = converted(
        refineKnots(
          plain,
          range(6, (i) => 0.3 + (i < 3 ? 0 : width)),
        ),
        1e-4,
      );
      expect([cornersOf(pieces), jumpsOf(pieces)]).toEqual([[], 0]);
      expect(pieces.length).toBeLessThanOrEqual(bulges(plain, 1e-4).length + 2);
    }
  });
});

describe('lines and arcs', () => {
  test.each([1e-3, 1, -2.5, Math.PI, 5, 6.28])('an arc of %d radians is one piece', (sweep) => {
    const plain = arc({ center: [3, -2], radius: 2, startAngle: 0.3, endAngle: 0.3 + sweep });
    const refined = refineKnots(plain, [0.1, 0.1 + 1e-12, 0.3, 0.3 + 1e-7, 0.77]);
    for (const spline of [plain, refined, elevateDegree(plain, 3)])
      for (const tolerance of [10, 1e-9])
        expectClose(
          bulges(spline, tolerance).map((bulge) => 4 * Math.atan(bulge)),
          [sweep],
          1e-11,
        );
    expectClose(
      bulges(placed(plain, 0, 1e7), 1e-4).map((bulge) => 4 * Math.atan(bulge)),
      [sweep],
      1e-5,
    );
  });

  test('a circle is two halves, however it is written', () => {
    const ring = circle({ radius: 1 });
    const s = Math.sqrt(3);
    const thirds = new Spline({
      degree: 2,
      dimension: 2,
      points: [0, -1, s, -1, s / 2, 0.5, 0, 2, -s / 2, 0.5, -s, -1, 0, -1],
      weights: [1, 0.5, 1, 0.5, 1, 0.5, 1],
      knots: [0, 0, 0, 1, 1, 2, 2, 3, 3, 3],
    });
    const halves = new Spline({
      degree: 3,
      dimension: 2,
      points: [1, 0, 1, 2, -1, 2, -1, 0, -1, -2, 1, -2, 1, 0],
      weights: [3, 1, 1, 3, 1, 1, 3],
      knots: [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 2],
    });
    for (const spline of [ring, thirds, halves, elevateDegree(insertKnot(ring, 0.1)), placed(ring, 1, 1e7)])
      for (const tolerance of [5, 1e-6]) expect(converted(spline, tolerance).map(({ bulge }) => bulge)).toEqual([1, 1]);
    expect(bulges(arc({ radius: 1, endAngle: -4 * Math.PI }))).toEqual([-1, -1, -1, -1]);
    expectClose(
      bulges(join([line([1, -1], [1, 0]), arc({ radius: 1, endAngle: 2 * Math.PI - 1e-13 })])),
      [0, 1, 1],
      1e-12,
    );
  });

  test.each([
    [15, 3],
    [15, 4],
    [6, 6],
    [4, 4],
    [3, 15],
  ])('so are ones with %d digits in points and %d in weights', (...digits) => {
    const ring = rounded(placed(circle({ radius: 2 }), 0.4, 5), ...digits);
    expect(converted(ring, 0.01).map(({ bulge }) => bulge)).toEqual([1, 1]);
    expect(converted(rounded(arc({ radius: 2, startAngle: 1, endAngle: 5 }), ...digits), 0.01)).toHaveLength(1);
    expect(jumpsOf(converted(ring, 1e-8))).toBe(0);
  });

  test('a polyline keeps each corner however slight, and joins segments in line', () => {
    const corners = [
      [0, 0],
      [1, 0],
      [1, 0],
      [2, 0],
      [3, 1e-9],
      [1, 1e-9],
      [1, 1],
    ];
    const pieces = toArcs(polyline(corners), { tolerance: 1 });
    expect(pieces).toEqual(
      [
        [0, 3],
        [3, 4],
        [4, 5],
        [5, 6],
      ].map(([a, b]) => ({ start: corners[a], end: corners[b], bulge: 0 })),
    );
    expect(bulges(insertKnot(bezier(0, 0, 0, 0, 0.7, 2.1, 1, 3), 0.4))).toEqual([0]);
  });

  test('they stay themselves beside each other and beside a free-form part', () => {
    const parts = [
      line([-2, -1], [0, -1]),
      arc({ radius: 1, startAngle: -Math.PI / 2, endAngle: 0 }),
      arc({ center: [-0.002, 0], radius: 1.002, endAngle: Math.PI / 2 }),
      bezier(-0.002, 1.002, -1, 1.002, -1, 0, -2, 0),
      bezier(-2, 0, -4, 0, -4, -1, -3, -1, -2.5, -1, -2, -1),
    ];
    const pieces = converted(join(parts), 0.01);
    expectClose(
      pieces.slice(0, 3).flatMap(({ end, bulge }) => [...end, bulge]),
      [0, -1, 0, 1, 0, Math.SQRT2 - 1, -0.002, 1.002, Math.SQRT2 - 1],
      1e-14,
    );
    expect(cornersOf([...pieces, pieces[0]])).toEqual([]);
  });
});

describe('corners, cusps and jumps', () => {
  test('a corner stays one at any tolerance', () => {
    const bent = join([bezier(0, 0, 1, 1, 2, 0), bezier(2, 0, 3, -0.999, 5, 0)]);
    for (const tolerance of [10, 1e-5]) expect(cornersOf(converted(bent, tolerance))).toEqual([[2, 0]]);
  });

  test.each([0, 1e3, 1e7])('a cusp is a corner, %d from the origin', (shift) => {
    const cusped = placed(bezier(0, 0, 1, 1, 0, 1, 1, 0), 0.7, shift);
    for (const tolerance of [0.1, 1e-6])
      expectClose(cornersOf(converted(cusped, tolerance)).flat(), cusped.at(0.5), 1e-7);
  });

  test.each([1e-2, 1e-4, -1e-4, 1e-6, 1e-8])('a bend %d short of a cusp is followed', (miss) => {
    for (const tolerance of [0.1, 1e-4, 1e-9]) {
      const pieces = converted(bezier(0, 0, 1 + miss, 1, 0, 1, 1, 0), tolerance);
      expect(cornersOf(pieces).length).toBe(Math.abs(miss) < 1e-7 ? 1 : 0);
    }
  });

  test('stops, hooks and a line that doubles back', () => {
    for (const spline of [bezier(0, 0, 0, 0, 1, 1, 2, 0, 2, 0), bezier(0, 0, -1e-9, 1e-10, 1, 1, 2, 0)])
      expect(cornersOf(converted(spline, 1e-5))).toEqual([]);
    expect(converted(bezier(0, 0, 2, 0, 0, 0), 1e-6).map(({ end }) => end)).toEqual([
      [1, 0],
      [0, 0],
    ]);
  });

  test('a hook at the end, far from the origin', () => {
    const hooked = placed(bezier(0, 0, 0.3, 0.17, 0.3 + 1.4e-5, 0.17 - 1.2e-5), 0, 1e7);
    for (const tolerance of [0.1, 1e-4, 2e-7]) expect(cornersOf(converted(hooked, tolerance))).toEqual([]);
  });

  test('a jump is left open, and a curve that never moves has no pieces', () => {
    const broken = new Spline({ degree: 1, dimension: 2, points: [0, 0, 1, 0, 2, 0, 3, 0], knots: [0, 0, 1, 1, 2, 2] });
    expect(toArcs(broken, { tolerance: 5 }).flatMap(({ start, end }) => [start[0], end[0]])).toEqual([0, 1, 2, 3]);
    expect([
      bulges(line([1, 1], [1, 1])),
      bulges(new Spline({ degree: 0, dimension: 2, points: [0, 0, 1, 1] })),
    ]).toEqual([[], []]);
  });
});

test('a 3D curve in the plane z = 0, and bad input', () => {
  expect(toArcs(circle({ center: [0, 0, 1e-9], radius: 1 }), { tolerance: 1e-3 })).toEqual(
    toArcs(circle({ radius: 1 }), { tolerance: 1e-3 }),
  );
  expectError(() => bulges(line([0, 0, 0], [1, 0, 1])), 'NOT_PLANAR', /Point 1/);
  expectError(() => bulges(line([0], [1])), 'UNSUPPORTED');
  expectError(() => bulges([oval]), 'INVALID_ARGUMENT');
  expectError(() => toArcs(oval, {}), 'INVALID_OPTION', /tolerance/);
  expectError(() => bulges(placed(oval, 0, 1e7), 1e-9), 'TOLERANCE_TOO_SMALL');
});

test('icons', () => {
  const folder = 'node_modules/bootstrap-icons/icons';
  for (const name of readdirSync(folder).filter((_, i) => i % 150 === 0))
    for (const { spline } of readDrawing(readFileSync(`${folder}/${name}`)).curves)
      expect(jumpsOf(converted(spline, 1e-3)), name).toBe(0);
});

describeSamples('drawings by other programs', () => {
  const splinesOf = (name) => readDrawing(sample(`dxf/${name}`)).curves.map(({ spline }) => spline);

  test('chained and converted, they keep the tolerance', () => {
    for (const name of readdirSync(samplePath('dxf'))) {
      const flat = splinesOf(name).filter(({ dimension }) => dimension === 2);
      for (const path of chain(flat, { tolerance: 1e-4 })) expect(jumpsOf(converted(path, 1e-3)), name).toBe(0);
    }
  });

  test('a circle by Rhino is two halves', () =>
    expect(bulges(splinesOf('likely-rhino-rational-circle.dxf')[0]).map(Math.abs)).toEqual([1, 1]));
});

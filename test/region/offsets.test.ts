import {
  arc,
  arcLength,
  area,
  circle,
  closestPoint,
  combine,
  contains,
  ellipse,
  isClosed,
  line,
  offsetRegion,
  polyline,
  Region,
  Spline,
  strokeRegion,
  toArcs,
  trimmedOffset,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { forSeeds, pick, range, seededRandom } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import {
  gridCurve,
  iconLoops,
  iconNames,
  moved,
  pointsAround,
  polygonsOf,
  rectangle,
  sampleLoops,
} from '../support/regions.js';
import { describeSamples } from '../support/samples.js';

const coarse = { tolerance: 0.01 };
const path = (...xy) => polyline(xy, { dimension: 2 });
const polygon = (...xy) => new Region([polyline(xy, { dimension: 2, closed: true })]);
const along = (spline, count) =>
  range(count, (i) => spline.at(spline.domain[0] + ((spline.domain[1] - spline.domain[0]) * (i + 0.37)) / count));
const distanceTo = (splines, point) => Math.min(...splines.map((spline) => closestPoint(spline, point).distance));

/** The boundary keeps the distance, and sampled points lie on the side that their distance from the curves says. */
function expectOffset(random, result, curves, { distance, tolerance, isFilled = true, count = 12 }) {
  const gaps = result.loops.flatMap((loop) => along(loop, count)).map((point) => distanceTo(curves, point));
  expectClose(
    gaps,
    gaps.map(() => Math.abs(distance)),
    tolerance,
  );
  const blur = Math.max(tolerance, Math.abs(distance) / 50);
  const polygons = polygonsOf(curves, blur);
  const wrong = pointsAround(random, curves, 5 * count, 1.2 * Math.abs(distance)).filter((point) => {
    const signed = polygons.distance(point) * (isFilled && polygons.winding(point) ? -1 : 1);
    return Math.abs(signed - distance) > 3 * blur && contains(result, point) !== signed < distance;
  });
  expect(wrong).toEqual([]);
}

describe('lines and arcs, exactly at any tolerance', () => {
  const ell = polygon(0, 0, 6, 0, 6, 2, 2, 2, 2, 6, 0, 6);

  test.each([
    ['round', Math.PI / 4],
    ['miter', 1],
    ['bevel', 0.5],
  ])('an L with %s joins', (join, corner) => {
    const areas = [0.5, -0.5].map((distance) => area(offsetRegion(ell, distance, { ...coarse, join })));
    expectClose(areas, [20 + 12 + (5 * corner - 1) / 4, 20 - 12 + (5 - corner) / 4], 1e-13);
  });

  test('a mitre past its limit is a bevel', () => {
    const areas = [1.41, 1.42].map((miterLimit) =>
      area(offsetRegion(polygon(0, 0, 1, 0, 1, 1, 0, 1), 1, { ...coarse, join: 'miter', miterLimit })),
    );
    expectClose(areas, [7, 9], 1e-13);
  });

  test('a plate with a hole comes back as few lines and arcs', () => {
    const plate = combine(
      new Region([rectangle(0, 0, 70, 40)]),
      new Region([circle({ center: [20, 20], radius: 5 })]),
      'difference',
    );
    const kerf = offsetRegion(plate, 0.1, coarse);
    expectClose([area(kerf)], [2800 + 22 + Math.PI * (0.01 - 4.9 ** 2)], 1e-11);
    expect(kerf.loops.map((loop) => toArcs(loop, { tolerance: 1e-9 }).length)).toEqual([8, 2]);
    expect(offsetRegion(kerf, -0.1, coarse).loops.map(({ degree, basis }) => [degree, basis.size])).toEqual([
      [1, 5],
      [2, 9],
    ]);
  });

  test('parts split, merge and vanish', () => {
    const dumbbell = polygon(0, 0, 4, 0, 4, 1.5, 6, 1.5, 6, 0, 10, 0, 10, 4, 6, 4, 6, 2.5, 4, 2.5, 4, 4, 0, 4);
    const counts = (region, distances) =>
      distances.map((distance) => offsetRegion(region, distance, coarse).loops.length);
    expect(counts(dumbbell, [-0.4, -0.5, -1, -1.9, -2, -50])).toEqual([1, 2, 2, 2, 0, 0]);
    const pair = new Region([circle({ radius: 1 }), circle({ center: [3, 0], radius: 1 })]);
    expect(counts(pair, [0.5, 0.6, -0.99, -1, -1.5, -3])).toEqual([2, 1, 2, 0, 0, 0]);
    const washer = new Region([circle({ radius: 3 }), circle({ radius: 1 })], { rule: 'evenodd' });
    expect(counts(washer, [0.9, 1, 1.5, 9, -0.9, -1])).toEqual([2, 1, 1, 1, 2, 0]);
    expect([counts(new Region([]), [1]), offsetRegion(pair, 0, coarse)]).toEqual([[0], pair]);
  });

  test('far from the origin', () => {
    const far = new Region([moved(ell.loops[0], 0, [0, 0], [1e7, 1e7])]);
    expectClose([area(offsetRegion(far, 0.5, coarse))], [31.75 + (5 * Math.PI) / 16], 1e-7);
  });
});

describe('other curves', () => {
  test.each([1e-1, 1e-3, 1e-5, 1e-7, 1e-9])(
    'an ellipse keeps a tolerance of %d, past its curvature too',
    (tolerance) => {
      const oval = ellipse({ center: [0, 0], xAxis: [4, 0], yAxis: [0, 2] });
      for (const distance of [1, -0.5, -1, -1.5])
        expectOffset(seededRandom(1), offsetRegion(new Region([oval]), distance, { tolerance }), [oval], {
          distance,
          tolerance,
          count: 60,
        });
      const steiner = 8 * Math.PI + arcLength(oval) + Math.PI;
      expectClose([area(offsetRegion(new Region([oval]), 1, { tolerance }))], [steiner], 26 * tolerance);
    },
  );

  test('a part that is thinner than the tolerance still grows', () => {
    const blade = new Region([ellipse({ center: [0, 0], xAxis: [1, 0], yAxis: [0, 0.01] })]);
    expect(contains(offsetRegion(blade, 0.001, { tolerance: 0.1 }), [0, 0])).toBe(true);
  });

  test.each([1e-14, 1e-12, 1e-10, 1e-8])('a doubled control point that is off by %d', (noise) => {
    for (const angle of range(8, (i) => 0.1 + (i * Math.PI) / 4)) {
      const beside = (x, y) => [x + noise * Math.cos(angle), y + noise * Math.sin(angle)];
      const curve = new Spline({ degree: 4, points: [[0, 0], beside(0, 0), [2, 1], beside(4, 0), [4, 0]] });
      const options = { distance: 2, tolerance: 1e-6, isFilled: false };
      expectOffset(seededRandom(1), strokeRegion(curve, 4, { tolerance: 1e-6 }), [curve], options);
    }
  });

  test('regions on a grid', () =>
    forSeeds((random) => {
      const region = new Region([gridCurve(random), gridCurve(random)], { rule: 'evenodd' });
      if (region.loops.length === 0) return;
      const distance = pick(random, [0.01, 0.25, 0.5, 1, 5, -0.01, -0.25, -0.5, -1]);
      const tolerance = pick(random, [1e-3, 1e-4, 1e-6]);
      const [bevelled, round, mitred] = ['bevel', 'round', 'miter'].map((join) =>
        offsetRegion(region, distance, { tolerance, join }),
      );
      expectOffset(random, round, region.loops, { distance, tolerance });
      // A bevel takes the least, and lies within the other two.
      for (const other of [round, mitred]) {
        const [inner, outer] = distance > 0 ? [bevelled, other] : [other, bevelled];
        expect(area(combine(inner, outer, 'difference'))).toBeLessThan(50 * tolerance);
      }
    }, 0.5));

  test('icons', () => {
    const random = seededRandom(3);
    for (const name of iconNames().filter((_, i) => i % 40 === 0)) {
      const region = new Region(iconLoops(name));
      const distance = pick(random, [0.25, 0.5, 1, -0.25, -0.5]);
      expectOffset(random, offsetRegion(region, distance, { tolerance: 1e-3 }), region.loops, {
        distance,
        tolerance: 1e-3,
        count: 6,
      });
    }
  });

  test('bad arguments', () => {
    const square = polygon(0, 0, 1, 0, 1, 1, 0, 1);
    expectError(() => offsetRegion(square, 1), 'INVALID_OPTION');
    expectError(() => offsetRegion(square, 1, { tolerance: 1e-17 }), 'TOLERANCE_TOO_SMALL');
    expectError(() => offsetRegion(square, Number.NaN, coarse), 'INVALID_ARGUMENT');
    expectError(() => offsetRegion(square, 1, { ...coarse, join: 'mitre' }), 'INVALID_OPTION', /"miter"/);
    expectError(() => offsetRegion(square, 1, { ...coarse, miterLimit: 0.5 }), 'INVALID_OPTION');
    expectError(() => strokeRegion(square.loops[0], 0, coarse), 'INVALID_ARGUMENT', /width/);
    expectError(() => trimmedOffset(line([0, 0, 0], [1, 0, 1]), 1, coarse), 'NOT_PLANAR');
  });
});

describe('strokes', () => {
  test.each([
    ['round', Math.PI],
    ['butt', 0],
    ['square', 4],
  ])('%s caps', (cap, ends) => {
    const areas = [path(0, 0, 5, 0, 5, 5), line([3, 3], [3, 3])].map((curve) =>
      area(strokeRegion(curve, 2, { ...coarse, cap, join: 'miter' })),
    );
    expectClose(areas, [20 + ends, ends], 1e-13);
  });

  test.each(['round', 'miter', 'bevel'])(
    'a closed curve has no caps, and no hole once the pen fills it, with %s joins',
    (join) => {
      const areas = [1, 2, 3, 9].map(
        (width) => area(strokeRegion(circle({ radius: 1 }), width, { ...coarse, join, cap: 'square' })) / Math.PI,
      );
      expectClose(areas, [2, 4, 6.25, 30.25], 1e-13);
    },
  );

  test('a pen wider than the bend sweeps a fan beyond the centre', () => {
    const quarter = arc({ radius: 1, startAngle: 0, endAngle: Math.PI / 2 });
    expectClose([area(strokeRegion(quarter, 6, { ...coarse, cap: 'butt' }))], [(Math.PI * (16 + 4)) / 4], 1e-13);
  });

  test('curves on a grid', () =>
    forSeeds((random) => {
      const curve = gridCurve(random, random() < 0.3);
      const [distance, tolerance] = [pick(random, [0.05, 0.5, 1, 3]), pick(random, [1e-3, 1e-6])];
      expectOffset(random, strokeRegion(curve, 2 * distance, { tolerance }), [curve], {
        distance,
        tolerance,
        isFilled: false,
      });
      const gaps = trimmedOffset(curve, pick(random, [distance, -distance]), { tolerance })
        .flatMap((part) => along(part, 8))
        .map((point) => distanceTo([curve], point));
      expectClose(
        gaps,
        gaps.map(() => distance),
        tolerance,
      );
    }, 0.5));
});

describe('trimmed offsets', () => {
  const cornersOf = (parts) => parts.map(({ points }) => [...points]);

  test('the inside of a corner is cut, and the outside joined', () => {
    const corner = path(0, 0, 5, 0, 5, 5);
    expect(cornersOf(trimmedOffset(corner, 1, coarse))).toEqual([[0, 1, 4, 1, 4, 5]]);
    expect(cornersOf(trimmedOffset(corner, -1, { ...coarse, join: 'miter' }))).toEqual([[0, -1, 6, -1, 6, 5]]);
    expect([trimmedOffset(corner, 6, coarse), trimmedOffset(corner, 0, coarse)]).toEqual([[], [corner]]);
  });

  test('a pocket with a narrow mouth leaves a loop of its own', () => {
    const parts = trimmedOffset(
      path(-9, 0, -0.5, 0, -0.5, -2, -3, -2, -3, -8, 3, -8, 3, -2, 0.5, -2, 0.5, 0, 9, 0),
      1,
      coarse,
    );
    expect(parts.map((part) => isClosed(part))).toEqual([false, true]);
    expectClose([...parts[0].at(0), ...parts[0].at(parts[0].domain[1])], [-9, 1, 9, 1], 1e-14);
  });

  test('a parabola loses its swallowtail', () => {
    const parabola = new Spline({ degree: 2, dimension: 2, points: [-2, 4, 0, -4, 2, 4] });
    const [part, ...rest] = trimmedOffset(parabola, 1, { tolerance: 1e-7 });
    // The two sides of y = x² meet at y = d² + 1/4.
    expectClose([closestPoint(part, [0, 0]).distance, rest.length], [1.25, 0], 3e-7);
  });
});

describeSamples('sample drawings', () => {
  test('a kerf offset either way keeps its distance', () => {
    const random = seededRandom(5);
    for (const { loops, size } of sampleLoops()) {
      const region = new Region(loops, { rule: 'evenodd' });
      for (const distance of [size / 100, -size / 300])
        expectOffset(random, offsetRegion(region, distance, { tolerance: size * 1e-5 }), region.loops, {
          distance,
          tolerance: size * 1e-5,
          count: 4,
        });
    }
  });
});

import {
  Basis,
  blossom,
  circle,
  clamp,
  deBoorTriangle,
  elevateDegree,
  insertionSteps,
  insertKnot,
  join,
  line,
  reduceDegree,
  refineKnots,
  refinementMatrix,
  removeKnot,
  reverse,
  Spline,
  split,
  toBeziers,
  trim,
  verifySameShape,
  withDomain,
} from 'deboor';
import { describe, expect, test } from 'vitest';
import { initOf } from '../../src/core/rebuild.js';
import { awkwardParameters, forSeeds, pick, quarterCircle, randomSpline, range } from '../support/curves.js';
import { expectClose, expectError } from '../support/expect.js';
import { expectSameCurve, gap } from '../support/shape.js';

const degrees = [0, 1, 2, 3, 3, 4, 5, 7, 14];
// A periodic curve's outer knots are rounded copies. Dyadic or well-spread breakpoints keep that out of the comparison.
const anyCurve = (random, traits) => {
  const ends = traits?.ends ?? pick(random, ['clamped', 'unclamped', 'periodic']);
  return randomSpline(random, {
    degrees,
    ends,
    spacing: ends === 'periodic' ? pick(random, ['even', 'uneven']) : undefined,
    ...traits,
  });
};
const multiplicity = (spline, t) => {
  const copies = (knot) =>
    (spline.periodic ? initOf(spline).knots : spline.knots).filter((other) => other === knot).length;
  return spline.periodic && spline.domain.includes(t)
    ? copies(spline.domain[0]) + copies(spline.domain[1]) - 1
    : copies(t);
};
const inside = (random, spline) =>
  pick(
    random,
    awkwardParameters(random, spline).filter((t) => !spline.domain.includes(t)),
  );

describe('insertion', () => {
  test('keeps the curve, at knots, beside them and at the ends', () =>
    forSeeds((random) => {
      const spline = anyCurve(random);
      const t = pick(random, awkwardParameters(random, spline, 10));
      const times = Math.floor(random() * (spline.degree + 2 - multiplicity(spline, t)));
      const refined = insertKnot(spline, t, times);
      expect([refined.periodic, refined.basis.size, refined.domain]).toEqual([
        spline.periodic,
        spline.basis.size + times,
        spline.domain,
      ]);
      expectSameCurve(refined, spline);
      expect(verifySameShape(spline, refined)).toBeLessThan(1e-12);
    }, 3));

  test('each new point is the blossom at its knots', () =>
    forSeeds((random) => {
      const spline = randomSpline(random, { degrees: [1, 2, 3, 4], ends: 'clamped', spacing: 'uneven' });
      const { knots, points, degree, dimension, basis } = refineKnots(
        spline,
        range(5, () => spline.domain[0] + 0.05 * random()),
      );
      for (let i = 0; i < basis.size; i++) {
        expectClose(
          points.slice(i * dimension, (i + 1) * dimension),
          blossom(spline, knots.slice(i + 1, i + degree + 1), { at: knots[i] }),
          1e-11,
        );
      }
    }));

  test('many knots at once equal one at a time, and the matrix gives the points', () =>
    forSeeds((random) => {
      const spline = anyCurve(random, { rational: false, dimension: 1 });
      const knots = range(6, () => spline.domain[0] + random() * (spline.domain[1] - spline.domain[0]));
      const refined = refineKnots(spline, knots);
      expectSameCurve(
        refined,
        knots.reduce((curve, t) => insertKnot(curve, t), spline),
      );
      const { rows, width, first, values, basis } = refinementMatrix(spline.basis, knots);
      expect(basis).toEqual(refined.basis);
      expect(values.every((value) => value >= 0)).toBe(true);
      expectClose(
        range(rows, (i) =>
          range(width).reduce((sum, j) => sum + values[i * width + j] * spline.points[first[i] + j], 0),
        ),
        refined.points,
        1e-15,
      );
    }));

  test("Boehm's steps and de Boor's triangle, as data", () => {
    const spline = new Spline({ degree: 2, points: [0, 4, 8] });
    expect(insertionSteps(spline, 0.25, 2).map(({ cuts }) => cuts)).toEqual([
      [
        { index: 1, from: 0, ratio: 0.25 },
        { index: 2, from: 1, ratio: 0.25 },
      ],
      [{ index: 2, from: 1, ratio: 0.25 }],
    ]);
    expect(deBoorTriangle(spline, 0.25).levels.map(({ points }) => points.flat())).toEqual([[0, 4, 8], [1, 5], [2]]);
    expectClose(deBoorTriangle(quarterCircle(), 0.3).levels[2].points[0], quarterCircle().at(0.3), 1e-15);
  });

  test('insert, then remove', () => {
    const spline = new Spline({ degree: 2, knots: [0, 0, 0, 0.2, 0.4, 0.6, 0.8, 1, 1, 1], points: range(7) });
    const refined = insertKnot(spline, 0.5);
    expectClose(refined.points, [0, 1, 2, 2.75, 3.25, 4, 5, 6], 1e-15);
    expectClose(removeKnot(refined, 0.5, { tolerance: 1e-12 }).spline.points, range(7), 1e-15);
  });
});

test('elevation keeps the curve, its smoothness and its kind, and reduction undoes it', () =>
  forSeeds((random) => {
    const spline = anyCurve(random);
    const by = pick(random, [1, 1, 2, 4]);
    const raised = elevateDegree(spline, by);
    expect([raised.degree, raised.periodic, raised.domain]).toEqual([
      spline.degree + by,
      spline.periodic,
      spline.domain,
    ]);
    expectSameCurve(raised, spline);
    const lowered = reduceDegree(raised, { tolerance: 1e-11, by });
    expect([lowered.reduced, lowered.spline.periodic]).toEqual([by, spline.periodic]);
    expectSameCurve(lowered.spline, spline, lowered.error);
  }, 2));

test('elevation to degree 31 stays on the curve', () => {
  expectSameCurve(elevateDegree(circle({ radius: 1 }), 29), circle({ radius: 1 }), 1e-14);
});

test('splitting, trimming, clamping and Bézier pieces keep curve and parameters', () =>
  forSeeds((random) => {
    const spline = anyCurve(random);
    const t = inside(random, spline);
    const halves = split(spline, t);
    expect(halves.map(({ domain }) => domain)).toEqual([
      [spline.domain[0], t],
      [t, spline.domain[1]],
    ]);
    const beziers = toBeziers(spline);
    expect(beziers.every(({ basis }) => basis.size === spline.degree + 1)).toBe(true);
    expect(beziers).toHaveLength(new Set(spline.knots.slice(spline.degree, spline.basis.size + 1)).size - 1);
    for (const part of [...halves, ...beziers, clamp(spline)]) expectSameCurve(part, spline);
  }));

test('joining undoes splitting', () =>
  forSeeds((random) => {
    const spline = anyCurve(random, { degrees: [1, 2, 3, 5], repeats: (p) => p });
    const [left, right] = split(spline, inside(random, spline));
    expectSameCurve(join([left, elevateDegree(right)]), spline);
  }));

test('a line and an arc join into one rational curve', () => {
  const joined = join([line([1, -2], [1, 0]), quarterCircle()]);
  expect([joined.degree, joined.domain]).toEqual([2, [0, 2]]);
  expectClose([...joined.at(0.5), ...joined.at(1.5)], [1, -1, Math.SQRT1_2, Math.SQRT1_2], 1e-15);
});

test('reversing and changing the domain', () =>
  forSeeds((random) => {
    const spline = anyCurve(random, { spacing: 'uneven' });
    const [start, end] = spline.domain;
    const [backwards, moved] = [reverse(spline), withDomain(spline, 2, 3)];
    expect([backwards.domain, backwards.periodic, moved.domain]).toEqual([spline.domain, spline.periodic, [2, 3]]);
    for (const share of range(10, random)) {
      const point = spline.at(start + share * (end - start));
      expectClose([...backwards.at(end - share * (end - start)), ...moved.at(2 + share)], [...point, ...point], 2e-12);
    }
  }));

test('knots that rounding would merge stay apart', () => {
  const spline = new Spline({ degree: 1, knots: [0, 0, 1e-30, 2e-30, 1, 1], points: [0, 1, 2, 3] });
  for (const moved of [reverse(spline), withDomain(spline, 5, 6)]) expect(new Set(moved.knots).size).toBe(4);
});

describe('removal', () => {
  test('takes out what was inserted', () =>
    forSeeds((random) => {
      const spline = anyCurve(random);
      const t = inside(random, spline);
      const times = spline.degree + 1 - multiplicity(spline, t);
      if (times === 0) return;
      const result = removeKnot(insertKnot(spline, t, times), t, { tolerance: 1e-11, times });
      expect([result.removed, result.spline.knots]).toEqual([times, spline.knots]);
      expectSameCurve(result.spline, spline, result.error);
    }, 2));

  test('never passes the tolerance, and otherwise leaves the curve alone and says by how much', () =>
    forSeeds((random) => {
      const spline = anyCurve(random, { count: 16 });
      const tolerance = 10 ** (1 - 3 * random());
      const knot = spline.knots.find((t) => t > spline.domain[0]);
      const results = [
        ...(knot < spline.domain[1] ? [removeKnot(spline, knot, { tolerance, times: 2 })] : []),
        ...(spline.degree > 0 ? [reduceDegree(spline, { tolerance })] : []),
      ];
      for (const { spline: result, error, removed, reduced } of results) {
        expect([error <= tolerance, result !== spline]).toEqual(range(2, () => (removed ?? reduced) > 0));
        expectSameCurve(result, spline, error);
      }
    }, 2));

  test('the ends of a clamped curve stay exactly', () => {
    const spline = new Spline({ degree: 3, points: range(6, Math.sin), weights: [1.1, 2, 3, 1, 2, 0.7] });
    for (const { spline: result } of [
      removeKnot(spline, 1 / 3, { tolerance: 9 }),
      reduceDegree(spline, { tolerance: 9 }),
    ]) {
      expect([result.basis.size, result.points[0], result.points.at(-1)]).toEqual([5, 0, Math.sin(5)]);
    }
  });
});

test('verifySameShape catches a point moved by 1e-9, and bounds any two curves', () =>
  forSeeds((random) => {
    const spline = anyCurve(random, { ends: 'clamped' });
    const init = initOf(elevateDegree(insertKnot(spline, (spline.domain[0] + 2.1 * spline.domain[1]) / 3.1)));
    init.points[Math.floor(random() * init.points.length)] += 1e-9;
    expect(verifySameShape(spline, new Spline(init))).toBeCloseTo(1e-9, 11);
    const other = new Spline({ ...spline, weights: range(spline.basis.size, () => 0.2 + random()) });
    const bound = verifySameShape(spline, other);
    for (const t of awkwardParameters(random, spline))
      expect(gap(spline.at(t), other.at(t))).toBeLessThanOrEqual(bound);
  }));

const wave = new Spline({ degree: 2, points: [0, 1, -1, 0] });
test.each([
  [() => insertKnot(wave, 0.5, 3), 'INVALID_KNOTS', /more than 3 times/],
  [() => insertKnot(wave, 0.25, 1e15), 'INVALID_KNOTS'],
  [() => insertKnot(wave, 0), 'INVALID_KNOTS'],
  [() => refineKnots(wave, [0.1, 2]), 'OUTSIDE_DOMAIN', /knots\[1\] is 2/],
  [() => refinementMatrix(new Basis({ degree: 1, knots: [0, 1], periodic: true }), [0, 1]), 'INVALID_KNOTS'],
  [() => elevateDegree(wave, 30), 'INVALID_DEGREE', /32/],
  [() => split(wave, 1), 'OUTSIDE_DOMAIN'],
  [() => trim(wave, 0.5, 0.5), 'INVALID_ARGUMENT'],
  [() => removeKnot(wave, 0.4, { tolerance: 1 }), 'INVALID_KNOTS', /nearest is 0.5/],
  [() => removeKnot(wave, 0.5, { tolerance: 1e-20 }), 'TOLERANCE_TOO_SMALL'],
  [() => removeKnot(wave, 0.5, {}), 'INVALID_OPTION', /tolerance/],
  [() => join([line([0], [1]), line([2], [3])]), 'NOT_CONNECTED', /splines\[1\] starts 1 from/],
  [() => verifySameShape(wave, withDomain(wave, 0, 2)), 'INVALID_ARGUMENT', /domains/],
  [() => blossom(wave, [0]), 'INVALID_ARGUMENT'],
])('%s is refused', expectError);

import { area, combine, contains, Region } from 'deboor';
import { expect } from 'vitest';
import { expectClose } from './expect.js';
import { pointsAround, polygonsOf } from './regions.js';

export const OPERATIONS = ['union', 'intersection', 'difference', 'xor'];

/** Holds the results to the identities of area, and to the winding numbers of the loops as they were given. */
export function expectBooleans(
  random,
  [loopsA, loopsB],
  { rule = 'nonzero', size, within = 1e-9, points = 40, operations = OPERATIONS },
) {
  const [a, b] = [loopsA, loopsB].map((loops) => new Region(loops, { rule }));
  const results = operations.map((operation) => combine(a, b, operation));
  const both = area(results[1]);
  const expected = [area(a) + area(b) - both, both, area(a) - both, area(a) + area(b) - 2 * both];
  expectClose(results.map(area), expected.slice(0, results.length), within * size * size);

  const [p, q] = [loopsA, loopsB].map((loops) => polygonsOf(loops, 1e-3 * size));
  const probes = pointsAround(random, [...loopsA, ...loopsB], points).filter(
    (point) => Math.min(p.distance(point), q.distance(point)) > 2e-3 * size,
  );
  const wrong = probes.filter((point) => {
    const [inA, inB] = [p, q].map(
      (polygons) => (rule === 'nonzero' ? polygons.winding(point) : polygons.winding(point) % 2) !== 0,
    );
    const inside = [inA || inB, inA && inB, inA && !inB, inA !== inB];
    return results.some((result, i) => contains(result, point) !== inside[i]);
  });
  expect(wrong).toEqual([]);
  return { results, probes };
}

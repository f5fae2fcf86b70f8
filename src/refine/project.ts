import type { Basis } from '../core/basis.js';
import { lift } from '../core/points.js';
import { freePointCount, splineOn } from '../core/rebuild.js';
import type { Spline } from '../core/spline.js';
import { BandedQr } from '../numeric/banded-qr.js';
import { itemOf, scale, sequence } from '../numeric/vector.js';
import { conversionMatrix } from './conversion.js';

/** Heavy enough to make an equation hold to the last bit, and a power of two so that it rounds nothing itself. */
const EXACT = 2 ** 60;

/**
 * The reverse of `convert`: the spline on a smaller basis whose points, once converted back, come nearest to this
 * one's. Points that both share, such as clamped ends, stay put. Undefined if a weight would not be positive.
 */
export function project(spline: Spline, smaller: Basis): Spline | undefined {
  const { dimension, weights } = spline;
  const { width, first, values } = conversionMatrix(smaller, spline.basis);
  const sides = dimension + (weights ? 1 : 0);
  const unknowns = freePointCount(smaller);
  const system = new BandedQr({ unknowns, band: width, sides, cyclic: smaller.periodic });
  const copies = new Map<number, number>();
  const rows = sequence(freePointCount(spline.basis), (i) => i).sort((i, j) => first[i] - first[j]);
  for (const i of rows) {
    const row = values.subarray(i * width, (i + 1) * width);
    const isCopy = row.every((value) => value === 0 || value === 1) && row.includes(1);
    system.addRow(first[i], row, lift(spline.points, weights, dimension, i), isCopy ? EXACT : 1);
    const unknown = (first[i] + row.indexOf(1)) % unknowns;
    if (isCopy) copies.set(unknown, copies.has(unknown) ? -1 : i);
  }

  const solution = system.solve();
  const newWeights = weights && new Float64Array(unknowns).map((_, i) => solution[i * sides + dimension]);
  const points = new Float64Array(unknowns * dimension);
  for (let i = 0; i < unknowns; i++) {
    const source = copies.get(i) ?? -1;
    const solved = scale(itemOf(solution, sides, i).slice(0, dimension), 1 / (newWeights?.[i] ?? 1));
    points.set(source < 0 ? solved : itemOf(spline.points, dimension, source), i * dimension);
  }
  if (!points.every(Number.isFinite) || newWeights?.some((weight) => !(weight > 0))) return undefined;
  return splineOn(smaller, points, dimension, newWeights);
}

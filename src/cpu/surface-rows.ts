import { memoise } from '../core/memo.js';
import type { Surface } from '../core/surface.js';
import { largestMagnitude } from '../numeric/vector.js';
import type { Floats } from './block.js';
import type { Tabulation } from './tabulate.js';

/** The points less `origin`; if rational, homogeneous with the weight last. */
export function homogeneousNet(
  { points, weights, dimension }: Surface,
  origin: ArrayLike<number> | undefined,
): Float64Array {
  const width = dimension + (weights ? 1 : 0);
  const net = new Float64Array((points.length / dimension) * width);
  const heaviest = weights ? largestMagnitude(weights) : 1;
  for (let i = 0; i * width < net.length; i++) {
    const weight = weights ? weights[i] / heaviest : 1;
    for (let axis = 0; axis < dimension; axis++)
      net[i * width + axis] = weight * (points[i * dimension + axis] - (origin?.[axis] ?? 0));
    if (weights) net[i * width + dimension] = weight;
  }
  return net;
}

/** Contracts along u: the control points of the curve at u sample `index`. */
export function contractU(net: Float64Array, { first, values }: Tabulation, index: number, row: Float64Array): void {
  const order = values.length / first.length;
  row.fill(0);
  for (let k = 0; k < order; k++) {
    const share = values[index * order + k];
    for (let i = 0, at = (first[index] + k) * row.length; i < row.length; i++, at++) row[i] += share * net[at];
  }
}

/** Where each stretch of samples in one span ends. */
const runEnds = /* @__PURE__ */ memoise(({ first }: Tabulation): number[] => {
  const ends: number[] = [];
  for (let i = 1; i <= first.length; i++) if (first[i] !== first[i - 1]) ends.push(i);
  return ends;
});

/** Contracts along v: that curve at every v sample. With `divides`, the last of its `width` numbers is a weight. */
export function contractV(
  row: Float64Array,
  width: number,
  divides: boolean,
  table: Tabulation,
  out: Floats,
  at: number,
): void {
  const { first, values } = table;
  const order = values.length / first.length;
  const dimension = divides ? width - 1 : width;
  if (order === 4 && dimension === 3) {
    let begin = 0;
    for (const end of runEnds(table)) {
      spaceCubicRun(row, width, (first[begin] * width) | 0, values, begin, end, out, (at + 3 * begin) | 0);
      begin = end;
    }
    return;
  }
  for (let i = 0; i < first.length; i++) {
    for (let axis = width - 1, weight = 1; axis >= 0; axis--) {
      let sum = 0;
      for (let k = 0, c = first[i] * width + axis; k < order; k++, c += width) sum += values[i * order + k] * row[c];
      if (axis === dimension) weight = sum;
      else out[at + i * dimension + axis] = divides ? sum / weight : sum;
    }
  }
}

/** Samples that share a span, with its points in registers. */
function spaceCubicRun(
  row: Float64Array,
  width: number,
  c: number,
  values: Float64Array,
  begin: number,
  end: number,
  out: Floats,
  at: number,
): void {
  const x0 = row[c];
  const y0 = row[c + 1];
  const z0 = row[c + 2];
  const x1 = row[c + width];
  const y1 = row[c + width + 1];
  const z1 = row[c + width + 2];
  const x2 = row[c + 2 * width];
  const y2 = row[c + 2 * width + 1];
  const z2 = row[c + 2 * width + 2];
  const x3 = row[c + 3 * width];
  const y3 = row[c + 3 * width + 1];
  const z3 = row[c + 3 * width + 2];
  const stop = (4 * end) | 0;
  at |= 0;
  // One loop for both kinds would slow the plain one by a fifth.
  if (width === 3) {
    for (let i = (4 * begin) | 0; i < stop; i = (i + 4) | 0, at = (at + 3) | 0) {
      const b0 = values[i];
      const b1 = values[(i + 1) | 0];
      const b2 = values[(i + 2) | 0];
      const b3 = values[(i + 3) | 0];
      out[at] = b0 * x0 + b1 * x1 + (b2 * x2 + b3 * x3);
      out[(at + 1) | 0] = b0 * y0 + b1 * y1 + (b2 * y2 + b3 * y3);
      out[(at + 2) | 0] = b0 * z0 + b1 * z1 + (b2 * z2 + b3 * z3);
    }
    return;
  }
  for (let i = (4 * begin) | 0; i < stop; i = (i + 4) | 0, at = (at + 3) | 0) {
    const b0 = values[i];
    const b1 = values[(i + 1) | 0];
    const b2 = values[(i + 2) | 0];
    const b3 = values[(i + 3) | 0];
    const weight = b0 * row[c + 3] + b1 * row[c + 7] + (b2 * row[c + 11] + b3 * row[c + 15]);
    out[at] = (b0 * x0 + b1 * x1 + (b2 * x2 + b3 * x3)) / weight;
    out[(at + 1) | 0] = (b0 * y0 + b1 * y1 + (b2 * y2 + b3 * y3)) / weight;
    out[(at + 2) | 0] = (b0 * z0 + b1 * z1 + (b2 * z2 + b3 * z3)) / weight;
  }
}

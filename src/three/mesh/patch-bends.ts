import type { Basis } from '../../core/basis.js';
import type { Surface } from '../../core/surface.js';
import { LocalPolygon } from '../../cpu/local-polygon.js';
import { homogeneousNet } from '../../cpu/surface-rows.js';
import { binomials } from '../../numeric/bernstein.js';
import { sequence } from '../../numeric/vector.js';

/** Bounds on |S_uu|, |S_uv| and |S_vv| over a patch, taken as the unit square. */
export type Bends = readonly [uu: number, uv: number, vv: number];

/** A polynomial as Σ cᵢⱼ uⁱ (1 − u)^(rows − 1 − i) vʲ (1 − v)^(columns − 1 − j). A product is then a convolution. */
interface Polynomial {
  readonly rows: number;
  readonly columns: number;
  readonly terms: Float64Array;
}

/** For each non-empty span of u, for each of v. */
export function patchBends(surface: Surface): Bends[][] {
  const { u, v, weights } = surface;
  const width = weights ? 4 : 3;
  const [rows, columns] = [u.degree + 1, v.degree + 1];
  const net = homogeneousNet(surface, surface.points);
  const [alongU, alongV] = [new LocalPolygon(u, v.size * width), new LocalPolygon(v, rows * width)];
  const [strip, patch] = [alongU, alongV].map(({ points }) => new Float64Array(points.length));
  const polynomial = (term: (i: number, j: number) => number): Polynomial => {
    const terms = new Float64Array(rows * columns);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) terms[i * columns + j] = term(i, j);
    return { rows, columns, terms };
  };
  const one = polynomial((i, j) => binomials(u.degree)[i] * binomials(v.degree)[j]);
  const vSpans = spansOf(v);

  return spansOf(u).map((uSpan) => {
    alongU.loadKnots(uSpan);
    alongU.points.set(net.subarray((uSpan - u.degree) * alongU.width, (uSpan + 1) * alongU.width));
    alongU.writeBernstein(strip, 0);
    return vSpans.map((vSpan) => {
      alongV.loadKnots(vSpan);
      for (let j = 0, to = 0; j < columns; j++) {
        for (let i = 0; i < rows; i++) {
          const from = (i * v.size + vSpan - v.degree + j) * width;
          for (let axis = 0; axis < width; axis++) alongV.points[to++] = strip[from + axis];
        }
      }
      alongV.writeBernstein(patch, 0);
      const unit = weights ? patch[3] : 1;
      const axes = sequence(width, (axis) => polynomial((i, j) => patch[(j * rows + i) * width + axis] / unit));
      return weights ? rationalBends(axes.slice(0, 3), axes[3]) : plainBends(axes, one);
    });
  });
}

function spansOf({ knots, degree, size }: Basis): number[] {
  return sequence(size - degree, (i) => degree + i).filter((span) => knots[span] < knots[span + 1]);
}

type Direction = 0 | 1;

function eachBend(bend: (first: Direction, second: Direction) => number): Bends {
  return [bend(0, 0), bend(0, 1), bend(1, 1)];
}

function plainBends(axes: Polynomial[], one: Polynomial): Bends {
  return eachBend((first, second) =>
    largestQuotient(
      axes.map((axis) => slope(slope(axis, first), second)),
      one,
    ),
  );
}

/** By the quotient rule, twice. Whole numerators keep what cancels, so a cylinder has no bend along its axis. */
function rationalBends(axes: Polynomial[], weight: Polynomial): Bends {
  const weightSlopes = [slope(weight, 0), slope(weight, 1)];
  // The numerator of the derivative of top / weight^power, over weight^(power + 1).
  const differentiate = (top: Polynomial, power: number, direction: Direction): Polynomial =>
    multiply(top, weightSlopes[direction], -power, multiply(slope(top, direction), weight).terms);
  const tangents = ([0, 1] as const).map((direction) => axes.map((axis) => differentiate(axis, 1, direction)));
  const cube = multiply(multiply(weight, weight), weight);
  return eachBend((first, second) =>
    largestQuotient(
      tangents[first].map((axis) => differentiate(axis, 2, second)),
      cube,
    ),
  );
}

/** A vector over a polynomial with positive terms is a weighted mean of the quotients of their terms. */
function largestQuotient([x, y, z]: Polynomial[], { terms }: Polynomial): number {
  let largest = 0;
  for (let k = 0; k < terms.length; k++) {
    const squared = (x.terms[k] / terms[k]) ** 2 + (y.terms[k] / terms[k]) ** 2 + (z.terms[k] / terms[k]) ** 2;
    largest = Math.max(largest, squared);
  }
  return Math.sqrt(largest);
}

/** A partial derivative, raised back to the same degree. */
function slope({ rows, columns, terms }: Polynomial, direction: Direction): Polynomial {
  const degree = (direction ? columns : rows) - 1;
  const stride = direction ? 1 : columns;
  const slopes = new Float64Array(terms.length);
  for (let at = 0; at < terms.length; at++) {
    const k = direction ? at % columns : Math.floor(at / columns);
    if (k === degree) continue;
    const term = (k + 1) * terms[at + stride] - (degree - k) * terms[at];
    slopes[at] += term;
    slopes[at + stride] += term;
  }
  return { rows, columns, terms: slopes };
}

/** factor · a · b, added to `sum` in place if that is given. */
function multiply(a: Polynomial, b: Polynomial, factor = 1, sum?: Float64Array): Polynomial {
  const [rows, columns] = [a.rows + b.rows - 1, a.columns + b.columns - 1];
  const terms = sum ?? new Float64Array(rows * columns);
  for (let at = 0; at < a.terms.length; at++) {
    const corner = Math.floor(at / a.columns) * columns + (at % a.columns);
    const scaled = factor * a.terms[at];
    for (let i = 0; i < b.rows; i++)
      for (let j = 0; j < b.columns; j++) terms[corner + i * columns + j] += scaled * b.terms[i * b.columns + j];
  }
  return { rows, columns, terms };
}

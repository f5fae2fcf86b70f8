import { NO_SPAN, type Place } from './domain.js';

/** What the algorithm needs of a spline. A patch of a surface passes for one. */
interface Curve {
  readonly degree: number;
  readonly dimension: number;
  readonly knots: Float64Array;
  readonly points: Float64Array;
  readonly weights: Float64Array | undefined;
  readonly basis: { readonly size: number };
}

/** The working row of de Boor's triangle, kept between calls to spare an allocation. */
let row = new Float64Array(128);

/**
 * The value or derivative of a spline at `place.t + nudge`, less `origin`.
 * `nudge` carries what a grid sample has beyond the nearest double.
 */
export function referenceValue(
  spline: Curve,
  place: Place,
  derivative: number,
  nudge = 0,
  origin?: ArrayLike<number>,
): number[] {
  const { dimension, weights } = spline;
  if (place.span === NO_SPAN) return Array.from({ length: dimension }, (_, axis) => 0 - (origin?.[axis] ?? 0));
  if (weights && derivative > 0) return rationalDerivative(spline, place, derivative, nudge);

  const value = deBoor(spline, place, derivative, nudge, origin);
  if (weights) {
    const weight = value.pop() as number;
    for (let axis = 0; axis < dimension; axis++) value[axis] /= weight;
  }
  return value;
}

/**
 * De Boor's algorithm. Each level replaces neighbouring points by one: by their scaled difference once for each order
 * of derivative, then by their blend at t. For a rational spline the points are homogeneous, with the weight last.
 */
function deBoor(
  spline: Curve,
  { t, span }: Place,
  derivative: number,
  nudge: number,
  origin?: ArrayLike<number>,
): number[] {
  const { degree, knots } = spline;
  const width = spline.dimension + (spline.weights ? 1 : 0);
  if (derivative > degree) return new Array(width).fill(0);

  const points = loadRow(spline, span, width, origin);
  for (let level = 1; level <= degree; level++) {
    for (let j = 0; j <= degree - level; j++) {
      const low = knots[Math.max(span - degree + level + j, 0)];
      const high = knots[Math.min(span + 1 + j, knots.length - 1)];
      const end = (j + 1) * width;
      if (level <= derivative) {
        const factor = degree - level + 1;
        for (let i = j * width; i < end; i++) points[i] = (factor * (points[i + width] - points[i])) / (high - low);
      } else {
        // Not 1 − after: that would lose the digits of a small share, which a large weight can magnify.
        const before = (high - t - nudge) / (high - low);
        const after = (t - low + nudge) / (high - low);
        for (let i = j * width; i < end; i++) points[i] = before * points[i] + after * points[i + width];
      }
    }
  }
  return firstPoint(points, width);
}

/** A literal is allocated once, at its final size. */
function firstPoint(points: Float64Array, width: number): number[] {
  if (width === 3) return [points[0], points[1], points[2]];
  const point: number[] = [];
  for (let i = 0; i < width; i++) point.push(points[i]);
  return point;
}

/** The degree + 1 points that act on a span. Over the outer knots the missing ones are zero, with the end's weight. */
function loadRow(spline: Curve, span: number, width: number, origin?: ArrayLike<number>): Float64Array {
  const { degree, dimension, points, weights } = spline;
  if (row.length < (degree + 1) * width) row = new Float64Array((degree + 1) * width);
  const target = row;
  const unit = weights ? weights[nearestPoint(spline, span)] : 1;
  for (let j = 0; j <= degree; j++) {
    const index = span - degree + j;
    const nearest = nearestPoint(spline, index);
    const weight = weights ? weights[nearest] / unit : 1;
    for (let axis = 0; axis < dimension; axis++) {
      const coordinate = index === nearest ? points[index * dimension + axis] : 0;
      target[j * width + axis] = weight * (origin ? coordinate - origin[axis] : coordinate);
    }
    if (weights) target[j * width + dimension] = weight;
  }
  return target;
}

function nearestPoint({ basis }: Curve, index: number): number {
  return Math.min(Math.max(index, 0), basis.size - 1);
}

/** Leibniz's rule for A = w·C, solved for each derivative of C in turn. */
function rationalDerivative(spline: Curve, place: Place, derivative: number, nudge: number): number[] {
  const { degree, dimension } = spline;
  // A derivative ignores translation, and measuring from the point itself leaves the least to cancel.
  const centre = referenceValue(spline, place, 0, nudge);
  const weightDerivatives: number[] = [];
  const curveDerivatives: number[][] = [];
  for (let order = 0; order <= derivative; order++) {
    const value = deBoor(spline, place, order, nudge, centre);
    weightDerivatives.push(value.pop() as number);
    for (let axis = 0; axis < dimension; axis++) {
      let binomial = 1;
      for (let j = 1; j <= Math.min(order, degree); j++) {
        binomial = (binomial * (order - j + 1)) / j;
        value[axis] -= binomial * weightDerivatives[j] * curveDerivatives[order - j][axis];
      }
      value[axis] /= weightDerivatives[0];
    }
    curveDerivatives.push(value);
  }
  return curveDerivatives[derivative];
}

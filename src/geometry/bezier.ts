import { valueAt } from '../numeric/bernstein.js';
import { type Box, boxAround, sequence } from '../numeric/vector.js';

const values = /* @__PURE__ */ new Float64Array(32);
const slopes = /* @__PURE__ */ new Float64Array(32);

/** A Bézier curve on [0, 1]. It lies in the convex hull of its points, which halving tightens fast. */
export class Bezier {
  /**
   * degree + 1 points, interleaved, with no weights multiplied in. Make the array by literal, `push` or `slice`: V8 gives
   * `flatMap` and its kin boxed numbers, and one such array slows every loop that has seen it.
   */
  readonly points: number[];
  readonly weights: number[] | undefined;
  readonly dimension: number;
  readonly degree: number;

  constructor(points: number[], weights: number[] | undefined, dimension: number) {
    this.points = points;
    this.weights = weights;
    this.dimension = dimension;
    this.degree = points.length / dimension - 1;
  }

  get start(): number[] {
    return this.point(0);
  }

  get end(): number[] {
    return this.point(this.degree);
  }

  /** Whether it has no weights, or all are equal but for rounding. */
  get isPolynomial(): boolean {
    const { weights, degree } = this;
    for (let j = 1; weights && j <= degree; j++)
      if (Math.abs(weights[j] / weights[0] - 1) > 4 * Number.EPSILON) return false;
    return true;
  }

  point(index: number): number[] {
    return this.points.slice(index * this.dimension, (index + 1) * this.dimension);
  }

  /** The part between two shares, by de Casteljau's algorithm. Parts that meet at a share have the very same point there. */
  between(from: number, to: number): Bezier {
    const { degree, dimension } = this;
    const points = this.points.slice();
    const weights = this.weights?.slice();
    const blend = (target: number, first: number, share: number): void => {
      let pull = share;
      if (weights) {
        const second = share * weights[first + 1];
        weights[target] = (1 - share) * weights[first] + second;
        pull = second / weights[target];
      }
      for (let axis = 0, at = first * dimension; axis < dimension; axis++, at++)
        points[target * dimension + axis] = points[at] + pull * (points[at + dimension] - points[at]);
    };
    if (to < 1) for (let level = 1; level <= degree; level++) for (let j = degree; j >= level; j--) blend(j, j - 1, to);
    if (from > 0)
      for (let level = 1; level <= degree; level++) for (let j = 0; j <= degree - level; j++) blend(j, j, from / to);
    return new Bezier(points, weights, dimension);
  }

  reversed(): Bezier {
    const { degree, dimension } = this;
    const points: number[] = [];
    for (let j = degree; j >= 0; j--)
      for (let axis = 0; axis < dimension; axis++) points.push(this.points[j * dimension + axis]);
    return new Bezier(points, this.weights?.slice().reverse(), dimension);
  }

  /** The same curve at a degree that is no lower. */
  elevated(degree: number): Bezier {
    if (degree === this.degree) return this;
    const { dimension, weights } = this;
    const points = this.start;
    const raised = weights?.slice(0, 1);
    for (let j = 1; j <= this.degree; j++) {
      const share = j / (this.degree + 1);
      const before = share * (weights?.[j - 1] ?? 1);
      const after = (1 - share) * (weights?.[j] ?? 1);
      raised?.push(before + after);
      for (let at = j * dimension; at < (j + 1) * dimension; at++)
        points.push(this.points[at] + (before / (before + after)) * (this.points[at - dimension] - this.points[at]));
    }
    points.push(...this.end);
    if (weights) raised?.push(weights[this.degree]);
    return new Bezier(points, raised, dimension).elevated(degree);
  }

  /** For each axis the polynomial w · (C − origin), where w is 1 unless the curve is rational. */
  numerators(origin?: readonly number[]): number[][] {
    const { points, weights, degree, dimension } = this;
    return sequence(dimension, (axis) =>
      sequence(degree + 1, (j) => (points[j * dimension + axis] - (origin?.[axis] ?? 0)) * (weights?.[j] ?? 1)),
    );
  }

  at(share: number): number[] {
    if (share === 0 || share === 1) return share ? this.end : this.start;
    const { start, weights } = this;
    const weight = weights ? valueAt(weights, share) : 1;
    return this.numerators(start).map((numerator, axis) => start[axis] + valueAt(numerator, share) / weight);
  }

  /** Writes the point and then the velocity into `out`, and allocates nothing. */
  move(share: number, out: number[]): number[] {
    const { points, weights, degree, dimension } = this;
    const origin = share > 0.5 ? degree * dimension : 0;
    let weight = 0;
    let weightSlope = 0;
    // Writing past its end would leave `out` an array with holes, which is slower to read.
    while (out.length < 2 * dimension) out.push(Number.NaN);
    tabulate(degree, share);
    for (let j = 0; weights && j <= degree; j++) {
      values[j] *= weights[j];
      slopes[j] *= weights[j];
      weight += values[j];
      weightSlope += slopes[j];
    }
    for (let axis = 0; axis < dimension; axis++) {
      const base = points[origin + axis];
      let offset = 0;
      let slope = 0;
      for (let j = 0; j <= degree; j++) {
        const coordinate = points[j * dimension + axis] - base;
        offset += values[j] * coordinate;
        slope += slopes[j] * coordinate;
      }
      out[axis] = base + (weights ? offset / weight : offset);
      out[dimension + axis] = weights ? (slope - (offset / weight) * weightSlope) / weight : slope;
    }
    return out;
  }

  /** The box around the points. */
  box(): Box {
    return boxAround(this.points, this.dimension);
  }

  /** A bound on |C″|. So n even chords stay within bend / (8 n²) of the curve. */
  bend(): number {
    const { points, weights, degree, dimension } = this;
    if (degree < 2) return 0;
    // The largest differences, of order 0, 1 and 2, of the weights and of the weighted points less the first point.
    const size = (order: number, width: number, value: (j: number, axis: number) => number): number => {
      let largest = 0;
      for (let j = 0; j <= degree - order; j++) {
        let squared = 0;
        for (let axis = 0; axis < width; axis++) {
          const first = order > 0 ? value(j + 1, axis) - value(j, axis) : value(j, axis);
          squared += (order > 1 ? value(j + 2, axis) - value(j + 1, axis) - first : first) ** 2;
        }
        largest = Math.max(largest, squared);
      }
      return Math.sqrt(largest) * (order > 0 ? degree : 1) * (order > 1 ? degree - 1 : 1);
    };
    const offset = (j: number, axis: number): number => points[j * dimension + axis] - points[axis];
    if (!weights) return size(2, dimension, offset);

    const weighted = (j: number, axis: number): number => weights[j] * offset(j, axis);
    const weight = (j: number): number => weights[j];
    const lightest = Math.min(...weights);
    const reach = size(0, dimension, offset);
    const speed = (size(1, dimension, weighted) + size(1, 1, weight) * reach) / lightest;
    return (size(2, dimension, weighted) + 2 * size(1, 1, weight) * speed + size(2, 1, weight) * reach) / lightest;
  }
}

/** Writes the Bernstein polynomials at t into `values`, and their derivatives into `slopes`. */
function tabulate(degree: number, t: number): void {
  values[0] = 1;
  slopes[0] = 0;
  for (let level = 1; level <= degree; level++) {
    let before = 0;
    for (let j = 0; j <= level; j++) {
      const own = j < level ? values[j] : 0;
      values[j] = t * before + (1 - t) * own;
      slopes[j] = level * (before - own);
      before = own;
    }
  }
}

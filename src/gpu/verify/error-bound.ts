import { weightRatio } from '../../core/points.js';
import type { Settings } from '../../core/settings.js';
import type { Spline } from '../../core/spline.js';
import { derivativeOrigin, LocalPolygon } from '../../cpu/local-polygon.js';

export const RELATIVE_ERROR = 1e-6;
/** A GPU may flush anything below 2^−126 to zero, so no size counts as less than this. */
export const SMALLEST_SIZE = 1e-30;

/** The farthest that a GPU result may lie from the reference, for samples that aren't extended. See docs/gpu.md. */
export function errorBound(spline: Spline, settings: Settings): number {
  if (settings.derivative === 0) return RELATIVE_ERROR * positionSize(spline, settings) * weightRatio(spline.weights);
  return (
    RELATIVE_ERROR * (spline.weights ? rationalDerivativeSize(spline, settings) : derivativeSize(spline, settings))
  );
}

/** An axis-aligned box that always holds zero. */
class Box {
  private readonly low: number[];
  private readonly high: number[];

  constructor(dimension: number) {
    this.low = new Array(dimension).fill(0);
    this.high = new Array(dimension).fill(0);
  }

  add(axis: number, value: number): void {
    this.low[axis] = Math.min(this.low[axis], value);
    this.high[axis] = Math.max(this.high[axis], value);
  }

  get diagonal(): number {
    return Math.max(Math.hypot(...this.high.map((high, axis) => high - this.low[axis])), SMALLEST_SIZE);
  }
}

function positionSize({ points, dimension }: Spline, { origin, outside }: Settings): number {
  const box = new Box(dimension);
  for (let i = 0; i < points.length; i++) box.add(i % dimension, points[i] - (origin?.[i % dimension] ?? 0));
  for (let axis = 0; origin && outside === 'zero' && axis < dimension; axis++) box.add(axis, -origin[axis]);
  return box.diagonal;
}

function derivativeSize(spline: Spline, settings: Settings): number {
  const { dimension } = spline;
  const polygon = new LocalPolygon(spline.basis, dimension);
  const box = new Box(dimension);
  for (const span of reachableSpans(spline, settings)) {
    polygon.loadSpline(spline, span, undefined);
    polygon.differentiateTimes(settings.derivative);
    for (let i = 0; i < (polygon.degree + 1) * dimension; i++) box.add(i % dimension, polygon.points[i]);
  }
  return box.diagonal;
}

/** The quotient rule with every term at its largest and nothing cancelling, once for each order that rounds. */
function rationalDerivativeSize(spline: Spline, settings: Settings): number {
  const { dimension, degree } = spline;
  const polygon = new LocalPolygon(spline.basis, dimension + 1);
  let largest = 0;
  for (const span of reachableSpans(spline, settings)) {
    polygon.loadSpline(spline, span, derivativeOrigin(spline, span));
    let lightest = 1;
    for (let j = 0; j <= degree; j++) lightest = Math.min(lightest, polygon.points[j * polygon.width + dimension]);
    const weightSizes: number[] = [];
    const curveSizes: number[] = [];
    for (let order = 0; order <= settings.derivative; order++, polygon.differentiate()) {
      const box = new Box(dimension);
      weightSizes[order] = SMALLEST_SIZE;
      for (let j = 0; j <= polygon.degree; j++) {
        for (let axis = 0; axis < dimension; axis++) box.add(axis, polygon.points[j * polygon.width + axis]);
        weightSizes[order] = Math.max(weightSizes[order], Math.abs(polygon.points[j * polygon.width + dimension]));
      }
      let size = box.diagonal;
      for (
        let j = 1, binomial = order;
        j <= Math.min(order, degree);
        binomial = (binomial * (order - j)) / (j + 1), j++
      ) {
        size += binomial * weightSizes[j] * curveSizes[order - j];
      }
      curveSizes[order] = size / lightest;
    }
    largest = Math.max(largest, curveSizes[settings.derivative]);
  }
  return (settings.derivative + 1) * largest;
}

function* reachableSpans({ knots, degree, basis }: Spline, { outside }: Settings): Generator<number> {
  const [first, end] = outside === 'zero' ? [0, knots.length - 1] : [degree, basis.size];
  for (let span = first; span < end; span++) if (knots[span] < knots[span + 1]) yield span;
}

import type { Basis } from '../core/basis.js';
import { DeboorError } from '../core/errors.js';
import { weightRatio } from '../core/points.js';
import type { Settings } from '../core/settings.js';
import type { Spline } from '../core/spline.js';
import { firstFunction, windowShift } from '../core/window.js';
import { derivativeOrigin, LocalPolygon } from '../cpu/local-polygon.js';
import type { Formula } from './kernels.js';
import { writeLocalKnots } from './local-knots.js';
import type { Rows } from './rows.js';

/** What is sampled, a curve or a basis: the kernel's formula, and the record that the kernel needs for each span. */
export interface Subject {
  readonly basis: Basis;
  readonly formula: Formula;
  readonly recordRows: number;
  /** Appends a span's record, and returns its row. */
  addRecord(span: number, rows: Rows): number;
}

/** The triangle's rounding grows with the degree: half the error bound for cubics, and all of it by degree 7. */
const MAX_TRIANGLE_DEGREE = 3;
const MAX_RATIONAL_DERIVATIVE = 64;
const MAX_WEIGHT_RATIO = 1e30;
/** Leaves f32 room for the difference of two points. */
export const MAX_COORDINATE = 1e38;

export function curveSubject(spline: Spline, { derivative, origin }: Settings): Subject {
  checkGpuLimits(spline, derivative);
  const { basis, dimension } = spline;
  const rational = spline.weights !== undefined;
  const quotient = rational && derivative > 0;
  const degree = rational ? spline.degree : Math.max(spline.degree - derivative, 0);
  const method = quotient ? 'quotient' : rational || degree > MAX_TRIANGLE_DEGREE ? 'sum' : 'triangle';
  const polygons = quotient ? Math.min(derivative, degree) + 1 : 1;
  const knotRows = degree >> 1;
  const recordRows = knotRows + polygons * (degree + 1);
  const polygon = new LocalPolygon(basis, dimension + (rational ? 1 : 0));
  return {
    basis,
    formula: { method, degree, width: dimension, derivative: quotient ? derivative : 0, rational, shifts: false },
    recordRows,
    addRecord(span: number, rows: Rows): number {
      const at = rows.add(recordRows);
      polygon.loadSpline(spline, span, quotient ? derivativeOrigin(spline, span) : origin);
      if (!quotient) polygon.differentiateTimes(derivative);
      writeLocalKnots(polygon, degree, rows.floats, at);
      for (let order = 0; order < polygons; order++) {
        if (order > 0) polygon.differentiate();
        writePoints(polygon, dimension, span, rows.floats, at + 4 * (knotRows + order * (degree + 1)));
      }
      return at / 4;
    },
  };
}

function writePoints(
  { points, degree, width }: LocalPolygon,
  dimension: number,
  span: number,
  target: Float32Array,
  at: number,
): void {
  for (let j = 0; j <= degree; j++) {
    for (let axis = 0; axis < width; axis++) {
      const value = points[j * width + axis];
      if (!(Math.abs(value) <= MAX_COORDINATE)) {
        throw new DeboorError(
          'OVERFLOW',
          `The span at knots[${span}] needs the value ${value}, too large for f32; rescale it or evaluate on the CPU.`,
        );
      }
      target[at + 4 * j + (axis < dimension ? axis : 3)] = value;
    }
  }
}

export function checkGpuLimits({ dimension, weights }: Pick<Spline, 'dimension' | 'weights'>, derivative = 0): void {
  const refuse = (reason: string): DeboorError => new DeboorError('UNSUPPORTED', `${reason}; evaluate it on the CPU.`);
  if (dimension > (weights ? 3 : 4))
    throw refuse(`The points have dimension ${dimension}, and the GPU takes up to 4, or 3 if rational`);
  if (weights && derivative > MAX_RATIONAL_DERIVATIVE) {
    throw refuse(
      `derivative is ${derivative}, and the GPU takes up to ${MAX_RATIONAL_DERIVATIVE} of a rational spline`,
    );
  }
  if (weightRatio(weights) > MAX_WEIGHT_RATIO)
    throw refuse(`The weights differ by a factor over ${MAX_WEIGHT_RATIO}, more than f32 holds`);
}

export function basisSubject(basis: Basis, settings: Settings): Subject {
  const { degree } = basis;
  const derivative = Math.min(settings.derivative, degree + 1);
  const knotRows = degree >> 1;
  const reachRows = derivative > 0 ? degree : 0;
  const recordRows = knotRows + 1 + reachRows;
  const polygon = new LocalPolygon(basis, 0);
  const shifts = settings.outside === 'zero';
  return {
    basis,
    formula: { method: 'tabulation', degree, width: degree + 1, derivative, rational: false, shifts },
    recordRows,
    addRecord(span: number, rows: Rows): number {
      const at = rows.add(recordRows);
      polygon.loadKnots(span);
      writeLocalKnots(polygon, degree, rows.floats, at);
      rows.words[at + 4 * knotRows] = firstFunction(basis, span);
      rows.words[at + 4 * knotRows + 1] = windowShift(basis, span);
      const { knots } = polygon;
      for (let j = 0; j < reachRows; j++) {
        rows.floats[at + 4 * (knotRows + 1 + j)] = knots[degree - 1] - knots[degree - 1 - j];
        rows.floats[at + 4 * (knotRows + 1 + j) + 1] = knots[degree + j] - knots[degree - 1];
      }
      return at / 4;
    },
  };
}

import { DeboorError } from '../../core/errors.js';

/** How a kernel learns each sample's span: from the host's runs, or by searching for a parameter. */
export type Locator = 'runs' | 'list' | 'buffer';

/** One specialised kernel, and the shape of the records that it reads. */
export interface Variant {
  /** Equal for equal variants of one job. */
  readonly id: number;
  readonly locator: Locator;
  readonly method: 'triangle' | 'sum' | 'quotient' | 'tabulation';
  /** The degree of the curves. */
  readonly curveDegree: number;
  /** The degree of what is evaluated: a plain curve's derivative is a curve of its own. */
  readonly degree: number;
  /** At most one more than the degree, unless the curve is rational. */
  readonly derivative: number;
  /** Floats written a sample. */
  readonly width: number;
  /** What one sample adds to an output index: points are indexed by the float, and tabulations by the sample. */
  readonly stride: number;
  readonly rational: boolean;
  /** Whether samples can reach the outer knots. */
  readonly fades: boolean;
  readonly knotRows: number;
  readonly recordRows: number;
  /** The triangle never reads v, so its runs leave it out. */
  readonly runWords: 4 | 5;
}

/** What all the variants of a job share. */
export interface Quantity {
  /** Whether it is the basis functions, and not the curve. */
  readonly tabulates: boolean;
  readonly derivative: number;
  readonly fades: boolean;
}

/** The triangle's rounding grows with the degree: half the error bound for cubics, and all of it by degree 7. */
const MAX_TRIANGLE_DEGREE = 3;
const MAX_RATIONAL_DERIVATIVE = 64;
export const MAX_WEIGHT_RATIO = 1e30;

export function variantId(locator: Locator, degree: number, dimension: number, rational: boolean): number {
  return ((dimension * 32 + degree) * 2 + Number(rational)) * 3 + (locator === 'runs' ? 0 : locator === 'list' ? 1 : 2);
}

export function makeVariant(
  { tabulates, derivative: order, fades }: Quantity,
  locator: Locator,
  curveDegree: number,
  dimension: number,
  rational: boolean,
): Variant {
  const derivative = rational ? order : Math.min(order, curveDegree + 1);
  const degree = rational || tabulates ? curveDegree : Math.max(curveDegree - derivative, 0);
  const knotRows = degree >> 1;
  const id = variantId(locator, curveDegree, dimension, rational);
  const shared = { id, locator, curveDegree, degree, derivative, rational, fades, knotRows };
  if (tabulates) {
    const recordRows = knotRows + 1 + (derivative > 0 ? degree : 0);
    return { ...shared, method: 'tabulation', width: degree + 1, stride: 1, recordRows, runWords: 5 };
  }
  const method =
    rational && derivative > 0 ? 'quotient' : rational || degree > MAX_TRIANGLE_DEGREE ? 'sum' : 'triangle';
  const polygons = rational ? Math.min(derivative, degree) + 1 : 1;
  return {
    ...shared,
    method,
    width: dimension,
    stride: dimension,
    recordRows: knotRows + polygons * (degree + 1),
    runWords: method === 'triangle' ? 4 : 5,
  };
}

/** An upper bound on the loop iterations that one sample costs, were no loop unrolled and its span new. */
export function sampleIterations({ method, degree, derivative, width }: Variant): number {
  const SEARCH = 32;
  const triangle = ((degree + 2) * (degree + 3)) / 2;
  if (method === 'triangle') return SEARCH + (width + 1) * (triangle + degree + 2);
  if (method !== 'quotient') return SEARCH + 3 * triangle + width;
  return SEARCH + (Math.min(derivative, degree) + 2) * (triangle + degree) + (derivative + 1) * (degree + 2);
}

export function checkGpuLimits(dimension: number, weightRatio: number | undefined, derivative = 0): void {
  const refuse = (reason: string): DeboorError => new DeboorError('UNSUPPORTED', `${reason}; evaluate it on the CPU.`);
  if (dimension > (weightRatio ? 3 : 4))
    throw refuse(`The points have dimension ${dimension}, and the GPU takes up to 4, or 3 if rational`);
  if (weightRatio && derivative > MAX_RATIONAL_DERIVATIVE) {
    throw refuse(
      `derivative is ${derivative}, and the GPU takes up to ${MAX_RATIONAL_DERIVATIVE} of a rational spline`,
    );
  }
  if (weightRatio && weightRatio > MAX_WEIGHT_RATIO)
    throw refuse(`The weights differ by a factor over ${MAX_WEIGHT_RATIO}, more than f32 holds`);
}

import { checkFinite } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { splineOn } from '../core/rebuild.js';
import { checkSameDimension, checkSpline, type Spline } from '../core/spline.js';
import { type Bernstein, product } from '../numeric/bernstein.js';
import { addScaled, sequence } from '../numeric/vector.js';
import { alignKnots } from './align-knots.js';
import { type Breakpoints, basisWith, breakpointsOf, broken, mergeBreakpoints } from './breakpoints.js';
import { convert } from './conversion.js';
import { project } from './project.js';

/** One span of a spline: a polynomial for each axis, over a common denominator if rational. */
export interface Quotient {
  readonly numerators: readonly Bernstein[];
  readonly denominator: Bernstein | undefined;
}

export function toQuotients(spline: Spline, breakpoints: Pick<Breakpoints, 'values'>): Quotient[] {
  const { degree, dimension, points, weights } = convert(spline, basisWith(spline.degree, broken(breakpoints)));
  return sequence(breakpoints.values.length - 1, (span) => {
    const column = (value: (i: number) => number): number[] =>
      sequence(degree + 1, (j) => value(span * (degree + 1) + j));
    return {
      numerators: sequence(dimension, (axis) => column((i) => points[i * dimension + axis] * (weights?.[i] ?? 1))),
      denominator: weights && column((i) => weights[i]),
    };
  });
}

/** The spans as one spline, with a jump allowed at every breakpoint. */
export function fromQuotients(spans: readonly Quotient[], breakpoints: Pick<Breakpoints, 'values'>): Spline {
  const basis = basisWith(spans[0].numerators[0].length - 1, broken(breakpoints));
  const points = spans.flatMap(({ numerators, denominator }) =>
    numerators[0].flatMap((_, j) => numerators.map((numerator) => numerator[j] / (denominator?.[j] ?? 1))),
  );
  const weights = spans[0].denominator && Float64Array.from(spans.flatMap(({ denominator }) => denominator ?? []));
  return splineOn(basis, Float64Array.from(points), spans[0].numerators.length, weights);
}

/** The spans as one spline, given that they meet as smoothly as the breakpoints say. */
export function assemble(spans: readonly Quotient[], breakpoints: Breakpoints): Spline {
  const pieces = fromQuotients(spans, breakpoints);
  return project(pieces, basisWith(pieces.degree, breakpoints)) ?? pieces;
}

/** a(t) + factor · b(t), on a domain that they share. Weights add up the degrees. */
export function add(a: Spline, b: Spline, factor = 1): Spline {
  [a, b] = aligned(a, b);
  const breakpoints = commonBreakpoints(a, b);
  checkSameDimension(a, b);
  checkFinite(factor, 'factor', 'INVALID_ARGUMENT');
  if (!a.weights && !b.weights) {
    const basis = basisWith(Math.max(a.degree, b.degree), breakpoints);
    return splineOn(
      basis,
      Float64Array.from(addScaled(convert(a, basis).points, factor, convert(b, basis).points)),
      a.dimension,
    );
  }
  return combine(a, b, breakpoints, (left, right, over) =>
    left.numerators.map((numerator, axis) =>
      addScaled(product(numerator, over(right)), factor, product(right.numerators[axis], over(left))),
    ),
  );
}

/** a(t) · b(t), axis by axis, or a scalar spline times a curve. The degrees add up. */
export function multiply(a: Spline, b: Spline): Spline {
  [a, b] = aligned(a, b);
  const breakpoints = commonBreakpoints(a, b);
  if (a.dimension !== b.dimension && a.dimension > 1 && b.dimension > 1) {
    throw new DeboorError(
      'INVALID_ARGUMENT',
      `The dimensions are ${a.dimension} and ${b.dimension}; match them, or make one 1.`,
    );
  }
  return combine(a, b, breakpoints, (left, right) =>
    sequence(Math.max(a.dimension, b.dimension), (axis) =>
      product(left.numerators[axis % a.dimension], right.numerators[axis % b.dimension]),
    ),
  );
}

function aligned(a: Spline, b: Spline): Spline[] {
  checkSpline(a, 'a');
  checkSpline(b, 'b');
  return alignKnots([a, b]);
}

function commonBreakpoints(a: Spline, b: Spline): Breakpoints {
  return mergeBreakpoints(breakpointsOf(a.basis), breakpointsOf(b.basis));
}

function combine(
  a: Spline,
  b: Spline,
  breakpoints: Breakpoints,
  numerators: (left: Quotient, right: Quotient, denominatorOf: (span: Quotient) => Bernstein) => Bernstein[],
): Spline {
  const over = (span: Quotient): Bernstein => span.denominator ?? span.numerators[0].map(() => 1);
  const rights = toQuotients(b, breakpoints);
  const spans = toQuotients(a, breakpoints).map((left, i) => ({
    numerators: numerators(left, rights[i], over),
    denominator: a.weights || b.weights ? product(over(left), over(rights[i])) : undefined,
  }));
  return assemble(spans, breakpoints);
}

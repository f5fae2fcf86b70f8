import { DeboorError } from '../../core/errors.js';
import type { Spline } from '../../core/spline.js';
import { derivativeOrigin, LocalPolygon } from '../../cpu/local-polygon.js';
import { binomials } from '../../numeric/bernstein.js';

/** Every WebGL2 device takes a texture of this width and height. */
export const TABLE_WIDTH = 2048;
/** A span's first texels: how t gives u, and the origin that its points are measured from. */
export const HEADER_TEXELS = 2;
const LIGHTEST_WEIGHT = 1e-30;

/**
 * A spline in texels of four f32. After its header, each non-empty span has the cⱼ for which its homogeneous point is
 * Σ cⱼ uʲ (1 − u)^(degree − j), and then those of that point's derivative.
 */
export interface SpanTable {
  readonly texels: Float32Array;
  readonly spans: number;
  /** Texels a span. */
  readonly stride: number;
}

export function spanTable(spline: Spline): SpanTable {
  const { degree, dimension, knots, weights, basis } = spline;
  const stride = HEADER_TEXELS + 2 * degree + 1;
  const spans: number[] = [];
  for (let span = degree; span < basis.size; span++) if (knots[span] < knots[span + 1]) spans.push(span);
  const most = Math.floor(TABLE_WIDTH ** 2 / stride);
  if (spans.length > most) {
    throw new DeboorError('TOO_LARGE', `spline has ${spans.length} spans, and ${most} of its degree fit; split it.`);
  }

  const texels = new Float32Array(4 * stride * spans.length);
  const polygon = new LocalPolygon(basis, dimension + (weights ? 1 : 0));
  const terms = new Float64Array(polygon.points.length);
  const writeTerms = (at: number, plainWeights?: readonly number[]): void => {
    polygon.writeBernstein(terms, 0);
    for (let j = 0; j <= polygon.degree; j++) {
      for (let axis = 0; axis < dimension; axis++) texels[at + 4 * j + axis] = terms[j * polygon.width + axis];
      texels[at + 4 * j + 3] = weights ? terms[j * polygon.width + dimension] : (plainWeights?.[j] ?? 0);
    }
  };
  for (const [index, span] of spans.entries()) {
    const at = 4 * stride * index;
    // An f32 is at or past the knot just if it is at or past `start`, so every t finds the span that it would in f64.
    const start = ceilToFloat(knots[span]);
    const width = knots[span + 1] - knots[span];
    const origin = derivativeOrigin(spline, span) as Float64Array;
    texels.set([start, 1 / width, (start - knots[span]) / width], at);
    texels.set(origin, at + 4);
    polygon.loadSpline(spline, span, origin);
    const points = at + 4 * HEADER_TEXELS;
    writeTerms(points, binomials(degree));
    if (Math.min(texels[points + 3], texels[points + 4 * degree + 3]) < LIGHTEST_WEIGHT) throw beyondFloats();
    polygon.differentiate();
    if (degree > 0) writeTerms(points + 4 * (degree + 1));
  }
  if (!texels.every(Number.isFinite) || !Number.isFinite(Math.fround(spline.domain[1] - spline.domain[0])))
    throw beyondFloats();
  return { texels, spans: spans.length, stride };
}

/** The least f32 that is not below `value`. */
export function ceilToFloat(value: number): number {
  const nearest = Math.fround(value);
  return nearest >= value ? nearest : Math.fround(nearest + Math.max(Math.abs(nearest) * 0.6 * 2 ** -23, 2 ** -149));
}

function beyondFloats(): DeboorError {
  return new DeboorError('OVERFLOW', "The spline's knots, points, weights or derivative are beyond f32; rescale it.");
}

// Scenes with many spans and few samples in each. Nothing here needs Node, so the benchmark page shares it.
import { Basis, evaluate, Spline, SplineSet } from 'deboor';
import { pointList, randomNumbers } from './cases.js';
import { type Contender, checkAgreement } from './measure.js';

/** Clamped 3D curves in the unit cube, on uneven knots in [0, 1], as plain data: no library has seen them yet. */
export interface Scene {
  readonly degree: number;
  /** Samples a curve, on an even grid over [0, 1]. */
  readonly samples: number;
  /** Every curve's points, and weights if it has any, curve after curve. */
  readonly points: Float64Array;
  readonly weights: Float64Array | undefined;
  /** What `new Spline` takes for each curve. The arrays are views into the flat ones. */
  readonly curves: readonly CurveData[];
}

export interface CurveData {
  readonly degree: number;
  readonly dimension: 3;
  readonly knots: Float64Array;
  readonly points: Float64Array;
  readonly weights: Float64Array | undefined;
}

/** The part of the `nurbs` package that the contender calls. */
export type Nurbs = (data: { points: number[][]; degree: number; knots: number[]; weights?: number[] }) => {
  evaluate(out: number[], t: number): number[];
};

/** With no arguments, "many": 100,000 cubics of 8 points, each on its own knots, at 32 samples a curve. */
export function manyScene({
  curves = 100_000,
  points = 8,
  samples = 32,
  degree = 3,
  rational = false,
  oneBasis = false,
} = {}): Scene {
  const coordinates = randomNumbers(3 * points * curves, 11);
  const weights = rational ? randomNumbers(points * curves, 12).map((value) => 0.5 + value) : undefined;
  const spans = points - degree;
  const widths = randomNumbers(spans * (oneBasis ? 1 : curves), 13);
  const knotCount = points + degree + 1;
  const knots = new Float64Array(knotCount * (oneBasis ? 1 : curves));
  const part = (values: Float64Array, index: number, length: number): Float64Array =>
    values.subarray(index * length, (index + 1) * length);
  const knotsOf = (curve: number): Float64Array =>
    writeKnots(part(knots, curve, knotCount), part(widths, curve, spans), degree);
  const shared = oneBasis ? knotsOf(0) : undefined;
  return {
    degree,
    samples,
    points: coordinates,
    weights,
    curves: Array.from({ length: curves }, (_, curve) => ({
      degree,
      dimension: 3,
      knots: shared ?? knotsOf(curve),
      points: part(coordinates, curve, 3 * points),
      weights: weights && part(weights, curve, points),
    })),
  };
}

/** With no arguments, "long": one cubic of 10⁶ points, at 4 samples a span. */
export function longScene({ points = 1_000_000, samplesPerSpan = 4, degree = 3, rational = false } = {}): Scene {
  return manyScene({ curves: 1, points, samples: samplesPerSpan * (points - degree), degree, rational });
}

/** Clamped knots on [0, 1] whose spans differ in width by up to five times. */
function writeKnots(knots: Float64Array, random: Float64Array, degree: number): Float64Array {
  for (let span = 0; span < random.length; span++)
    knots[degree + span + 1] = knots[degree + span] + 0.25 + random[span];
  const total = knots[degree + random.length];
  for (let i = degree; i < knots.length; i++) knots[i] = i < degree + random.length ? knots[i] / total : 1;
  return knots;
}

/** Samples in the whole scene. */
export function sceneWork({ curves, samples }: Scene): number {
  return curves.length * samples;
}

export function splinesOf({ curves }: Scene): Spline[] {
  return curves.map((curve) => new Spline(curve));
}

/** The whole job, a Spline at a time. */
export function evaluateEach<Out extends Float64Array | Float32Array>(
  { curves, samples: count }: Scene,
  out: Out,
): Out {
  for (let i = 0; i < curves.length; i++) {
    evaluate(new Spline(curves[i]), { count }, { out: out.subarray(3 * count * i, 3 * count * (i + 1)) });
  }
  return out;
}

/** For a scene on one basis. */
export function setOf({ degree, curves, points, weights }: Scene): SplineSet {
  return new SplineSet({ basis: new Basis({ degree, knots: curves[0].knots }), points, weights, dimension: 3 });
}

/**
 * The whole job in `nurbs`: it makes each curve and evaluates it into `out`, reusing one point. Its input, the nested
 * arrays that its docs use, is made outside the timing. It runs once here, and is checked against `spline.at`.
 */
export function nurbsContender(nurbs: Nurbs, scene: Scene, out = new Float64Array(3 * sceneWork(scene))): Contender {
  const { degree, samples } = scene;
  const inputs = scene.curves.map((curve) => ({
    degree,
    points: pointList(curve),
    knots: Array.from(curve.knots),
    weights: curve.weights && Array.from(curve.weights),
  }));
  const point = [0.5, 0.5, 0.5];
  const run = (): void => {
    let at = 0;
    for (const input of inputs) {
      const curve = nurbs(input);
      for (let i = 0; i < samples; i++) {
        curve.evaluate(point, i / (samples - 1));
        out[at++] = point[0];
        out[at++] = point[1];
        out[at++] = point[2];
      }
    }
  };
  run();
  checkScene('nurbs', scene, out, 1e-9);
  return { name: 'nurbs', work: sceneWork(scene), run };
}

/** Compares samples from all over the scene with `spline.at`, and returns the largest difference. */
export function checkScene(name: string, scene: Scene, values: ArrayLike<number>, tolerance: number): number {
  const { curves, samples } = scene;
  const splines = new Map<number, Spline>();
  const [actual, expected]: number[][] = [[], []];
  for (const share of [0, ...randomNumbers(500, 14), 1]) {
    const sample = Math.round(share * (sceneWork(scene) - 1));
    const curve = Math.floor(sample / samples);
    const spline = splines.get(curve) ?? new Spline(curves[curve]);
    splines.set(curve, spline);
    expected.push(...spline.at((sample % samples) / (samples - 1)));
    actual.push(values[3 * sample], values[3 * sample + 1], values[3 * sample + 2]);
  }
  return checkAgreement(name, actual, expected, tolerance);
}

import { Curve, type CurveJSON, Vector3 } from 'three';
import { initOf } from '../core/rebuild.js';
import { Spline, type SplineInit } from '../core/spline.js';
import { tangent } from '../geometry/differential.js';
import { frames } from '../geometry/frames.js';
import { arcLength, evenlySpaced, parameterAtLength } from '../geometry/length.js';
import { sequence } from '../numeric/vector.js';
import { checkDrawable, inSpace } from './spatial.js';

/** A spline as a three.js Curve, with exact tangents and lengths. Its t runs from 0 to 1 over the domain. */
export class SplinePath extends Curve<Vector3> {
  override readonly type = 'SplinePath';
  spline: Spline;

  // three.js clones a curve by constructing one with no arguments.
  constructor(spline = new Spline({ degree: 1, dimension: 3, points: [0, 0, 0, 1, 0, 0] })) {
    super();
    checkDrawable(spline, 'spline');
    this.spline = spline;
  }

  override getPoint(t: number, target = new Vector3()): Vector3 {
    return target.fromArray(inSpace(this.spline).at(this.parameter(t)));
  }

  override getTangent(t: number, target = new Vector3()): Vector3 {
    return target.fromArray(tangent(inSpace(this.spline), this.parameter(t)));
  }

  override getLength(): number {
    return arcLength(this.spline);
  }

  override getLengths(divisions = this.arcLengthDivisions): number[] {
    return sequence(divisions + 1, (i) => arcLength(this.spline, { to: this.parameter(i / divisions) }));
  }

  override getUtoTmapping(u: number, distance?: number | null): number {
    const [start, end] = this.spline.domain;
    const total = this.getLength();
    const length = distance || u * total;
    return (
      (parameterAtLength(this.spline, this.spline.periodic ? length : Math.min(Math.max(length, 0), total)) - start) /
      (end - start)
    );
  }

  /** Rotation-minimising frames, whose twist doesn't depend on the number of segments. */
  override computeFrenetFrames(
    segments: number,
    closed = false,
  ): Record<'tangents' | 'normals' | 'binormals', Vector3[]> {
    const { tangents, normals, binormals } = frames(
      this.spline,
      evenlySpaced(this.spline, { count: segments + 1 }).parameters,
      { closed },
    );
    const vectors = (values: Float64Array): Vector3[] =>
      sequence(segments + 1, (i) => new Vector3().fromArray(values, 3 * i));
    return { tangents: vectors(tangents), normals: vectors(normals), binormals: vectors(binormals) };
  }

  override copy(source: SplinePath): this {
    this.spline = source.spline;
    return super.copy(source);
  }

  override toJSON(): CurveJSON & { spline: SplineInit } {
    const { points, knots, weights, ...rest } = initOf(this.spline);
    return {
      ...super.toJSON(),
      spline: { ...rest, points: [...points], knots: [...knots], weights: weights && [...weights] },
    };
  }

  override fromJSON(json: CurveJSON & { spline: SplineInit }): this {
    this.spline = new Spline(json.spline);
    return super.fromJSON(json);
  }

  private parameter(t: number): number {
    const { domain, periodic } = this.spline;
    const parameter = t === 1 ? domain[1] : domain[0] + t * (domain[1] - domain[0]);
    return periodic ? parameter : Math.min(Math.max(parameter, domain[0]), domain[1]);
  }
}

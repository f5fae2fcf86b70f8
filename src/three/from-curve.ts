import { CatmullRomCurve3, type Curve, CurvePath, EllipseCurve, SplineCurve, type Vector2, type Vector3 } from 'three';
import type { NURBSCurve } from 'three/addons/curves/NURBSCurve.js';
import { DeboorError, show } from '../core/errors.js';
import { Spline } from '../core/spline.js';
import { interpolate } from '../fit/interpolate.js';
import { ellipse } from '../geometry/shapes.js';
import { fromThree } from '../io/json/three-curve.js';
import { sequence } from '../numeric/vector.js';
import { join } from '../refine/join.js';
import { withDomain } from '../refine/reparametrise.js';
import { SplinePath } from './spline-path.js';

type AnyCurve = Curve<Vector2> | Curve<Vector3>;

/**
 * One of three.js's own curves, exactly. Lines, Bézier and Catmull-Rom curves keep their t, and a NURBSCurve its knots.
 * Ellipses and paths keep their shape, on [0, 1].
 */
export function splineFromCurve(curve: AnyCurve): Spline {
  if (curve instanceof SplinePath) return curve.spline;
  if (curve instanceof CurvePath) return withDomain(join(curve.curves.map(splineFromCurve)), 0, 1);
  if (curve instanceof EllipseCurve) return fromEllipse(curve);
  if (curve instanceof SplineCurve) return fromCubics(curve, curve.points.length - 1);
  if (curve instanceof CatmullRomCurve3) return fromCubics(curve, curve.points.length - (curve.closed ? 0 : 1));
  if ((curve as NURBSCurve)?.controlPoints) return fromThree({ ...curve });
  if (/^(Line|QuadraticBezier|CubicBezier)Curve3?$/.test(curve?.type)) {
    const { v0, v1, v2, v3 } = curve as unknown as Record<string, Vector3 | undefined>;
    const points = [v0, v1, v2, v3].flatMap((point) => (point ? [point.toArray()] : []));
    return new Spline({ degree: points.length - 1, points });
  }
  throw new DeboorError(
    'UNSUPPORTED',
    `curve is ${show(curve?.type ?? curve)}, which has no exact spline; sample it and use approximate.`,
  );
}

/** Four points fix each cubic, whatever rule three.js made it by. */
function fromCubics(curve: AnyCurve, count: number): Spline {
  const piece = (index: number): Spline => {
    const parameters = sequence(4, (i) => (index + i / 3) / count);
    return interpolate(
      parameters.map((t) => curve.getPoint(t).toArray()),
      { parameters },
    );
  };
  if (count < 1) throw new DeboorError('TOO_FEW_POINTS', 'The curve has fewer than 2 points.');
  return withDomain(join(sequence(count, piece)), 0, 1);
}

function fromEllipse({
  aX,
  aY,
  xRadius,
  yRadius,
  aStartAngle,
  aEndAngle,
  aClockwise,
  aRotation,
}: EllipseCurve): Spline {
  const turn = 2 * Math.PI;
  const difference = aEndAngle - aStartAngle;
  const sweep = (((aClockwise ? -difference : difference) % turn) + turn) % turn || (difference && turn);
  const [cos, sin] = [Math.cos(aRotation), Math.sin(aRotation)];
  const axes = { xAxis: [xRadius * cos, xRadius * sin], yAxis: [-yRadius * sin, yRadius * cos] };
  return ellipse({
    center: [aX, aY],
    ...axes,
    startAngle: aStartAngle,
    endAngle: aStartAngle + (aClockwise ? -sweep : sweep),
  });
}

import type { Spline } from '../../core/spline.js';
import { ellipse } from '../../geometry/shapes.js';
import { cross, norm, scale, unit } from '../../numeric/vector.js';
import { PathBuilder } from '../path-builder.js';
import { IN_PLACE, type Placement } from '../placement.js';
import { invalidFile } from '../text.js';
import type { DxfRecord } from './records.js';

const TURN = 2 * Math.PI;
export const DEGREE = Math.PI / 180;

function normalOf(record: DxfRecord): number[] {
  const normal = record.point(210, [0, 0, 1]);
  return norm(normal) > 0 ? unit(normal) : [0, 0, 1];
}

/** An entity's object coordinate system, by the arbitrary axis algorithm. */
export function objectSystem(record: DxfRecord): Placement {
  const z = normalOf(record);
  if (z[2] === 1 && z[0] === 0 && z[1] === 0) return IN_PLACE;
  const x = unit(cross(Math.abs(z[0]) < 1 / 64 && Math.abs(z[1]) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], z));
  return [x, cross(z, x), z, [0, 0, 0]];
}

/** Runs forwards from one angle to the next place of the other. Equal angles make a full turn. */
export function ellipticalArc(
  center: number[],
  xAxis: number[],
  yAxis: number[],
  startAngle = 0,
  end = startAngle,
): Spline {
  const sweep = (((end - startAngle) % TURN) + TURN) % TURN;
  // Files round 2π either way, often to six digits.
  const isFull = sweep === 0 || (Math.abs(end - startAngle) > Math.PI && Math.min(sweep, TURN - sweep) < 1e-5);
  return ellipse({ center, xAxis, yAxis, startAngle, endAngle: isFull ? undefined : startAngle + sweep });
}

export function radiusOf(record: DxfRecord): number {
  const radius = record.number(40);
  if (radius <= 0) throw invalidFile(`Its radius is ${radius}.`);
  return radius;
}

export function readEllipse(record: DxfRecord): Spline {
  const major = record.point(11);
  const minor = scale(cross(normalOf(record), major), record.number(40));
  return ellipticalArc(record.point(10), major, minor, record.number(41, 0), record.number(42, TURN));
}

/** A vertex's bulge is the tangent of a quarter of the angle that the arc to the next one turns through. */
export function polylineThrough(vertices: readonly { point: number[]; bulge: number }[], closed: boolean): Spline {
  const path = new PathBuilder(vertices[0]?.point ?? []);
  for (let i = 1; i < vertices.length + (closed ? 1 : 0); i++) {
    path.arcTo(vertices[i % vertices.length].point, 4 * Math.atan(vertices[i - 1].bulge));
  }
  const spline = path.finish();
  if (!spline) throw invalidFile('It has fewer than two different vertices.');
  return spline;
}

/** Vertices that are groups of one record, as in LWPOLYLINE and a hatch. */
export function inlineVertices(record: DxfRecord): { point: number[]; bulge: number }[] {
  return record
    .splitAt(10)
    .map((vertex) => ({ point: [vertex.number(10), vertex.number(20)], bulge: vertex.number(42, 0) }));
}

import type { Spline } from '../../core/spline.js';
import { line } from '../../geometry/shapes.js';
import { scale } from '../../numeric/vector.js';
import { invalidFile } from '../text.js';
import type { DxfRecord } from './records.js';
import { DEGREE, ellipticalArc, inlineVertices, polylineThrough, radiusOf } from './shapes.js';
import { readSpline, SPLINE_CODES } from './spline.js';

const POLYLINE_PATH = 2;
/** The groups that follow the boundaries. Some of the later ones reuse the boundaries' codes. */
const AFTER_PATHS = [75, 76, 98];

/** A curve for each edge of each boundary, or one for a boundary that is a polyline, in the hatch's own plane. */
export function readHatchBoundaries(record: DxfRecord, warn: (message: string) => void): Spline[] {
  const end = record.codes.findIndex((code) => AFTER_PATHS.includes(code));
  return record
    .slice(0, end < 0 ? undefined : end)
    .splitAt(92)
    .flatMap((path) =>
      path.number(92) & POLYLINE_PATH
        ? [polylineThrough(inlineVertices(path), true)]
        : path.splitAt(72).map((edge) => readEdge(edge, warn)),
    );
}

function readEdge(edge: DxfRecord, warn: (message: string) => void): Spline {
  const kind = edge.number(72);
  if (kind === 1) return line(edge.point(10), edge.point(11));
  if (kind === 4) return readSpline(edge, SPLINE_CODES.edge, warn);
  if (kind !== 2 && kind !== 3) throw invalidFile(`It has an edge of the unknown type ${kind}.`);
  const [major, ratio] = kind === 2 ? [[radiusOf(edge), 0, 0], 1] : [edge.point(11), edge.number(40)];
  // The angles are true ones rather than parameters, and a clockwise edge measures them clockwise.
  const [start, end] = [50, 51].map((code) => {
    const angle = (edge.number(code) % 360) * DEGREE;
    return Math.atan2(Math.sin(angle), ratio * Math.cos(angle));
  });
  return ellipticalArc(
    edge.point(10),
    major,
    scale([-major[1], major[0], 0], edge.number(73, 1) ? ratio : -ratio),
    start,
    end,
  );
}

import { approximate, interpolate, Spline } from 'deboor';
import { dots, type Mark, polygon } from '../shared/ink.js';
import { distance } from '../shared/numbers.js';
import { flattened } from './edits.js';

export type PenKind = 'control' | 'fit' | 'freehand';

/** How far a freehand curve may stray from the stroke. */
const FREEHAND_PIXELS = 2.5;

/** The points of a curve that is being drawn. */
export class Pen {
  readonly points: number[][] = [];

  constructor(readonly kind: PenKind) {}

  /** A point on top of the last one, as a double click leaves, is dropped. */
  add(point: number[], pixelSize: number): void {
    const last = this.points.at(-1);
    if (!last || distance(last, point) > 3 * pixelSize) this.points.push(point);
  }

  /** Undefined while there are too few points. */
  curve(wanted: number, pixelSize: number, closed = false, points = this.points): Spline | undefined {
    if (points.length < 2) return undefined;
    const degree = closed ? wanted : Math.min(wanted, points.length - 1);
    if (this.kind === 'control') return new Spline({ degree, points: flattened(points), periodic: closed });
    if (this.kind === 'fit')
      return interpolate(flattened(points), {
        degree,
        parameters: 'centripetal',
        ends: closed ? 'periodic' : 'not-a-knot',
      });
    return approximate(flattened(points), { degree, tolerance: FREEHAND_PIXELS * pixelSize });
  }

  /** What the curve would be if the next point went at the cursor. */
  marks(degree: number, pixelSize: number, cursor: number[] | undefined): Mark[] {
    if (this.kind === 'freehand') return [polygon(this.points, 'warm', 2)];
    const last = this.points.at(-1);
    const points = cursor && (!last || distance(last, cursor) > 3 * pixelSize) ? [...this.points, cursor] : this.points;
    const outline = polygon(this.kind === 'control' ? points : [], 'faint', 1);
    return [
      outline,
      { spline: this.curve(degree, pixelSize, false, points), token: 'warm', width: 2.5 },
      dots(points, 'warm', 8),
    ];
  }
}

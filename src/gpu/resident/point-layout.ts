import type { Basis } from '../../core/basis.js';
import { DeboorError } from '../../core/errors.js';
import type { FlatCurves } from '../../core/flat-curves.js';
import { checkNewPoints, describePoint, type FlatFloats, type Layout, MODEST_POWER } from '../../core/flat-points.js';
import { isAllBelow } from '../../core/magnitude.js';
import { checkPointBuffer } from '../device/point-buffer.js';
import { type Coordinates, MAX_COORDINATE, packCoordinates } from '../plan/coordinates.js';
import type { Job } from '../plan/job.js';

/** Where a batch's curves lie in the flat points that `setPoints` takes. It keeps no points. */
export class PointLayout {
  readonly dimensions: Uint32Array;
  private layout: Layout;
  private length: number;
  /** Updates wait here until the layout is needed, so that none costs time for the other curves. */
  private readonly replaced = new Map<number, Pick<Basis, 'degree' | 'size' | 'periodic'>>();

  constructor({ size, degrees, periodic, dimensions, pointCounts, pointStarts, points }: FlatCurves) {
    this.dimensions = dimensions;
    this.layout = { size, degrees, periodic, dimensions, pointCounts, pointStarts };
    this.length = points.length;
  }

  replace(curve: number, { degree, size, periodic }: Basis): void {
    this.replaced.set(curve, { degree, size, periodic });
  }

  current(): Layout {
    if (this.replaced.size === 0) return this.layout;
    // The arrays may be a SplineSet's own.
    const { size, dimensions } = this.layout;
    const [degrees, periodic] = [this.layout.degrees.slice(), this.layout.periodic.slice()];
    const [pointCounts, pointStarts] = [this.layout.pointCounts.slice(), new Uint32Array(size)];
    for (const [curve, basis] of this.replaced) {
      degrees[curve] = basis.degree;
      periodic[curve] = Number(basis.periodic);
      pointCounts[curve] = basis.size;
    }
    this.replaced.clear();
    this.length = 0;
    for (let curve = 0; curve < size; curve++) {
      pointStarts[curve] = this.length;
      this.length += pointCounts[curve] * dimensions[curve];
    }
    this.layout = { size, degrees, periodic, dimensions, pointCounts, pointStarts };
    return this.layout;
  }

  checkArray(given: unknown, settings: Pick<Job, 'derivative' | 'origin'>): Coordinates {
    const layout = this.current();
    const { origin } = settings;
    const checkRange = (points: FlatFloats): void => {
      const at = points.findIndex((value, i) => Math.abs(value - (origin?.[i % origin.length] ?? 0)) > MAX_COORDINATE);
      if (at < 0) return;
      throw new DeboorError(
        'OVERFLOW',
        `points[${at}], in ${describePoint(layout, at)}, is ${points[at]}, too far from the origin for f32; rescale it.`,
      );
    };
    const points = checkNewPoints(layout, this.length, given, checkRange);
    if (origin && !isAllBelow(origin, MODEST_POWER)) checkRange(points);
    return packCoordinates(points, 0, settings);
  }

  /** Returns the number of floats to read from it. */
  checkBuffer(buffer: GPUBuffer): number {
    this.current();
    checkPointBuffer(buffer, this.length);
    return this.length;
  }
}

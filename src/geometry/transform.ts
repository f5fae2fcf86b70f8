import { DeboorError } from '../core/errors.js';
import { copyPoints } from '../core/points.js';
import { mapPoints } from '../core/rebuild.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { dot, itemOf, sequence } from '../numeric/vector.js';

/**
 * The image under an affine map, exactly. `matrix` has a row for each new axis. A row has a number for each old axis,
 * and may have one more, which is added: [[1, 0, 5], [0, 1, 0]] moves a planar curve 5 along x.
 */
export function transform(spline: Spline, matrix: ArrayLike<ArrayLike<number>>): Spline {
  checkSpline(spline);
  const { coordinates, dimension: columns } = copyPoints(matrix, undefined, 'matrix');
  if (typeof matrix[0] !== 'object' || (columns !== spline.dimension && columns !== spline.dimension + 1)) {
    throw new DeboorError(
      'INVALID_ARGUMENT',
      `matrix must be rows of ${spline.dimension} numbers, or ${spline.dimension + 1} with a shift.`,
    );
  }
  const rows = sequence(matrix.length, (i) => itemOf(coordinates, columns, i));
  return mapPoints(spline, (point) => rows.map((row) => dot(point, row) + (row[point.length] ?? 0)));
}

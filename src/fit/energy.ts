import { checkInteger } from '../core/check.js';
import { checkFields } from '../core/fields.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { motionsOf } from '../geometry/stretches.js';
import { unitRule } from '../numeric/gauss.js';
import { dot } from '../numeric/vector.js';

/** Enough for a rational piece with weights as even as `motionsOf` leaves them. */
const RATIONAL_NODES = 40;

/** ∫ |s″(t)|² dt over the domain, or the same of another derivative. Exact for a plain spline. */
export function bendingEnergy(spline: Spline, options: { derivative?: number } = {}): number {
  checkSpline(spline);
  checkFields(options, ['derivative']);
  const derivative = checkInteger(options.derivative ?? 2, 'derivative', 0, Infinity, 'INVALID_OPTION');
  const { nodes, weights } = unitRule(spline.degree + (spline.weights ? RATIONAL_NODES : 1));
  let energy = 0;
  for (const { piece } of motionsOf(spline)) {
    for (const [i, node] of nodes.entries()) {
      const value = spline.at(piece.parameter(node), { derivative, side: node < 0.5 ? 'right' : 'left' });
      energy += weights[i] * (piece.parameter(1) - piece.parameter(0)) * dot(value, value);
    }
  }
  return energy;
}

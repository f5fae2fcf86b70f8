import { Grid } from '../../src/core/grid.js';
import { range } from './curves.js';

/** The doubles nearest a grid's samples. */
export const gridParameters = ({ count, from, to }) => range(count, (i) => new Grid(count, from, to).parameter(i));

/** What `evaluate` should give, from `spline.at`. */
export function referenceValues(spline, samples, { origin, ...options } = {}) {
  const [from, to] = spline.domain;
  const parameters = 'count' in samples ? gridParameters({ from, to, ...samples }) : [...samples];
  const shift = (value, axis) => (origin && !options.derivative ? value - origin[axis] : value);
  return parameters.flatMap((t) => spline.at(t, options).map(shift));
}

import { arc, revolve, Surface } from 'deboor';
import { pick, randomSpline, range } from './curves.js';

export function randomSurface(random, { dimension = 3, rational = random() < 0.4, ...traits } = {}) {
  const [u, v] = range(
    2,
    () => randomSpline(random, { degrees: [0, 1, 2, 3, 3, 5], spacing: 'uneven', ...traits }).basis,
  );
  const [rows, columns] = [u, v].map(({ size, degree, periodic }) => size - (periodic ? degree : 0));
  const grid = (make) => range(rows, () => range(columns, make));
  return new Surface({
    u,
    v,
    points: grid(() => range(dimension, () => 2 * random() - 1)),
    weights: rational ? grid(() => 0.5 + random()) : undefined,
  });
}

export const inDomain = (random, { domain: [start, end], knots, degree }) =>
  pick(random, [start + random() * (end - start), start + random() * (end - start), knots[degree + 1], end]);

/** The unit sphere, from the north pole down, so that its normals point outwards. */
export const sphere = () =>
  revolve(arc({ radius: 1, startAngle: Math.PI / 2, endAngle: -Math.PI / 2 }), { axis: [0, 1, 0] });

import { readdirSync, readFileSync } from 'node:fs';
import { bounds, chain, circle, ellipse, flatten, isClosed, join, line, polyline, Spline, transform } from 'deboor';
import { readDrawing } from 'deboor/io';
import { pick, range } from './curves.js';
import { sample, samplePath } from './samples.js';

export const rectangle = (x0, y0, x1, y1) => polyline([x0, y0, x1, y0, x1, y1, x0, y1], { closed: true, dimension: 2 });

/** Turned about a point, and then shifted. */
export function moved(spline, angle, [x, y] = [0, 0], [dx, dy] = [0, 0]) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return transform(spline, [
    [c, -s, x - c * x + s * y + dx],
    [s, c, y - s * x - c * y + dy],
  ]);
}

const ICONS = 'node_modules/bootstrap-icons/icons';
export const iconNames = () => readdirSync(ICONS);

/** All of an icon's subpaths, closed as a fill closes them. */
export function iconLoops(name) {
  return readDrawing(readFileSync(`${ICONS}/${name}`)).curves.map(({ spline }) =>
    isClosed(spline) ? spline : join([spline, line(spline.at(spline.domain[1]), spline.at(spline.domain[0]))]),
  );
}

/** The curves as fine polylines, which answer by brute force. */
export function polygonsOf(splines, tolerance) {
  const lines = splines.map((spline) => flatten(spline, { tolerance }).points);
  return {
    winding([x, y]) {
      let count = 0;
      for (const p of lines) {
        for (let i = 0; i < p.length; i += 2) {
          const j = (i + 2) % p.length;
          if (p[i + 1] <= y === p[j + 1] <= y) continue;
          if (p[i] + ((y - p[i + 1]) / (p[j + 1] - p[i + 1])) * (p[j] - p[i]) > x) count += p[j + 1] > y ? 1 : -1;
        }
      }
      return count;
    },
    distance([x, y]) {
      let least = Infinity;
      for (const p of lines) {
        for (let i = 2; i < p.length; i += 2) {
          const dx = p[i] - p[i - 2];
          const dy = p[i + 1] - p[i - 1];
          const share =
            Math.min(Math.max(((x - p[i - 2]) * dx + (y - p[i - 1]) * dy) / (dx * dx + dy * dy), 0), 1) || 0;
          least = Math.min(least, (x - p[i - 2] - share * dx) ** 2 + (y - p[i - 1] - share * dy) ** 2);
        }
      }
      return Math.sqrt(least);
    },
  };
}

/** Points in the curves' box and a margin around it. */
export function pointsAround(random, splines, count, margin = 0) {
  const boxes = splines.map(bounds);
  const [low, high] = [
    [0, 1].map((axis) => Math.min(...boxes.map(({ min }) => min[axis])) - margin),
    [0, 1].map((axis) => Math.max(...boxes.map(({ max }) => max[axis])) + margin),
  ];
  return Array.from({ length: count }, () => low.map((least, axis) => least + random() * (high[axis] - least)));
}

/** A curve on a 5 × 5 grid, where shared edges, tangencies, cusps and triple points are the rule. */
export function gridCurve(random, closed = true) {
  const whole = (count) => Math.floor(random() * count);
  const spot = () => [whole(5), whole(5)];
  const makers = [
    () => polyline(range(3 + whole(5), spot), { closed }),
    () => new Spline({ degree: 2 + whole(2), points: range(4 + whole(4), spot), periodic: closed }),
    () => {
      const points = range(4 + whole(3), spot);
      if (closed) points.push(points[0]);
      return new Spline({ degree: 3, points, weights: random() < 0.3 ? points.map(() => 1 + whole(3)) : undefined });
    },
    () => {
      const corners = range(3, spot);
      const sides = range(closed ? 3 : 2, (i) => [corners[i], ...range(whole(3), spot), corners[(i + 1) % 3]]);
      return join(
        sides.map((points) => new Spline({ degree: points.length - 1, points })),
        { tolerance: 1e-9 },
      );
    },
    () => ellipse({ center: spot(), xAxis: [1 + whole(2), 0], yAxis: [whole(2), 1 + whole(2)] }),
    ([x, y] = spot()) => rectangle(x, y, x + 1 + whole(3), y + 1 + whole(3)),
    () => circle({ center: spot(), radius: pick(random, [0.5, 1, 2, Math.SQRT2, Math.sqrt(5)]) }),
  ];
  return makers[whole(closed ? 7 : 4)]();
}

/** The closed loops that `chain` finds in each sample drawing that lies in the plane. */
export function sampleLoops() {
  return ['dxf', 'svg']
    .flatMap((folder) => readdirSync(samplePath(folder)).map((name) => `${folder}/${name}`))
    .flatMap((name) => {
      const splines = readDrawing(sample(name))
        .curves.map(({ spline }) => spline)
        .filter(({ dimension }) => dimension === 2);
      const corners = splines.map(bounds).flatMap(({ min, max }) => [min, max]);
      const size = Math.max(
        ...[0, 1].map((axis) => Math.max(...corners.map((p) => p[axis])) - Math.min(...corners.map((p) => p[axis]))),
      );
      const loops =
        splines.length > 0 ? chain(splines, { tolerance: 1e-6 * size }).filter((path) => isClosed(path)) : [];
      return loops.length > 0 ? [{ name, loops, size }] : [];
    });
}

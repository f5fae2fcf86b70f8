import { readdirSync, readFileSync } from 'node:fs';
import { bounds, flatten, isClosed, join, line, polyline, Region, transform } from 'deboor';
import { readDrawing } from 'deboor/io';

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

export const icon = (name) => new Region(iconLoops(name));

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

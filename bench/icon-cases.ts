// Icons as loops and as paper's segments, each read by its own library.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isClosed, join, line, Spline, transform } from 'deboor';
import { readDrawing } from 'deboor/io';
import type Paper from 'paper';

const require = createRequire(import.meta.url);
export const paper: typeof Paper = require('paper');
paper.setup(new paper.Size(16, 16));
paper.settings.insertItems = false;

export interface Shape {
  readonly loops: readonly Spline[];
  readonly path: paper.PathItem;
}

const FOLDER = new URL('../node_modules/bootstrap-icons/icons/', import.meta.url);

export function shapeOf(pathData: string): Shape {
  const { curves } = readDrawing(`<svg xmlns="http://www.w3.org/2000/svg"><path d="${pathData}"/></svg>`);
  // The reader turns y up.
  const loops = curves.map(({ spline }) =>
    transform(closed(spline), [
      [1, 0],
      [0, -1],
    ]),
  );
  const path = new paper.CompoundPath(pathData);
  path.closed = true;
  return { loops, path };
}

function closed(spline: Spline): Spline {
  return isClosed(spline) ? spline : join([spline, line(spline.at(spline.domain[1]), spline.at(spline.domain[0]))]);
}

/** Those that are one path under the nonzero rule, with nothing else to interpret. */
export function icons(): Shape[] {
  return readdirSync(FOLDER).flatMap((name) => {
    const text = readFileSync(new URL(name, FOLDER), 'utf8');
    const [, pathData] = text.match(/^<svg[^>]*>\s*<path d="([^"]*)"\/>\s*<\/svg>/) ?? [];
    return pathData ? [shapeOf(pathData)] : [];
  });
}

export function turned({ loops, path }: Shape, angle: number, [x, y]: number[]): Shape {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const [dx, dy] = [x - c * x + s * y, y - s * x - c * y];
  const copy = path.clone();
  copy.transform(new paper.Matrix(c, s, -s, c, dx, dy));
  return {
    loops: loops.map((loop) =>
      transform(loop, [
        [c, -s, dx],
        [s, c, dy],
      ]),
    ),
    path: copy,
  };
}

/** A copy, so that nothing that either library keeps with a curve is carried from one run to the next. */
export function fresh({ loops, path }: Shape): Shape {
  return { loops: loops.map((loop) => new Spline(loop)), path: path.clone() };
}

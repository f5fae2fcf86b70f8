import type { XmlElement } from '@rgrove/parse-xml';
import { type CommandA, type SVGCommand, SVGPathData } from 'svg-pathdata';
import type { Spline } from '../../core/spline.js';
import { ellipse } from '../../geometry/shapes.js';
import { subtract } from '../../numeric/vector.js';
import { PathBuilder } from '../path-builder.js';
import { rotation } from '../placement.js';
import { invalidFile } from '../text.js';
import { lengthOf, numbersIn, type Viewport } from './attributes.js';

/** An element's curves in its own user units: one for each subpath. Undefined if it is no shape. */
export function readShape(tag: string, element: XmlElement, viewport: Viewport): Spline[] | undefined {
  const length = (name: string): number | undefined => lengthOf(element, name, viewport);
  const pair = (x: string, y: string): number[] => [length(x) ?? 0, length(y) ?? 0];
  const radii = (): number[] => [length('rx') ?? length('ry') ?? 0, length('ry') ?? length('rx') ?? 0];
  switch (tag) {
    case 'path':
      return readPath(element.attributes.d ?? '');
    case 'line':
      return through([...pair('x1', 'y1'), ...pair('x2', 'y2')], false);
    case 'polyline':
    case 'polygon':
      return through(numbersIn(element.attributes.points ?? '', 'points'), tag === 'polygon');
    case 'rect':
      return rectangle(pair('x', 'y'), pair('width', 'height'), radii());
    case 'circle':
    case 'ellipse': {
      const [rx, ry] = tag === 'circle' ? pair('r', 'r') : radii();
      return hasArea(rx, ry) ? [ellipse({ center: pair('cx', 'cy'), xAxis: [rx, 0], yAxis: [0, ry] })] : [];
    }
    default:
      return undefined;
  }
}

function hasArea(width: number, height: number): boolean {
  if (width < 0 || height < 0) throw invalidFile('It has a negative size.');
  return width > 0 && height > 0;
}

function finish(paths: PathBuilder[]): Spline[] {
  return paths.flatMap((path) => path.finish() ?? []);
}

function through(numbers: number[], closed: boolean): Spline[] {
  if (numbers.length % 2 !== 0) throw invalidFile('points has an odd count of numbers.');
  const path = new PathBuilder(numbers.slice(0, 2));
  for (let at = 2; at < numbers.length; at += 2) path.curveTo(numbers.slice(at, at + 2));
  if (closed) path.close();
  return finish([path]);
}

function rectangle([left, top]: number[], [width, height]: number[], radii: number[]): Spline[] {
  if (!hasArea(width, height)) return [];
  const [right, bottom] = [left + width, top + height];
  const [rx, ry] = [Math.min(radii[0], width / 2), Math.min(radii[1], height / 2)];
  if (!hasArea(rx, ry)) return through([left, top, right, top, right, bottom, left, bottom], true);
  const [x0, y0] = [left + rx, top + ry];
  const [x1, y1] = [2 * rx < width ? right - rx : x0, 2 * ry < height ? bottom - ry : y0];
  const path = new PathBuilder([x0, top]);
  for (const [x, y, ...corner] of [
    [x1, top, right, y0],
    [right, y1, x1, bottom],
    [x0, bottom, left, y1],
    [left, y0, x0, top],
  ]) {
    path.curveTo([x, y]);
    path.arcTo(corner, Math.PI / 2, ([dx, dy]) => [(-dy * rx) / ry, (dx * ry) / rx]);
  }
  return finish([path]);
}

function parsePath(data: string): SVGCommand[] {
  try {
    return new SVGPathData(data === 'none' ? '' : data).toAbs().commands;
  } catch (error) {
    throw invalidFile(`Its path data can't be read: ${(error as Error).message.slice(0, 100)}`);
  }
}

function readPath(data: string): Spline[] {
  const paths: PathBuilder[] = [];
  // The last control point of the previous command, and that command's degree.
  let handle: [degree: number, point: number[]] | undefined;
  for (const command of parsePath(data)) {
    const path = paths.at(-1);
    const before = handle;
    handle = undefined;
    if (command.type === SVGPathData.MOVE_TO) {
      paths.push(new PathBuilder([command.x, command.y]));
    } else if (!path) {
      throw invalidFile("Its path data don't start with M.");
    } else if (command.type === SVGPathData.CLOSE_PATH) {
      path.close();
      paths.push(new PathBuilder(path.start));
    } else {
      const end = ['x' in command ? command.x : path.end[0], 'y' in command ? command.y : path.end[1]];
      const degree = 'x2' in command ? 3 : 'x1' in command || command.type === SVGPathData.SMOOTH_QUAD_TO ? 2 : 1;
      const mirrored = path.end.map((value, axis) => (before?.[0] === degree ? 2 * value - before[1][axis] : value));
      const first = 'x1' in command ? [command.x1, command.y1] : mirrored;
      const controls = 'x2' in command ? [first, [command.x2, command.y2]] : degree === 2 ? [first] : [];
      if (command.type === SVGPathData.ARC) addArc(path, end, command);
      else path.curveTo(...controls, end);
      handle = [degree, controls[controls.length - 1] ?? end];
    }
  }
  return finish(paths);
}

function addArc(path: PathBuilder, end: number[], { rX, rY, xRot, lArcFlag, sweepFlag }: CommandA): void {
  const [rx, ry] = [Math.abs(rX), Math.abs(rY)];
  const [[cos, sin]] = rotation(xRot);
  const toCircle = ([x, y]: readonly number[]): number[] => [(cos * x + sin * y) / rx, (cos * y - sin * x) / ry];
  // Radii too small for the chord grow until it is a diameter. Rounding must not leave it a hair short of one.
  const halfChord = Math.hypot(...toCircle(subtract(end, path.end))) / 2;
  const small = halfChord > 1 - 1e-14 ? Math.PI : 2 * Math.asin(halfChord);
  const sweep = rx === 0 || ry === 0 ? 0 : (lArcFlag ? 2 * Math.PI - small : small) * (sweepFlag ? 1 : -1);
  path.arcTo(end, sweep, (vector) => {
    const [x, y] = toCircle(vector);
    return [-cos * rx * y - sin * ry * x, cos * ry * x - sin * rx * y];
  });
}

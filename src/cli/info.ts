import { bounds } from '../geometry/bounds.js';
import { isClosed } from '../geometry/closed.js';
import { arcLength } from '../geometry/length.js';
import { type DrawingCurve, type DrawingSurface, labelsOf } from '../io/drawing.js';
import { boxAround } from '../numeric/vector.js';
import type { Call, Command } from './command.js';
import { loadDrawing } from './input.js';
import { writeOutput } from './output.js';
import { formatTable, oneLine, showProgress } from './terminal.js';

export const infoCommand: Command = {
  summary: 'Describe the curves and surfaces of a drawing.',
  usage: '[FILE] [options]',
  maxPaths: 1,
  flags: {},
  examples: ['deboor info part.dxf', "deboor info part.dxf --json | jq '.curves[].length'"],
  async run(call: Call): Promise<undefined> {
    const { unit, warnings, ...drawing } = await loadDrawing(call.paths[0], !call.has('json'));
    const curves = drawing.curves.map((curve, index) => {
      showProgress(index / drawing.curves.length);
      return describeCurve(curve);
    });
    const surfaces = drawing.surfaces.map(describeSurface);
    const dimension = curves.reduce((most, curve) => Math.max(most, curve.dimension), 0);
    const corners = curves.flatMap(({ bounds: { min, max } }) =>
      [min, max].flatMap((corner) => Array.from({ length: dimension }, (_, axis) => corner[axis] ?? 0)),
    );
    const box = curves.length > 0 ? boxAround(corners, dimension) : undefined;
    const head = [
      `${curves.length} curves, ${surfaces.length} surfaces, ${unit ? `in ${oneLine(unit)}` : 'no unit'}`,
      box &&
        `from (${box.min.map((x) => Number(x.toPrecision(8))).join(', ')}) to (${box.max.map((x) => Number(x.toPrecision(8))).join(', ')})`,
    ];
    const tables = [
      formatTable(curves.map(({ bounds: _, ...row }, curve) => ({ curve, ...row }))),
      formatTable(surfaces.map((row, surface) => ({ surface, ...row }))),
    ];
    const text = call.has('json')
      ? JSON.stringify({ unit, bounds: box, curves, surfaces, warnings })
      : [...head, ...tables].filter(Boolean).join('\n');
    await writeOutput(undefined, [`${text}\n`]);
    return undefined;
  },
};

interface CurveFacts extends Record<string, unknown> {
  dimension: number;
  bounds: { min: number[]; max: number[] };
}

function describeCurve(curve: DrawingCurve): CurveFacts {
  const { spline } = curve;
  const { degree, dimension, domain, periodic } = spline;
  const kind = { rational: spline.weights !== undefined, periodic, closed: isClosed(spline) };
  return {
    degree,
    dimension,
    points: spline.basis.size,
    ...kind,
    domain,
    length: arcLength(spline),
    bounds: bounds(spline),
    ...labelsOf(curve),
  };
}

function describeSurface({ surface: { u, v, dimension, weights }, ...labels }: DrawingSurface): object {
  return {
    degree: [u.degree, v.degree],
    dimension,
    points: [u.size, v.size],
    rational: weights !== undefined,
    ...labels,
  };
}

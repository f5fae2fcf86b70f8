import { grevilleAbscissae, Spline } from 'deboor';
import { type Drawing, type Format, readDrawing, writeDrawing } from 'deboor/io';
import { EXAMPLES } from './examples.js';
import { download } from './files.js';
import { notifyWarnings } from './page.js';
import { type Work, withoutExtension } from './saved-work.js';

export function exampleWork(name: string): Work {
  const curves = EXAMPLES[name]?.().map((spline) => ({ spline })) ?? [];
  return {
    name: curves.length > 0 ? name : 'Drawing',
    curves,
    surfaces: [],
    unit: undefined,
    selected: curves.length > 0 ? [0] : [],
  };
}

/** It throws if the file has nothing to draw, so that the work on screen stays. */
export function workFromFile(bytes: Uint8Array, name: string): Work {
  const { curves, surfaces, unit, warnings } = readDrawing(bytes, { name });
  notifyWarnings([
    ...warnings,
    ...(surfaces.length > 0 ? ['Surfaces show on the Surface page. Saving as JSON keeps them.'] : []),
  ]);
  if (curves.length === 0) throw new Error(`${name} has no curves to draw.`);
  return {
    name: withoutExtension(name),
    curves: curves.map((curve) => ({ ...curve, spline: drawable(curve.spline) })),
    surfaces,
    unit,
    selected: [],
  };
}

/** A function shows as its graph. */
function drawable(spline: Spline): Spline {
  const { dimension, degree, knots, weights, basis } = spline;
  if (dimension === 2 || dimension === 3) return spline;
  if (dimension > 3 || weights || degree === 0)
    throw new Error(`A curve has dimension ${dimension}, and can't be drawn.`);
  return new Spline({ degree, knots, points: Array.from(grevilleAbscissae(basis), (t, i) => [t, spline.points[i]]) });
}

export function saveAs(work: Work, format: Format): void {
  const drawing: Partial<Drawing> = format === 'json' ? work : { ...work, surfaces: [] };
  download(`${work.name}.${format}`, writeDrawing(drawing, format));
}

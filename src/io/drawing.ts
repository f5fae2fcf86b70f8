import { DeboorError, show } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import { checkSpline, type Spline } from '../core/spline.js';
import { checkSurface, type Surface } from '../core/surface.js';

export interface Labels {
  name?: string;
  layer?: string;
}

export interface DrawingCurve extends Labels {
  spline: Spline;
}

export interface DrawingSurface extends Labels {
  surface: Surface;
}

export interface Drawing {
  curves: DrawingCurve[];
  surfaces: DrawingSurface[];
  /** The unit of length that the file states, such as 'mm' or 'in'. */
  unit?: string;
  /** What was left out or guessed, in sentences for people. */
  warnings: string[];
}

/** Only the labels that are there, so that equal drawings compare equal. */
export function labelsOf({ name, layer }: Labels): Labels {
  return { ...(name !== undefined && { name }), ...(layer !== undefined && { layer }) };
}

export function checkDrawing(drawing: Partial<Drawing>): Drawing {
  checkFields(drawing, ['curves', 'surfaces', 'unit'], 'drawing', 'INVALID_ARGUMENT');
  const { curves = [], surfaces = [], unit } = drawing;
  const checkText = (value: unknown, name: string): void => {
    if (value !== undefined && typeof value !== 'string')
      throw new DeboorError('INVALID_ARGUMENT', `${name} is ${show(value)}; pass a string.`);
  };
  checkText(unit, 'unit');
  if (!Array.isArray(curves) || !Array.isArray(surfaces) || !(drawing.curves || drawing.surfaces)) {
    throw new DeboorError(
      'INVALID_ARGUMENT',
      'drawing must have a list of curves or of surfaces, such as { curves: [{ spline }] }.',
    );
  }
  for (const [i, curve] of curves.entries()) checkSpline(curve?.spline, `curves[${i}].spline`);
  for (const [i, surface] of surfaces.entries()) checkSurface(surface?.surface, `surfaces[${i}].surface`);
  for (const { name, layer } of [...curves, ...surfaces]) {
    checkText(name, 'name');
    checkText(layer, 'layer');
  }
  return { curves, surfaces, unit, warnings: [] };
}

/** A format for curves refuses what it can't hold, so that nothing is lost unawares. */
export function checkCurvesOnly({ curves, surfaces }: Drawing, format: string): void {
  if (surfaces.length > 0)
    throw new DeboorError('UNSUPPORTED', `${format} is written without surfaces; write them as JSON, OBJ or STL.`);
  checkDimensions(
    curves.map(({ spline }) => spline),
    'curves',
    format,
  );
}

export function checkDimensions(shapes: readonly { dimension: number }[], name: string, format: string): void {
  const bad = shapes.findIndex(({ dimension }) => dimension !== 2 && dimension !== 3);
  if (bad >= 0)
    throw new DeboorError(
      'UNSUPPORTED',
      `${name}[${bad}] has dimension ${shapes[bad].dimension}, and ${format} takes 2 or 3; write JSON.`,
    );
}

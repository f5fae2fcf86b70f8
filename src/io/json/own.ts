import { Basis } from '../../core/basis.js';
import { DeboorError, show } from '../../core/errors.js';
import { freePointCount, initOf } from '../../core/rebuild.js';
import { Spline, type SplineInit } from '../../core/spline.js';
import { netOf, Surface } from '../../core/surface.js';
import { itemOf, sequence } from '../../numeric/vector.js';
import { type Drawing, type DrawingCurve, type DrawingSurface, type Labels, labelsOf } from '../drawing.js';
import { invalidFile } from '../text.js';
import { type Json, listIn, objectIn } from './values.js';

export const FORMAT = 'deboor';
const VERSION = 1;

/** Each curve and surface on a line of its own, with the fields that its constructor takes. */
export function writeJson({ curves, surfaces, unit }: Drawing): string {
  const basisFields = (basis: Basis): object => {
    const { degree, periodic, knots } = basis;
    return {
      degree,
      periodic: periodic || undefined,
      knots: periodic ? knots.subarray(degree, basis.size + 1) : knots,
    };
  };
  const curveFields = (curve: DrawingCurve): object => {
    const { points, weights, dimension } = initOf(curve.spline);
    const { basis } = curve.spline;
    return {
      ...labelsOf(curve),
      ...basisFields(basis),
      points: sequence(freePointCount(basis), (i) => itemOf(points, dimension, i)),
      weights,
    };
  };
  const surfaceFields = ({ surface, ...labels }: DrawingSurface): object => ({
    ...labelsOf(labels),
    u: basisFields(surface.u),
    v: basisFields(surface.v),
    ...netOf(surface),
  });
  const list = (items: object[]): string =>
    items.length > 0 ? `[\n${items.map((item) => `    ${stringify(item)}`).join(',\n')}\n  ]` : '[]';
  const fields = [
    `"format": "${FORMAT}"`,
    `"version": ${VERSION}`,
    ...(unit === undefined ? [] : [`"unit": ${JSON.stringify(unit)}`]),
    `"curves": ${list(curves.map(curveFields))}`,
    `"surfaces": ${list(surfaces.map(surfaceFields))}`,
  ];
  return `{\n  ${fields.join(',\n  ')}\n}\n`;
}

/** Like JSON.stringify, which would lose the sign of zero and turn typed arrays into objects. */
function stringify(value: unknown): string {
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
  if (typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value) || value instanceof Float64Array) return `[${Array.from(value, stringify).join(',')}]`;
  const fields = Object.entries(value as object).filter(([, field]) => field !== undefined);
  return `{${fields.map(([key, field]) => `"${key}":${stringify(field)}`).join(',')}}`;
}

export function ownItems(document: Json): {
  unit: string | undefined;
  items: [name: string, read: () => DrawingCurve | DrawingSurface][];
} {
  const { version, unit } = document;
  if (version !== VERSION) {
    if (typeof version !== 'number' || !(version > VERSION))
      throw invalidFile(`version is ${show(version)}, which no release has written.`);
    throw new DeboorError(
      'UNSUPPORTED',
      `The file has version ${version}, and this release reads ${VERSION}; upgrade deboor.`,
    );
  }
  const each = <Item>(key: string, read: (fields: Json) => Item): [string, () => Item & Labels][] =>
    listIn(document[key] ?? [], key).map((item, i) => [
      `${key}[${i}]`,
      () => ({ ...read(objectIn(item, 'It')), ...readLabels(item as Json) }),
    ]);
  return {
    unit: typeof unit === 'string' ? unit : undefined,
    items: [
      ...each('curves', (fields) => ({ spline: new Spline(fields as unknown as SplineInit) })),
      ...each('surfaces', ({ u, v, points, weights }) => ({
        surface: new Surface({ u: new Basis(u as never), v: new Basis(v as never), points, weights } as never),
      })),
    ],
  };
}

export function readLabels({ name, layer }: Json): Labels {
  return labelsOf({
    name: typeof name === 'string' ? name : undefined,
    layer: typeof layer === 'string' ? layer : undefined,
  });
}

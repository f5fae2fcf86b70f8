import { Color, type ColorRepresentation } from 'three';
import { checkChoice, checkFinite, copyNumbers, isList } from '../../core/check.js';
import { DeboorError, show } from '../../core/errors.js';
import { checkFields } from '../../core/fields.js';
import type { LoadedCurves } from '../../draw/loaded-curves.js';
import { CAPS, type CurveStyle, type Dash, PLAIN_FORM, SOLID, Styles, WORLD_WIDTH } from '../../draw/styles.js';
import { checkColor, checkFraction, invalid } from '../style-checks.js';

/** How a curve is drawn. What is left out stays as it was. */
export interface LineStyle {
  color?: ColorRepresentation;
  /** 0 hides the curve. Default 2. */
  width?: number;
  /** Of `width` and `widths`. Default 'pixels', which are CSS pixels. */
  widthUnit?: 'pixels' | 'world';
  /** One for each control point, blended as the points are, in place of `color`. null goes back to `color`. */
  colors?: readonly ColorRepresentation[] | null;
  /** The same for `width`, which must still be over 0 for the curve to show. */
  widths?: ArrayLike<number> | null;
  /** From 0 to 1. The object's own `opacity` multiplies it. */
  opacity?: number;
  /** The ends of the curve, of its range and of its dashes. Default 'round'. */
  cap?: 'round' | 'butt' | 'square';
  /** Lengths along the curve, on and off in turn, as in SVG. null or an empty list draws it solid. */
  dash?: ArrayLike<number> | null;
  /** How far into the pattern the curve starts. */
  dashOffset?: number;
  /** Of `dash` and `dashOffset`. Default 'pixels'. */
  dashUnit?: 'pixels' | 'world';
  /** The part that is drawn, as fractions of the domain. Default [0, 1]. */
  range?: readonly [from: number, to: number];
}

/** How many control points a curve has, and how many of those a periodic one repeats. */
interface PointCounts {
  readonly count: number;
  readonly repeats: number;
}

export const DEFAULT_STYLE: CurveStyle = { ink: [1, 1, 1, 2], form: PLAIN_FORM, tints: undefined, dash: undefined };
const UNITS = ['pixels', 'world'] as const;
const scratch = /* @__PURE__ */ new Color();

export function pointCounts({ flat, edits }: LoadedCurves, curve: number): PointCounts {
  const {
    size: count,
    degree,
    periodic,
  } = edits.get(curve)?.basis ?? {
    size: flat.pointCounts[curve],
    degree: flat.degrees[curve],
    periodic: flat.periodic[curve] === 1,
  };
  return { count, repeats: periodic ? degree : 0 };
}

/** Each curve's style: `base`, then the colours and widths of `tints`, then its own. An error names the curve. */
export function styleAll(
  curves: LoadedCurves,
  base: CurveStyle,
  tints: LineStyle,
  own?: (index: number) => LineStyle,
): Styles {
  const styles = new Styles(curves.size);
  const isTinted = tints.colors != null || tints.widths != null;
  if (!own && !isTinted && !base.dash) {
    styles.fill(base);
    return styles;
  }
  let index = 0;
  const points = (): PointCounts => pointCounts(curves, index);
  try {
    for (; index < curves.size; index++) {
      const shared = isTinted ? restyle(base, tints, points) : base;
      styles.set(index, own ? restyle(shared, own(index), points) : shared);
    }
  } catch (error) {
    if (!(error instanceof DeboorError)) throw error;
    throw new DeboorError(error.code, `The style of splines[${index}]: ${error.message}`, { cause: error });
  }
  return styles;
}

const STYLE_KEYS = [
  'color',
  'width',
  'widthUnit',
  'colors',
  'widths',
  'opacity',
  'cap',
  'dash',
  'dashOffset',
  'dashUnit',
  'range',
] as const;

/** `base` with the changes of `style`. `points` is asked only for colours or widths along the curve. */
export function restyle(base: CurveStyle, style: LineStyle, points: () => PointCounts): CurveStyle {
  checkFields(style, STYLE_KEYS, 'style');
  const { color, width } = style;
  const { r, g, b } = color === undefined ? scratch.fromArray(base.ink) : checkColor(color, 'color');
  return {
    ink: [r, g, b, width === undefined ? base.ink[3] : checkFinite(width, 'width', 'INVALID_OPTION')],
    form: formOf(base.form, style),
    tints: style.colors === undefined && style.widths === undefined ? base.tints : tintsOf(base.tints, style, points()),
    dash: dashOf(base.dash, style),
  };
}

function formOf(base: readonly number[], { opacity, cap, widthUnit, range }: LineStyle): readonly number[] {
  if (opacity === undefined && cap === undefined && widthUnit === undefined && range === undefined) return base;
  if (range !== undefined && !(isList(range) && range.length === 2))
    throw invalid(`range is ${show(range)}; pass [from, to].`);
  const [from, to] = range ? [0, 1].map((end) => checkFraction(range[end], `range[${end}]`)) : base.slice(2);
  if (from > to) throw invalid(`range is [${from}, ${to}]; put the lesser first.`);
  const capNumber = cap === undefined ? base[1] % WORLD_WIDTH : CAPS.indexOf(checkChoice(cap, 'cap', CAPS));
  const isInWorld =
    widthUnit === undefined ? base[1] >= WORLD_WIDTH : checkChoice(widthUnit, 'widthUnit', UNITS) === 'world';
  return [
    opacity === undefined ? base[0] : checkFraction(opacity, 'opacity'),
    capNumber + (isInWorld ? WORLD_WIDTH : 0),
    from,
    to,
  ];
}

function checkLengths(values: unknown, name: string): Float64Array {
  const lengths = copyNumbers(values, name, 'INVALID_OPTION');
  const negative = lengths.findIndex((length) => length < 0);
  if (negative >= 0) throw invalid(`${name}[${negative}] is ${lengths[negative]}; pass 0 or more.`);
  return lengths;
}

function tintsOf(
  base: Float32Array | undefined,
  { colors, widths }: LineStyle,
  points: PointCounts,
): Float32Array | undefined {
  const { count, repeats } = points;
  const tints = base?.slice() ?? new Float32Array(4 * count).fill(-1);
  for (const [name, list] of [
    ['colors', colors],
    ['widths', widths],
  ] as const) {
    if (list == null || (isList(list) && (list.length === count || list.length === count - repeats))) continue;
    const found = isList(list) ? `has ${list.length} entries` : `is ${show(list)}`;
    throw invalid(`${name} ${found}; pass one for each of the curve's ${count - repeats} control points.`);
  }
  const sizes = widths && checkLengths(widths, 'widths');
  for (let point = 0; point < count; point++) {
    const given = point % (count - repeats);
    if (colors) checkColor(colors[given], `colors[${given}]`).toArray(tints, 4 * point);
    if (colors === null) tints.fill(-1, 4 * point, 4 * point + 3);
    if (sizes !== undefined) tints[4 * point + 3] = sizes ? sizes[given] : -1;
  }
  return tints[0] < 0 && tints[3] < 0 ? undefined : tints;
}

function dashOf(base: Dash | undefined, { dash, dashOffset, dashUnit }: LineStyle): Dash | undefined {
  if (dash === undefined && dashOffset === undefined && dashUnit === undefined) return base;
  const old = base ?? SOLID;
  const lengths = dash === undefined ? old.pattern : [...checkLengths(dash ?? [], 'dash')];
  if (lengths.length > 0 && !lengths.some((length) => length > 0))
    throw invalid('dash is all zeros; give it a length.');
  return {
    pattern: lengths.length % 2 === 0 ? lengths : [...lengths, ...lengths],
    offset: dashOffset === undefined ? old.offset : checkFinite(dashOffset, 'dashOffset', 'INVALID_OPTION'),
    isInWorld: dashUnit === undefined ? old.isInWorld : checkChoice(dashUnit, 'dashUnit', UNITS) === 'world',
  };
}

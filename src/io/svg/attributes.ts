import type { XmlElement } from '@rgrove/parse-xml';
import { show } from '../../core/errors.js';
import { compose, IN_PLACE, type Placement, planar, rotation, shift } from '../placement.js';
import { invalidFile } from '../text.js';

/** The width and height that percentages refer to. */
export type Viewport = readonly [number, number];

/** In 914,400ths of an inch, of which every unit is a whole number. Font sizes are the usual default. */
const SIZES = new Map(
  Object.entries({
    px: 9525,
    in: 914400,
    cm: 360000,
    mm: 36000,
    q: 9000,
    pt: 12700,
    pc: 152400,
    em: 152400,
    rem: 152400,
    ex: 76200,
  }),
);
const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;
const LENGTH = /* @__PURE__ */ new RegExp(`^\\s*(${NUMBER.source})([a-z]*|%)\\s*$`, 'i');

export function numbersIn(text: string, name: string): number[] {
  if (/[^\s,]/.test(text.replace(NUMBER, '')))
    throw invalidFile(`${name} is ${show(text)}, which is no list of numbers.`);
  return (text.match(NUMBER) ?? []).map(Number);
}

/** A property from the element's own `style`, or else its attribute. Style sheets are not applied. */
export function property({ attributes }: XmlElement, name: string): string | undefined {
  const declarations = attributes.style?.split(';').map((declaration) => declaration.split(':')) ?? [];
  return (declarations.findLast(([key]) => key.trim() === name)?.[1] ?? attributes[name])?.trim();
}

export function splitLength(text: string | undefined): [value: number, unit: string] | undefined {
  const match = LENGTH.exec(text ?? '');
  return match ? [Number(match[1]), match[2].toLowerCase() || 'px'] : undefined;
}

/** NaN if a unit is unknown. */
export function convertLength(value: number, from: string, to: string): number {
  return from === to ? value : (value * (SIZES.get(from) ?? Number.NaN)) / (SIZES.get(to) ?? Number.NaN);
}

/** In user units. Undefined if the attribute is absent or 'auto'. */
export function lengthOf({ attributes }: XmlElement, name: string, [width, height]: Viewport): number | undefined {
  const text = attributes[name];
  if (text === undefined || text.trim() === 'auto') return undefined;
  const [value, unit] = splitLength(text) ?? [Number.NaN, ''];
  const whole = name === 'r' ? Math.hypot(width, height) / Math.SQRT2 : /x|width/.test(name) ? width : height;
  const length = unit === '%' ? (value * whole) / 100 : convertLength(value, unit, 'px');
  if (!Number.isFinite(length)) throw invalidFile(`${name} is ${show(text)}, which is no length.`);
  return length;
}

export function transformOf(element: XmlElement): Placement {
  const text = property(element, 'transform') ?? 'none';
  if (text === 'none') return IN_PLACE;
  const calls = text.split(')');
  if (/[^\s,]/.test(calls.pop() as string)) throw invalidFile(`transform is ${show(text)}, which can't be read.`);
  return calls.reduce((placement, call) => {
    const [name, list = '?'] = call.split('(');
    const step = transformStep(name.replace(/[\s,]/g, ''), numbersIn(list.replace(/px|deg/g, ''), 'transform'));
    if (!step) throw invalidFile(`transform has ${show(`${call.trim()})`)}, which can't be read.`);
    return compose(placement, step);
  }, IN_PLACE);
}

function transformStep(name: string, values: number[]): Placement | undefined {
  const [a, b, c, d, e, f] = values;
  const slope = Math.tan((a * Math.PI) / 180);
  const steps: Record<string, () => Placement> = {
    'matrix/6': () => planar(a, b, c, d, e, f),
    'translate/1': () => shift(a, 0),
    'translate/2': () => shift(a, b),
    'scale/1': () => planar(a, 0, 0, a),
    'scale/2': () => planar(a, 0, 0, b),
    'rotate/1': () => rotation(a),
    'rotate/3': () => compose(shift(b, c), rotation(a), shift(-b, -c)),
    'skewX/1': () => planar(1, 0, slope, 1),
    'skewY/1': () => planar(1, slope, 0, 1),
  };
  return steps[`${name}/${values.length}`]?.();
}

export function viewBoxOf({ attributes }: XmlElement): number[] | undefined {
  if (attributes.viewBox === undefined) return undefined;
  const box = numbersIn(attributes.viewBox, 'viewBox');
  if (box.length !== 4 || box[2] <= 0 || box[3] <= 0)
    throw invalidFile(`viewBox is ${show(attributes.viewBox)}; it needs a corner and a positive size.`);
  return box;
}

/** How an element's viewBox fits into a viewport, and the viewport that its children then see. */
export function fitViewBox(element: XmlElement, [width, height]: Viewport): [Placement, Viewport] {
  const box = viewBoxOf(element);
  if (!box) return [IN_PLACE, [width, height]];
  const rule = element.attributes.preserveAspectRatio ?? '';
  const stretch = [width / box[2], height / box[3]];
  const uniform = rule.includes('slice') ? Math.max(...stretch) : Math.min(...stretch);
  const [sx, sy] = rule.includes('none') ? stretch : [uniform, uniform];
  const align = (axis: string): number => (rule.includes(`${axis}Min`) ? 0 : rule.includes(`${axis}Max`) ? 1 : 0.5);
  const [x, y] = [align('x') * (width - sx * box[2]) - sx * box[0], align('Y') * (height - sy * box[3]) - sy * box[1]];
  return [planar(sx, 0, 0, sy, x, y), [box[2], box[3]]];
}

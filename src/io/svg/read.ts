import type { XmlElement } from '@rgrove/parse-xml';
import { show } from '../../core/errors.js';
import { type Drawing, type DrawingCurve, labelsOf } from '../drawing.js';
import { checkExpansion } from '../limits.js';
import { compose, type Placement, place, planar, shift } from '../placement.js';
import { invalidFile } from '../text.js';
import { Warnings } from '../warnings.js';
import {
  convertLength,
  fitViewBox,
  lengthOf,
  numbersIn,
  property,
  splitLength,
  transformOf,
  type Viewport,
  viewBoxOf,
} from './attributes.js';
import { readShape } from './shapes.js';
import { childElements, lineFinder, readXml } from './xml.js';

/** What an element inherits. */
interface Scope {
  readonly placement: Placement;
  readonly viewport: Viewport;
  readonly layer: string | undefined;
  readonly isVisible: boolean;
}

const GROUPS = ['svg', 'g', 'a', 'switch', 'symbol'];
const LEFT_OUT = ['text', 'image', 'foreignObject', 'flowRoot'];
const PAGE_UNITS: Readonly<Record<string, string>> = { mm: 'mm', cm: 'cm', in: 'in', q: 'mm', pt: 'mm', pc: 'mm' };

export function readSvg(text: string): Drawing {
  const root = readXml(text);
  const prefix = root.name.slice(0, root.name.indexOf(':') + 1);
  if (root.name !== `${prefix}svg`)
    throw invalidFile(`The content is XML, but its root is ${show(root.name)} rather than svg.`);
  return new SvgReader(root, prefix, lineFinder(text)).read();
}

class SvgReader {
  private readonly curves: DrawingCurve[] = [];
  private readonly warnings = new Warnings();
  private readonly byId = new Map<string, XmlElement>();

  constructor(
    private readonly root: XmlElement,
    private readonly prefix: string,
    private readonly lineOf: (offset: number) => number,
  ) {
    for (const pending = [root]; pending.length > 0; ) {
      const element = pending.pop() as XmlElement;
      const { id } = element.attributes;
      if (id !== undefined && !this.byId.has(id)) this.byId.set(id, element);
      for (const child of childElements(element).reverse()) pending.push(child);
    }
  }

  read(): Drawing {
    const { root, curves } = this;
    checkExpansion(root, {
      contents: (element) => this.contents(element).map((child) => [child, 1] as const),
      points: ({ attributes }) => (attributes.d ?? attributes.points ?? '').length / 2,
      describe: (element) => this.describe(element),
    });
    const { unit, placement, viewport } = this.page();
    for (const child of this.contents(root))
      this.visit(child, { placement, viewport, layer: undefined, isVisible: true });
    return { curves, surfaces: [], ...(unit && { unit }), warnings: this.warnings.finish(curves.length) };
  }

  /** From user units to the page's unit, with y upwards from its bottom left corner. */
  private page(): { unit: string | undefined; placement: Placement; viewport: Viewport } {
    const { root } = this;
    const sides = ['width', 'height']
      .map((name) => splitLength(root.attributes[name]))
      .map((side) => (side && convertLength(...side, 'px') > 0 ? side : undefined));
    const stated = (sides[0] ?? sides[1])?.[1] ?? 'px';
    const unit = Object.hasOwn(PAGE_UNITS, stated) ? PAGE_UNITS[stated] : undefined;
    const perPixel = convertLength(1, 'px', unit ?? 'px');
    const [width, height] = sides.map((side) => side && convertLength(...side, unit ?? 'px'));
    const box = viewBoxOf(root);
    const zoom = box ? (width ? width / box[2] : height ? height / box[3] : 1) : 0;
    const size: Viewport = [width ?? zoom * (box?.[2] ?? 0), height ?? zoom * (box?.[3] ?? 0)];
    const [fit, viewport]: [Placement, Viewport] = box
      ? fitViewBox(root, size)
      : [planar(perPixel, 0, 0, perPixel), [size[0] / perPixel, size[1] / perPixel]];
    const [x = 0, y = 0] = numbersIn(root.attributes['data-deboor-origin'] ?? '', 'data-deboor-origin');
    const placement = compose(planar(1, 0, 0, -1, x, y + size[1]), transformOf(root), fit);
    return { unit: root.attributes['data-deboor-unit'] ?? unit, placement, viewport };
  }

  private tagOf({ name }: XmlElement): string {
    return name.startsWith(this.prefix) ? name.slice(this.prefix.length) : '';
  }

  private describe(element: XmlElement): string {
    return `The <${element.name}> at line ${this.lineOf(element.start)}`;
  }

  /** What an element shows. A `use` is followed only within this document. */
  private contents(element: XmlElement): XmlElement[] {
    const tag = this.tagOf(element);
    if (tag === 'use') {
      const target = this.byId.get(/^#(.*)/.exec(referenceOf(element))?.[1] as string);
      return target ? [target] : [];
    }
    const children = GROUPS.includes(tag)
      ? childElements(element).filter((child) => this.tagOf(child) !== 'symbol')
      : [];
    return tag === 'switch'
      ? children.filter(({ attributes }) => attributes.requiredExtensions === undefined).slice(0, 1)
      : children;
  }

  private visit(element: XmlElement, outer: Scope, use?: XmlElement): void {
    const tag = this.tagOf(element);
    if (LEFT_OUT.includes(tag)) this.warnings.leaveOut(`<${tag}>`);
    else if (property(element, 'display') === 'none') this.warnings.leaveOut('hidden');
    else
      this.warnings.attempt(
        () => this.describe(element),
        () => this.draw(tag, element, this.enter(tag, element, outer, use), use),
      );
  }

  private enter(tag: string, element: XmlElement, outer: Scope, use: XmlElement | undefined): Scope {
    const { attributes } = element;
    const length = (name: string, from = element): number | undefined => lengthOf(from, name, outer.viewport);
    let { viewport } = outer;
    let placement = compose(outer.placement, transformOf(element));
    if (property(element, 'transform-origin'))
      this.warnings.add(`${this.describe(element)} has a transform-origin, which is ignored.`);
    if (tag === 'use' || tag === 'svg' || tag === 'symbol')
      placement = compose(placement, shift(length('x') ?? 0, length('y') ?? 0));
    if (tag === 'svg' || tag === 'symbol') {
      const [width, height] = ['width', 'height'].map(
        (name, axis) => (use && length(name, use)) ?? length(name) ?? viewport[axis],
      );
      const [fit, inner] = fitViewBox(element, [width, height]);
      [placement, viewport] = [compose(placement, fit), inner];
    }
    const isLayer =
      tag === 'g' && !use && (attributes['inkscape:groupmode'] === 'layer' || element.parent === this.root);
    const visibility = property(element, 'visibility') ?? 'inherit';
    const isVisible = visibility === 'inherit' ? outer.isVisible : visibility === 'visible';
    return { placement, viewport, isVisible, layer: (isLayer ? labelOf(element) : undefined) ?? outer.layer };
  }

  private draw(tag: string, element: XmlElement, scope: Scope, use: XmlElement | undefined): void {
    const contents = this.contents(element);
    if (tag === 'use' && contents.length === 0) {
      throw invalidFile(
        `It refers to ${show(referenceOf(element))}, which is not in this file, and no other is opened.`,
      );
    }
    for (const child of contents) this.visit(child, scope, tag === 'use' ? element : undefined);
    const splines = readShape(tag, element, scope.viewport);
    if (!splines) return;
    if (!scope.isVisible || splines.length === 0) this.warnings.leaveOut(scope.isVisible ? 'of no size' : 'hidden');
    const labels = labelsOf({ name: (use && labelOf(use)) ?? labelOf(element), layer: scope.layer });
    for (const spline of scope.isVisible ? splines : [])
      this.curves.push({ spline: place(spline, scope.placement), ...labels });
  }
}

function referenceOf({ attributes }: XmlElement): string {
  return (attributes.href ?? Object.entries(attributes).find(([name]) => name.endsWith(':href'))?.[1] ?? '').trim();
}

function labelOf({ attributes }: XmlElement): string | undefined {
  return attributes['inkscape:label'] ?? attributes['data-name'] ?? attributes.id;
}

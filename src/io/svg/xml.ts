import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { lastAtOrBelow } from '../../core/knots.js';
import { MAX_NESTING, tooLarge } from '../limits.js';
import { invalidFile } from '../text.js';

/** Characters that entities may add to a document. */
const MAX_EXPANSION = 1e7;
const PREDEFINED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export function declaredXmlEncoding(head: string): string | undefined {
  return /^\s*<\?xml[^>]{0,100}encoding=["']([\w-]+)/.exec(head)?.[1];
}

/** The root element, with the offset of each element in `start`. */
export function readXml(text: string): XmlElement {
  try {
    const padding = text.length - text.trimStart().length;
    // A declaration must come first, but editors put blank lines before it. Moving it keeps the offsets and lines.
    const source = padding > 0 ? text.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1') : text;
    return parseXml(source, { includeOffsets: true, resolveUndefinedEntity: entityResolver(text) }).root as XmlElement;
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(`The XML is nested more than ${MAX_NESTING} deep.`);
    if (error instanceof XmlError) throw invalidFile(`The XML is damaged: ${error.message.split('\n')[0]}.`);
    throw error;
  }
}

/** Illustrator declares entities for namespaces and styles, so those in the document itself are expanded, as text. */
function entityResolver(text: string): (reference: string) => string | undefined {
  const declared = new Map<string, string>();
  for (const [, name, double, single] of text.matchAll(
    /<!ENTITY\s{1,99}([\w.:-]{1,99})\s{1,99}(?:"([^"<]*)"|'([^'<]*)')/g,
  )) {
    declared.set(name, double ?? single);
  }
  let budget = MAX_EXPANSION;
  const expand = (name: string, depth: number): string | undefined => {
    const value = declared.get(name);
    budget -= 20 + (value?.length ?? 0);
    if (budget < 0 || depth > MAX_NESTING)
      throw tooLarge(`The XML's entities expand past ${MAX_EXPANSION} characters.`);
    return value?.replace(/&([\w.:-]+);/g, (whole, inner: string) =>
      Object.hasOwn(PREDEFINED, inner) ? PREDEFINED[inner] : (expand(inner, depth + 1) ?? whole),
    );
  };
  return (reference) => expand(reference.slice(1, -1), 0);
}

export function childElements(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => child instanceof XmlElement);
}

/** Finds the line of an offset, in logarithmic time after one pass. */
export function lineFinder(text: string): (offset: number) => number {
  let starts: Float64Array | undefined;
  return (offset) => {
    starts ??= Float64Array.from([0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]);
    return lastAtOrBelow(starts, offset, 0, starts.length - 1) + 1;
  };
}

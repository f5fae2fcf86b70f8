import { warnOfMisspeltKeys } from '../core/fields.js';
import type { Drawing } from './drawing.js';
import { binaryRecords, isBinaryDxf } from './dxf/binary-records.js';
import { readDxf } from './dxf/read.js';
import { declaredCodePage, looksLikeDxf, textRecords } from './dxf/text-records.js';
import { readJson } from './json/read.js';
import { readSvg } from './svg/read.js';
import { declaredXmlEncoding } from './svg/xml.js';
import { decodeText, type FileContent, invalidFile, type ReadOptions, toBytes, withFileName } from './text.js';

/** The curves and surfaces of a DXF, SVG or JSON file. The content tells the format, not the name. */
export function readDrawing(content: FileContent, options: ReadOptions = {}): Drawing {
  warnOfMisspeltKeys(options, ['name']);
  return withFileName(options, () => {
    if (typeof content !== 'string' && isBinaryDxf(toBytes(content))) return readDxf(binaryRecords(toBytes(content)));
    const text = decodeText(content, (head) => declaredXmlEncoding(head) ?? declaredCodePage(head));
    const first = /\S/.exec(text)?.[0];
    if (first === '<') return readSvg(text);
    if (first === '{' || first === '[') return readJson(text);
    if (looksLikeDxf(text)) return readDxf(textRecords(text));
    throw invalidFile(whyUnknown(text));
  });
}

function whyUnknown(text: string): string {
  if (text.trim() === '') return 'The file is empty.';
  if (text.startsWith('AutoCAD Binary DXF')) return 'The content is binary DXF; pass its bytes, not text.';
  if (/^AC10\d\d/.test(text)) return 'The content is DWG; save it as DXF.';
  if (text.startsWith('\x1f')) return 'The content is compressed; unpack it first.';
  return 'The content is not DXF, SVG or JSON. A table of points is read by readPoints, or by deboor fit.';
}

import { DeboorError } from '../core/errors.js';
import type { Drawing } from './drawing.js';
import { readDxf } from './dxf/read.js';
import { declaredCodePage, looksLikeDxf, textRecords } from './dxf/text-records.js';
import { decodeText, type FileContent, invalidFile } from './text.js';

export interface ReadOptions {
  /** The file's name, for messages. */
  name?: string;
}

/** The curves of a text DXF file. */
export function readDrawing(content: FileContent, options: ReadOptions = {}): Drawing {
  try {
    const text = decodeText(content, declaredCodePage);
    if (!looksLikeDxf(text)) throw invalidFile('The content is not text DXF.');
    return readDxf(textRecords(text));
  } catch (error) {
    if (!(error instanceof DeboorError) || !options.name) throw error;
    throw new DeboorError(error.code, `${options.name}: ${error.message}`, { cause: error });
  }
}

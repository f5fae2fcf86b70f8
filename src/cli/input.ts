import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { Drawing } from '../io/drawing.js';
import { readDrawing } from '../io/read-drawing.js';
import { UsageError } from './command.js';
import { warn } from './terminal.js';

/** No path, or '-', means standard input. */
export async function readInput(path = '-'): Promise<{ bytes: Uint8Array; name: string }> {
  if (path !== '-')
    return {
      bytes: await readFile(path).catch((error: Error) => Promise.reject(Object.assign(error, { path }))),
      name: path,
    };
  if (process.stdin.isTTY) throw new UsageError('No input: name a file, or pipe one in');
  return { bytes: await buffer(process.stdin), name: 'standard input' };
}

export async function loadDrawing(path: string | undefined, showsWarnings = true): Promise<Drawing> {
  const { bytes, name } = await readInput(path);
  const drawing = readDrawing(bytes, { name });
  if (showsWarnings) drawing.warnings.forEach(warn);
  return drawing;
}

import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { open, realpath, rename, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { FORMATS, type Format } from '../io/write-drawing.js';
import { type Call, UsageError } from './command.js';

export type Content = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** No path, or '-', means standard output. A file takes the place of the old one only once it is whole. */
export async function writeOutput(path: string | undefined, content: Content): Promise<void> {
  if (path === undefined || path === '-') return pipeline(content, process.stdout, { end: false });
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device can't be replaced.
    if (existing && !existing.isFile()) await pipeline(content, (await open(path, 'w')).createWriteStream());
    else await replaceFile(existing ? await realpath(path) : path, existing?.mode, content);
  } catch (error) {
    throw 'syscall' in (error as object) ? Object.assign(error as Error, { path }) : error;
  }
}

async function replaceFile(path: string, mode: number | undefined, content: Content): Promise<void> {
  const partial = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomBytes(4).toString('hex')}.part`);
  const abandon = (signal: NodeJS.Signals): void => {
    rmSync(partial, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, abandon);
  try {
    const file = await open(partial, 'wx');
    if (mode !== undefined) await file.chmod(mode);
    await pipeline(content, file.createWriteStream({ flush: true }));
    await rename(partial, path);
  } finally {
    rmSync(partial, { force: true });
    for (const signal of SIGNALS) process.off(signal, abandon);
  }
}

/** From --to, or --json, or the output's extension. Standard output gets JSON. */
export function drawingFormat(call: Call, path: string | undefined): Format {
  const stated = call.choice('to', FORMATS);
  if (stated || path === undefined || path === '-') return stated ?? 'json';
  const format =
    FORMATS.find((name) => `.${name}` === extname(path).toLowerCase()) ?? (call.has('json') ? 'json' : undefined);
  if (!format) throw new UsageError(`The name '${path}' tells no format; pass --to with one of ${FORMATS.join(', ')}`);
  return format;
}

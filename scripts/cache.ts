import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CACHE = fileURLToPath(new URL('../node_modules/.cache/deboor', import.meta.url));

function filesOf(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesOf(join(path, name)));
}

/**
 * A folder that `fill` has filled from `inputs`, which are files and folders. It runs again only when their contents
 * have changed. Processes may ask at the same time: none sees a folder half filled.
 */
export async function cachedFolder(
  name: string,
  inputs: readonly string[],
  fill: (folder: string) => Promise<unknown>,
): Promise<string> {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesOf)) hash.update(`${file}\0`).update(readFileSync(file));
  const [parent, key] = [join(CACHE, name), hash.digest('hex').slice(0, 16)];
  const folder = join(parent, key);
  if (existsSync(folder)) return folder;

  mkdirSync(parent, { recursive: true });
  for (const stale of readdirSync(parent).filter((entry) => !entry.startsWith(key))) {
    rmSync(join(parent, stale), { recursive: true, force: true });
  }
  const partial = mkdtempSync(`${folder}-`);
  try {
    await fill(partial);
    renameSync(partial, folder);
  } catch (error) {
    rmSync(partial, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

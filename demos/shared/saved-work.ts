import { type Drawing, readDrawing, writeDrawing } from 'deboor/io';
import { createStore, get, set, type UseStore } from 'idb-keyval';
import { notify } from './page.js';

/** A drawing, the name of its file, and the curves that are selected. */
export interface Work extends Omit<Drawing, 'warnings'> {
  readonly name: string;
  readonly selected: readonly number[];
}

/** What IndexedDB holds for a page. `drawing` is the text of a JSON file, which has a version of its own. */
interface Stored {
  version: number;
  name: string;
  selected: readonly number[];
  drawing: string;
}

const VERSION = 1;
let store: UseStore | undefined;

function database(): UseStore {
  store ??= createStore('deboor', 'work');
  return store;
}

/** Work that can't be read is set aside under another key, so that the next save doesn't destroy it. */
export async function loadWork(page: string): Promise<Work | undefined> {
  const stored = await (async () => get<Stored>(page, database()))().catch(() => undefined);
  if (stored === undefined) return undefined;
  try {
    if (stored.version !== VERSION) throw new Error('It was saved by a newer version.');
    const { warnings, ...drawing } = readDrawing(stored.drawing);
    if (warnings.length > 0) throw new Error(warnings[0]);
    return { ...drawing, name: stored.name, selected: stored.selected.filter((index) => drawing.curves[index]) };
  } catch (error) {
    await set(`${page}, unreadable`, stored, database());
    notify(`Your saved work could not be opened, and has been set aside. ${(error as Error).message}`, 'bad');
    return undefined;
  }
}

export async function saveWork(page: string, work: Work): Promise<void> {
  try {
    const stored: Stored = {
      version: VERSION,
      name: work.name,
      selected: work.selected,
      drawing: writeDrawing(work, 'json'),
    };
    await set(page, stored, database());
  } catch {
    notify("This browser won't keep your work across a reload. Save it to a file.", 'bad');
  }
}

export function withoutExtension(name: string): string {
  return name.replace(/\.\w+$/, '');
}

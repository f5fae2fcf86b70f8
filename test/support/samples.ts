import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';

const folder = process.env.DEBOOR_SAMPLES;

/** Tests over files by other programs, which run when DEBOOR_SAMPLES names their folder. */
export const describeSamples = describe.runIf(folder);
export const samplePath = (name) => join(folder, name);
export const sample = (name) => readFileSync(samplePath(name));

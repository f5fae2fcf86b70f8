import { resolve } from 'node:path';
import { REVISION } from 'three';
import { demoSite } from './browser.js';

/** The release under test, which DEBOOR_THREE chooses. */
export const revision = Number.parseInt(REVISION, 10);

/** WebGPURenderer on WebGPU, WebGPURenderer on WebGL2, and WebGLRenderer. */
export const RENDERERS = ['webgpu', 'webgl', 'classic'];

/** The `backend` that docs/three.md promises on a kind of renderer. */
export const expectedBackend = (kind) => (kind === 'webgpu' && revision >= 183 ? 'gpu' : 'cpu');

/** Serves test/three/page for one test file. The result gives it with a new renderer of a kind, and a new scene. */
export async function scenePage() {
  const open = await demoSite({ root: resolve('test/three/page') });
  return async (kind, ...settings) => {
    const page = await open.reusing(kind, '', { viewport: { width: 400, height: 400 } });
    await page.evaluate((args) => setUp(...args), [kind, ...settings]);
    return page;
  };
}

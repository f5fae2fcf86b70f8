// DEBOOR_THREE=0.170 puts the dev dependency `three-0.170` in place of `three`, in the tests and the demos.
import type { Alias } from 'vite';

const version = process.env.DEBOOR_THREE;
const name = `three-${version}`;

/**
 * In r170 `three` and `three/webgpu` are two bundles with a copy of the core each, and a WebGPURenderer knows only its
 * own lights and materials. So an app that uses one has its bundler resolve `three` to `three/webgpu`.
 */
export const hasSeparateBundles: boolean = version === '0.170';
export const THREE_AS_WEBGPU: Alias = { find: /^three(\/tsl)?$/, replacement: `${name}/webgpu` };

export const threeAliases: Alias[] = version ? [{ find: /^three(?=$|\/)/, replacement: name }] : [];

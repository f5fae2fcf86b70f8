import { withNodeLines } from './lines/node-lines.js';
import { SplineLines as Lines } from './lines/spline-lines.js';
import { SurfaceControls as NetControls } from './surface-controls.js';

export { SplineNode } from './node/spline-node.js';
export * from './webgl/index.js';

/** Any number of planar or 3D splines as wide, antialiased lines, on any renderer. */
export const SplineLines: typeof Lines = /* @__PURE__ */ withNodeLines(Lines);
export type SplineLines = Lines;

/** Shows a SurfaceMesh's control net, and drags its points, on any renderer. */
export const SurfaceControls: typeof NetControls = /* @__PURE__ */ withNodeLines(NetControls);
export type SurfaceControls = NetControls;

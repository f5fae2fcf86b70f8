// `deboor/three` for an app on WebGLRenderer. Nothing here loads `three/webgpu`.
export { RegionMesh } from '../fills/region-mesh.js';
export type { RegionStyle } from '../fills/style.js';
export { splineFromCurve } from '../from-curve.js';
export { type SplineHit, SplineLines, type SplineLinesEvents } from '../lines/spline-lines.js';
export type { LineStyle } from '../lines/style.js';
export { SplineControls, type SplineControlsEvents } from '../spline-controls.js';
export { SplinePath } from '../spline-path.js';
export { SplineTube, type SplineTubeOptions } from '../spline-tube.js';
export { SurfaceControls, type SurfaceControlsEvents } from '../surface-controls.js';
export { SurfaceMesh, type SurfaceMeshOptions } from '../surface-mesh.js';

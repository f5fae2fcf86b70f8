export { splineFromCurve } from './from-curve.js';
export { SplineControls, type SplineControlsEvents } from './spline-controls.js';
export { type LineStyle, type SplineHit, SplineLines } from './spline-lines.js';
export { SplinePath } from './spline-path.js';
export { SurfaceControls, type SurfaceControlsEvents } from './surface-controls.js';
export { SurfaceMesh } from './surface-mesh.js';

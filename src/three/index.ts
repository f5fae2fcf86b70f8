export { SplineControls, type SplineControlsEvents } from './spline-controls.js';
export { type LineStyle, type SplineHit, SplineLines } from './spline-lines.js';

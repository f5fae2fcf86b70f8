export type { Drawing, DrawingCurve } from './drawing.js';
export { type ReadOptions, readDrawing } from './read-drawing.js';

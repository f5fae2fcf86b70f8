export { Basis, type BasisInit } from './core/basis.js';
export type { Outside, Side } from './core/domain.js';
export { DeboorError, type ErrorCode } from './core/errors.js';
export type { Samples } from './core/samples.js';
export type { EvaluateOptions, TabulateOptions } from './core/settings.js';
export { type AtOptions, Spline, type SplineInit } from './core/spline.js';
export { evaluate } from './cpu/evaluate.js';
export { type Tabulation, tabulate } from './cpu/tabulate.js';

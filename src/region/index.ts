export { type BooleanOperation, combine } from './combine.js';
export { contains } from './contains.js';
export { area, centroid } from './measures.js';
export { type OffsetOptions, offsetRegion, type StrokeOptions, strokeRegion, trimmedOffset } from './offset/offsets.js';
export { Region, type RegionOptions } from './region.js';

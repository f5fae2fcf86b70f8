export { type BlendOptions, blend } from './blend.js';
export { type Continuity, type ContinuityOptions, continuity } from './continuity.js';
export { type CornerOptions, chamferCorners, filletCorners } from './corners.js';
export { type ExtendOptions, extend } from './extend.js';
export { type Chamfer, chamfer, type Fillet, type FilletOptions, fillet } from './fillet.js';

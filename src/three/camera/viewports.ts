import { type ArrayCamera, type Camera, Vector2, Vector4 } from 'three';
import { isClassic, type Renderer } from '../backend.js';
import type { Viewport } from './camera-view.js';

const rectangle = /* @__PURE__ */ new Vector4();
const canvas = /* @__PURE__ */ new Vector2();

/** The cameras that a render draws with, each with its viewport. On a render target, widths scale with its height. */
export function viewportsOf(renderer: Renderer, camera: Camera): [Camera, Viewport][] {
  const target = renderer.getRenderTarget();
  const ratio = renderer.getPixelRatio();
  const scale = target && !renderer.xr.isPresenting ? target.height / renderer.getDrawingBufferSize(canvas).y : 1;
  const pixelRatio = Number.isFinite(scale) ? ratio * scale : ratio;
  const isMultisampled = target ? target.samples > 0 : hasMultisampledCanvas(renderer);
  const { cameras = [] } = camera as Partial<ArrayCamera>;
  if (cameras.length === 0) {
    const { z: width, w: height } = target?.viewport ?? renderer.getViewport(rectangle).multiplyScalar(ratio);
    return [[camera, { width: Math.floor(width), height: Math.floor(height), pixelRatio, isMultisampled }]];
  }
  // A WebGPURenderer takes these viewports in CSS pixels, except on the caller's own target.
  const unit = !isClassic(renderer) && (!target || 'isPostProcessingRenderTarget' in target) ? ratio : 1;
  return cameras.map((eye) => {
    const { z: width, w: height } = eye.viewport ?? renderer.getViewport(rectangle);
    return [eye, { width: Math.floor(width * unit), height: Math.floor(height * unit), pixelRatio, isMultisampled }];
  });
}

function hasMultisampledCanvas(renderer: Renderer): boolean {
  return isClassic(renderer) ? renderer.getContextAttributes()?.antialias === true : renderer.samples > 0;
}

import { DoubleSide, Matrix4, Vector4 } from 'three';

/** Values that a material of lines or fills reads at each draw. */
export class ViewUniforms {
  /** To clip space, with x and y scaled to pixels. */
  readonly pixelsFromVertex = new Matrix4();
  /** The dot product with a vertex is its depth past the near plane. */
  readonly nearPlane = new Vector4();
  /** From those x and y and that depth to the camera's space and the object's, for fog and clipping. */
  readonly eyeFromPixels = new Matrix4();
  readonly localFromPixels = new Matrix4();
  /**
   * x, y: half the viewport in device pixels; z: which camera of an ArrayCamera draws this geometry; w: how far a
   * pixel's samples lie from its centre.
   */
  readonly screen = new Vector4(1, 1, 0, 0);
  /** x: device pixels a CSS pixel; y: those a world unit, times clip w; z: opacity. */
  readonly look = new Vector4(1, 1, 1, 0);
  /**
   * What brings lines forward, so that they don't fight a surface that they lie on. Depth gains x / w + y, but doesn't
   * pass z. With a logarithmic buffer the distance loses the fraction w.
   */
  readonly bias = new Vector4();

  copy(source: ViewUniforms): void {
    for (const name of ['pixelsFromVertex', 'eyeFromPixels', 'localFromPixels'] as const) this[name].copy(source[name]);
    for (const name of ['nearPlane', 'screen', 'look', 'bias'] as const) this[name].copy(source[name]);
  }
}

/**
 * Opaque lines that differ in depth are drawn twice. The first pass writes only the depth of their solid middles, so
 * that in the second they hide each other while their soft edges hide nothing.
 */
export type Pass = 'depth' | 'color';

/** Of the bias. The depth pass has less, so that lines in one plane still cover each other in their order. */
export const BIAS_OF: Record<Pass, number> = { depth: 0.6, color: 1 };
/** Fills write their true depth, and their colours go between that and any lines in their plane. */
export const FILL_BIAS_OF: Record<Pass, number> = { depth: 0, color: 0.5 };
/** A fill that is fainter than this sits the pass out. */
export const LEAST_OPACITY_OF: Record<Pass, number> = { depth: 1, color: 1e-6 };

export function passSettings(pass: Pass): Record<string, boolean | number> {
  return {
    transparent: true,
    depthWrite: pass === 'depth',
    colorWrite: pass === 'color',
    side: DoubleSide,
    forceSinglePass: true,
    toneMapped: false,
    allowOverride: false,
    fog: pass === 'color',
  };
}

/** In pixels. Of two chords that are this nearly as far from a pixel, the earlier draws it, however each rounds. */
export const TIE = 1 / 256;
/** In pixels. A rasteriser may move a triangle's edge by less than this. */
export const SNAP = 0.125;
/** Curves or regions in a row of a style texture. */
export const STYLE_ROW = 1024;

import { DoubleSide, Matrix4, Vector2, Vector4 } from 'three';

/** Values that a line material reads at each draw. */
export class LineUniforms {
  /** To clip space, with x and y scaled to pixels. */
  readonly pixelsFromVertex = new Matrix4();
  /** Vertices in front of the near plane give a positive dot product. */
  readonly nearPlane = new Vector4();
  /** Half the viewport, in device pixels. */
  readonly halfViewport = new Vector2(1, 1);
  /** x: device pixels a CSS pixel; y: opacity. */
  readonly look = new Vector2(1, 1);
  /** x: which camera of an ArrayCamera draws these chords. */
  readonly eye = new Vector2();
}

export const LINE_SETTINGS = {
  transparent: true,
  depthWrite: false,
  side: DoubleSide,
  forceSinglePass: true,
  toneMapped: false,
};

/** In pixels. Of two chords that are this nearly as far from a pixel, the earlier draws it, however each rounds. */
export const TIE = 1 / 256;
/** In pixels. A rasteriser may move a triangle's edge by less than this. */
export const SNAP = 0.125;
/** Stands in for the place of a neighbour that there isn't. */
export const NOWHERE = 1e9;

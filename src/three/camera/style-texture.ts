import { DataTexture, FloatType, RGBAFormat } from 'three';
import { rangesOf } from '../../draw/changes.js';
import { STYLE_ROW } from './uniforms.js';

/** Four floats for each curve or region, where a vertex shader has no storage buffers. */
export class StyleTexture extends DataTexture {
  /** The most curves that it holds. */
  readonly capacity: number;

  constructor(curves: number) {
    const rows = 2 ** Math.ceil(Math.log2(Math.max(curves / STYLE_ROW, 1)));
    super(new Float32Array(4 * STYLE_ROW * rows), STYLE_ROW, rows, RGBAFormat, FloatType);
    this.capacity = STYLE_ROW * rows;
  }

  /** Copies the values of some curves, or of all. A renderer that can upload part of a row does so for a few. */
  write(values: Float32Array, curves?: ReadonlySet<number>): void {
    const ranges = curves ? rangesOf(curves) : [[0, values.length / 4]];
    for (const [begin, end] of ranges)
      (this.image.data as Float32Array).set(values.subarray(4 * begin, 4 * end), 4 * begin);
    if (ranges.length === 0) return;
    const isWholeDue = this.version === 0 || (this.version > this.uploaded && !this.updateRanges?.length);
    if (isWholeDue || ranges.some(([begin, end]) => end > begin + 1)) this.clearUpdateRanges?.();
    else for (const [begin] of ranges) this.addUpdateRange?.(4 * begin, 4);
    this.needsUpdate = true;
  }

  private uploaded = 0;

  override onUpdate = (): void => {
    this.uploaded = this.version;
    this.clearUpdateRanges?.();
  };
}

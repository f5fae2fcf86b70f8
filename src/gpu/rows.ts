export const ROW_BYTES = 16;

/** A growing list of 16-byte rows, seen as integers and as floats. Read the views after `add`, which may replace them. */
export class Rows {
  length = 0;
  words: Uint32Array<ArrayBuffer>;
  floats: Float32Array<ArrayBuffer>;

  constructor(capacity = 64) {
    this.words = new Uint32Array(4 * capacity);
    this.floats = new Float32Array(this.words.buffer);
  }

  /** Appends zeroed rows, and returns the index of their first word. */
  add(count: number): number {
    const at = 4 * this.length;
    this.length += count;
    if (4 * this.length > this.words.length) {
      const grown = new Uint32Array(Math.max(4 * this.length, 2 * this.words.length));
      grown.set(this.words);
      this.words = grown;
      this.floats = new Float32Array(grown.buffer);
    }
    return at;
  }

  /** At least one row, since WebGPU binds no empty range. */
  finish(): Uint32Array<ArrayBuffer> {
    return this.words.subarray(0, 4 * Math.max(this.length, 1));
  }
}

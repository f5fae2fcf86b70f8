import { allocate } from '../../core/check.js';

/** A growing list of 4-byte words, seen as integers and as floats. `add` and `reserve` may replace the views. */
export class Words {
  length = 0;
  ints: Int32Array<ArrayBuffer>;
  floats: Float32Array<ArrayBuffer>;

  constructor(capacity = 16) {
    this.ints = allocate(Int32Array, 2 * Math.ceil(capacity / 2));
    this.floats = new Float32Array(this.ints.buffer);
  }

  /** Appends zeroed words, and returns the index of the first. */
  add(count: number): number {
    this.reserve(count);
    this.length += count;
    return this.length - count;
  }

  reserve(count: number): void {
    if (this.length + count <= this.ints.length) return;
    const grown = allocate(Int32Array, 2 * Math.max(Math.ceil((this.length + count) / 2), this.ints.length));
    grown.set(this.view());
    this.ints = grown;
    this.floats = new Float32Array(grown.buffer);
  }

  view(): Int32Array<ArrayBuffer> {
    return this.ints.subarray(0, this.length);
  }
}

const NOTHING = /* @__PURE__ */ new Float64Array();

/** A growing list of f64, made of ranges of other arrays. While they are one range of one array, nothing is copied. */
export class Doubles {
  private copied = NOTHING;
  private copiedLength = 0;
  private source: Float64Array = NOTHING;
  private begin = 0;
  private end = 0;

  get length(): number {
    return this.copiedLength + this.end - this.begin;
  }

  /** Returns where `source[begin]` is in the list. The range may overlap the one before, or start just after it. */
  add(source: Float64Array, begin: number, end: number): number {
    if (source !== this.source || begin < this.begin || begin > this.end + 64) {
      this.copyRange();
      this.source = source;
      this.begin = this.end = begin;
    }
    this.end = Math.max(this.end, end);
    return this.copiedLength + begin - this.begin;
  }

  view(): Float64Array {
    if (this.copiedLength === 0) return this.source.subarray(this.begin, this.end);
    this.copyRange();
    return this.copied.subarray(0, this.copiedLength);
  }

  private copyRange(): void {
    const { source, begin, end, length } = this;
    if (length > this.copied.length) {
      const grown = allocate(Float64Array, Math.max(length, 2 * this.copied.length));
      grown.set(this.copied);
      this.copied = grown;
    }
    const { copied, copiedLength } = this;
    for (let i = begin; i < end; i++) copied[copiedLength + i - begin] = source[i];
    this.copiedLength = length;
    this.begin = end;
  }
}

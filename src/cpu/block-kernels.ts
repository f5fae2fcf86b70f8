// Each kernel evaluates the first `count` samples of the block into `out`, from index `at` on.
// Σ cⱼ uʲ v^(degree − j) takes linear time, and inside a span it is as stable as de Boor's triangle at any degree.
import type { BernsteinTable } from './bernstein-table.js';
import { blockOffsets, blockU, blockV, type Floats } from './block.js';

export type BlockKernel = (table: BernsteinTable, count: number, out: Floats, at: number) => void;

export function blockKernel({ needsQuotientRule, width }: BernsteinTable): BlockKernel {
  if (needsQuotientRule) return rationalDerivatives;
  return width <= 4 ? narrowCurves : wideCurves;
}

/** Up to four numbers a coefficient, all held in registers. */
function narrowCurves({ data, degree, width, curve }: BernsteinTable, count: number, out: Floats, at: number): void {
  const { dimension } = curve;
  const rational = width > dimension;
  for (let i = 0; i < count; i++, at += dimension) {
    const u = blockU[i];
    const v = blockV[i];
    let x = 0;
    let y = 0;
    let z = 0;
    let last = 0;
    for (let j = 0, c = blockOffsets[i], power = 1; j <= degree; j++, c += width, power *= u) {
      x = x * v + power * data[c];
      if (width > 2) y = y * v + power * data[c + 1];
      if (width > 3) z = z * v + power * data[c + 2];
      last = last * v + power * data[c + width - 1];
    }
    if (rational) {
      x /= last;
      y /= last;
      z /= last;
    } else {
      out[at + width - 1] = last;
    }
    out[at] = x;
    if (width > 2) out[at + 1] = y;
    if (width > 3) out[at + 2] = z;
  }
}

function wideCurves({ data, degree, width, curve }: BernsteinTable, count: number, out: Floats, at: number): void {
  const { dimension } = curve;
  for (let i = 0; i < count; i++) {
    const c = blockOffsets[i];
    const weight = width > dimension ? bernsteinSum(data, c + dimension, width, degree, i) : 1;
    for (let axis = 0; axis < dimension; axis++) out[at++] = bernsteinSum(data, c + axis, width, degree, i) / weight;
  }
}

function rationalDerivatives(table: BernsteinTable, count: number, out: Floats, at: number): void {
  const { data, degree, width, derivative, polynomials } = table;
  const dimension = width - 1;
  const weight = new Float64Array(polynomials);
  const curve = new Float64Array(derivative + 1);
  const starts = new Int32Array(polynomials);
  for (let order = 1; order < polynomials; order++) starts[order] = starts[order - 1] + (degree - order + 2) * width;

  for (let i = 0; i < count; i++) {
    const c = blockOffsets[i];
    for (let order = 0; order < polynomials; order++) {
      weight[order] = bernsteinSum(data, c + starts[order] + dimension, width, degree - order, i);
    }
    for (let axis = 0; axis < dimension; axis++) {
      for (let order = 0; order <= derivative; order++) {
        let value = order < polynomials ? bernsteinSum(data, c + starts[order] + axis, width, degree - order, i) : 0;
        for (let j = 1, choose = order; j <= order && j < polynomials; choose = (choose * (order - j)) / (j + 1), j++) {
          value -= choose * weight[j] * curve[order - j];
        }
        curve[order] = value / weight[0];
      }
      out[at++] = curve[derivative];
    }
  }
}

function bernsteinSum(data: Float64Array, offset: number, stride: number, degree: number, sample: number): number {
  const u = blockU[sample];
  const v = blockV[sample];
  let sum = data[offset];
  for (let j = 1, power = u; j <= degree; j++, power *= u) sum = sum * v + power * data[offset + j * stride];
  return sum;
}

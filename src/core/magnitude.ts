import bytes from '../../assembly/exponents.ts?wasm';

interface Scanner {
  readonly block: Int32Array;
  hasCarry(bytes: number, evenMask: number, oddMask: number, room: number): number;
}

/** This many stay in the first-level cache between the copy and the scan. */
const BLOCK_WORDS = 4096;

let scanner: Scanner | null | undefined;

/**
 * Whether every value is finite and less than 2^power in size. It works on the bits, with no branch: only an exponent
 * that is too large carries into the sign. With WebAssembly that costs little more than a copy.
 */
export function isAllBelow(values: Float32Array | Float64Array, power: number): boolean {
  const isSingle = values instanceof Float32Array;
  const words = new Int32Array(values.buffer, values.byteOffset, values.byteLength / 4);
  const [mask, shift, bias] = isSingle ? [0x7f800000, 23, 127] : [0x7ff00000, 20, 1023];
  const biased = Math.min(power + bias, 2 * bias + 1);
  if (biased <= 0) return false;
  const room = (2 ** 31 - biased * 2 ** shift) | 0;

  let at = 0;
  if (scanner === undefined && words.length >= BLOCK_WORDS) scanner = loadScanner();
  for (; scanner && at + BLOCK_WORDS <= words.length; at += BLOCK_WORDS) {
    scanner.block.set(words.subarray(at, at + BLOCK_WORDS));
    if (scanner.hasCarry(4 * BLOCK_WORDS, isSingle ? mask : 0, mask, room)) return false;
  }
  const stride = isSingle ? 1 : 2;
  let carries = 0;
  for (at += stride - 1; at < words.length; at += stride) carries |= (words[at] & mask) + room;
  return carries >= 0;
}

/** Null where WebAssembly SIMD is missing, or a Content-Security-Policy forbids it. */
function loadScanner(): Scanner | null {
  try {
    const { memory, hasCarry } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes))).exports;
    return { block: new Int32Array((memory as WebAssembly.Memory).buffer), hasCarry: hasCarry as Scanner['hasCarry'] };
  } catch {
    return null;
  }
}

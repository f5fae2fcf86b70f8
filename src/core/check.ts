import { DeboorError, type ErrorCode, show } from './errors.js';

export const MAX_DEGREE = 31;
/** The most that one result may hold. Browsers and Node refuse typed arrays at or near this size. */
const MAX_RESULT_BYTES = 2 ** 32;

export function isList(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { length } = value as ArrayLike<unknown>;
  return Number.isInteger(length) && length >= 0;
}

export function checkObject(value: unknown, name: string, code: ErrorCode = 'INVALID_OPTION'): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new DeboorError(code, `${name} is ${show(value)}; pass an object with named fields.`);
  }
}

export function checkFinite(value: unknown, name: string, code: ErrorCode): number {
  if (!Number.isFinite(value)) throw new DeboorError(code, `${name} is ${show(value)}; pass a finite number.`);
  return value as number;
}

export function checkInteger(value: unknown, name: string, least: number, most: number, code: ErrorCode): number {
  if (!Number.isInteger(value) || (value as number) < least || (value as number) > most) {
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new DeboorError(code, `${name} is ${show(value)}; pass an integer ${range}.`);
  }
  return value as number;
}

export function checkDegree(degree: unknown): number {
  return checkInteger(degree, 'degree', 0, MAX_DEGREE, 'INVALID_DEGREE');
}

export function checkFlag(value: unknown, name: string): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw new DeboorError('INVALID_OPTION', `${name} is ${show(value)}; pass true or false.`);
}

export function checkChoice<Choice extends string>(value: unknown, name: string, choices: readonly Choice[]): Choice {
  if (!choices.includes(value as Choice)) {
    throw new DeboorError('INVALID_OPTION', `${name} is ${show(value)}; pass one of ${choices.map(show).join(', ')}.`);
  }
  return value as Choice;
}

/** A checked copy. Strings, holes and null are refused rather than converted. */
export function copyNumbers(values: unknown, name: string, code: ErrorCode): Float64Array<ArrayBuffer> {
  if (!isList(values)) throw new DeboorError(code, `${name} is ${show(values)}; pass an array of numbers.`);
  const copy = allocate(Float64Array, values.length);
  if (values instanceof Float64Array || values instanceof Float32Array) {
    copy.set(values);
    if (firstNonFinite(copy) < 0) return copy;
  }
  for (let i = 0; i < copy.length; i++) {
    const value = values[i];
    copy[i] = Number.isFinite(value) ? (value as number) : checkFinite(value, `${name}[${i}]`, code);
  }
  return copy;
}

export function firstNonFinite(values: Float64Array): number {
  const { length } = values;
  let i = 0;
  // Four at a time: a finite sum has finite terms.
  while (i < length - 3 && (values[i] + values[(i + 1) | 0] + (values[(i + 2) | 0] + values[(i + 3) | 0])) * 0 === 0)
    i += 4;
  for (; i < length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

interface ArrayType<Result> {
  new (length: number): Result;
  BYTES_PER_ELEMENT: number;
}

export function checkSize(type: ArrayType<unknown>, length: number): void {
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (bytes > MAX_RESULT_BYTES) throw tooLarge(bytes, 'more than the 4 GiB that one array may hold');
}

export function allocate<Result>(type: ArrayType<Result>, length: number): Result {
  checkSize(type, length);
  try {
    return new type(length);
  } catch (cause) {
    throw tooLarge(length * type.BYTES_PER_ELEMENT, 'and that much memory is not available', cause);
  }
}

function tooLarge(bytes: number, reason: string, cause?: unknown): DeboorError {
  const size = (bytes / 2 ** 30).toFixed(1);
  return new DeboorError('TOO_LARGE', `The request needs ${size} GiB, ${reason}; ask for fewer samples at a time.`, {
    cause,
  });
}

/** Throws if the arithmetic behind `values` overflowed. They belong to samples from `firstSample` on. */
export function checkResult(values: ArrayLike<number>, width: number, length = values.length, firstSample = 0): void {
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(values[i])) throw noFiniteValue(`Sample ${firstSample + Math.floor(i / width)}`);
  }
}

export function noFiniteValue(sample: string): DeboorError {
  return new DeboorError(
    'OVERFLOW',
    `${sample} has no finite value: it overflows, or lies on a pole of an ` +
      'extended rational curve. Rescale the curve, lower the derivative or stay nearer the domain.',
  );
}

import { show } from '../../core/errors.js';
import { invalidFile } from '../text.js';

export type Json = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function objectIn(value: unknown, name: string): Json {
  if (!isObject(value)) throw invalidFile(`${name} is ${show(value)}, where an object should be.`);
  return value;
}

export function listIn(value: unknown, name: string): unknown[] {
  if (!Array.isArray(value)) throw invalidFile(`${name} is ${show(value)}, where a list should be.`);
  return value;
}

export function unlessAllOnes(weights: unknown): unknown {
  return Array.isArray(weights) && weights.every((weight) => weight === 1) ? undefined : weights;
}

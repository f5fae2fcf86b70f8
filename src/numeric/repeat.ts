/** Fills an array with copies of its first `period` values, by doubling, so that no script runs for each. */
export function repeatStart(values: Uint32Array | Float32Array, period: number): void {
  for (let filled = period; filled > 0 && filled < values.length; filled *= 2) values.copyWithin(filled, 0, filled);
}

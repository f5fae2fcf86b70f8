// The loop of src/core/magnitude.ts, four words at a time.

/** Over the first `bytes` of memory, a multiple of 32. Even words take `evenMask` and odd ones `oddMask`. */
export function hasCarry(bytes: i32, evenMask: i32, oddMask: i32, room: i32): bool {
  const mask = i32x4(evenMask, oddMask, evenMask, oddMask);
  const add = i32x4.splat(room);
  let all = i32x4.splat(0);
  for (let at: usize = 0; at < <usize>bytes; at += 32) {
    const first = i32x4.add(v128.and(v128.load(at), mask), add);
    const second = i32x4.add(v128.and(v128.load(at, 16), mask), add);
    all = v128.or(all, v128.or(first, second));
  }
  return i32x4.bitmask(all) !== 0;
}

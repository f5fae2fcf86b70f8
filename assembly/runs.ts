// AssemblyScript: the run kernels with two samples to a vector. Each does the arithmetic of its JavaScript twin in
// the same order, so the results agree bit for bit. Memory holds the coefficients from 0, and the output from OUTPUT.

export const OUTPUT: usize = 1024;
/** Where the host keeps the numbers 0, 1, 2, … as f64. */
export const INDICES: usize = 40960;

function coefficient(index: i32): v128 {
  return v128.load64_splat(<usize>(index << 3));
}

/** It goes through memory because V8 would otherwise build the vector anew at each use. */
function coefficients(first: usize, second: usize): v128 {
  const scratch = 128 + (first << 4);
  store<f64>(scratch, load<f64>(first << 3));
  store<f64>(scratch, load<f64>(second << 3), 8);
  return v128.load(scratch);
}

function pair(first: f64): v128 {
  return f64x2(first, first + 1);
}

function cubic(u: v128, c0: v128, c1: v128, c2: v128, c3: v128): v128 {
  return f64x2.add(c0, f64x2.mul(u, f64x2.add(c1, f64x2.mul(u, f64x2.add(c2, f64x2.mul(u, c3))))));
}

/** Stores two samples of `width` coordinates, interleaved, and returns the address after them. */
function storePair(at: usize, width: i32, x: v128, y: v128, z: v128, w: v128): usize {
  if (width === 3) {
    v128.store(at, v128.shuffle<f64>(x, y, 0, 2));
    v128.store(at, v128.shuffle<f64>(z, x, 0, 3), 16);
    v128.store(at, v128.shuffle<f64>(y, z, 1, 3), 32);
  } else if (width === 2) {
    v128.store(at, v128.shuffle<f64>(x, y, 0, 2));
    v128.store(at, v128.shuffle<f64>(x, y, 1, 3), 16);
  } else if (width === 1) {
    v128.store(at, x);
  } else {
    v128.store(at, v128.shuffle<f64>(x, y, 0, 2));
    v128.store(at, v128.shuffle<f64>(z, w, 0, 2), 16);
    v128.store(at, v128.shuffle<f64>(x, y, 1, 3), 32);
    v128.store(at, v128.shuffle<f64>(z, w, 1, 3), 48);
  }
  return at + <usize>(width << 4);
}

/**
 * The twin of `threeAxes`, rounded to f32. Two samples are three vectors, (x₀, y₀), (z₀, x₁) and (y₁, z₁), so nothing
 * needs shuffling. Indices come from memory: computing them would push coefficients out of the registers.
 */
export function spaceCubic(from: i32, to: i32): void {
  const a0 = coefficients(0, 4);
  const a1 = coefficients(1, 5);
  const a2 = coefficients(2, 6);
  const a3 = coefficients(3, 7);
  const b0 = coefficients(8, 0);
  const b1 = coefficients(9, 1);
  const b2 = coefficients(10, 2);
  const b3 = coefficients(11, 3);
  const c0 = coefficients(4, 8);
  const c1 = coefficients(5, 9);
  const c2 = coefficients(6, 10);
  const c3 = coefficients(7, 11);
  const end: usize = to << 3;
  for (let i: usize = from << 3, at: usize = 0; i < end; i += 16, at += 24) {
    storeNarrow(at, cubic(v128.load64_splat(i, INDICES), a0, a1, a2, a3));
    storeNarrow(at + 8, cubic(v128.load(i, INDICES), b0, b1, b2, b3));
    storeNarrow(at + 16, cubic(v128.load64_splat(i, INDICES + 8), c0, c1, c2, c3));
  }
}

function storeNarrow(at: usize, values: v128): void {
  v128.store64_lane(at, f32x4.demote_f64x2_zero(values), 0, OUTPUT);
}

/** The twin of `fillBlockFromRun` and `narrowCurves`. A coefficient has four numbers; a weight is the last. */
export function bernstein(
  degree: i32,
  dimension: i32,
  rational: bool,
  firstU: f64,
  firstV: f64,
  lastU: f64,
  lastV: f64,
  steps: f64,
  first: f64,
  count: i32,
): void {
  const all = f64x2.splat(steps);
  const firsts = pair(first);
  let at = OUTPUT;
  for (let i = 0; i < count; i += 2) {
    const index = f64x2.add(firsts, f64x2.splat(<f64>i));
    const done = f64x2.div(index, all);
    const left = f64x2.div(f64x2.sub(all, index), all);
    const u = f64x2.add(f64x2.mul(left, f64x2.splat(firstU)), f64x2.mul(done, f64x2.splat(lastU)));
    const v = f64x2.add(f64x2.mul(left, f64x2.splat(firstV)), f64x2.mul(done, f64x2.splat(lastV)));
    let x = coefficient(0);
    let y = coefficient(1);
    let z = coefficient(2);
    let w = coefficient(3);
    let power = u;
    for (let c: usize = 32; c <= <usize>(degree << 5); c += 32) {
      x = f64x2.add(f64x2.mul(x, v), f64x2.mul(power, v128.load64_splat(c)));
      y = f64x2.add(f64x2.mul(y, v), f64x2.mul(power, v128.load64_splat(c, 8)));
      z = f64x2.add(f64x2.mul(z, v), f64x2.mul(power, v128.load64_splat(c, 16)));
      w = f64x2.add(f64x2.mul(w, v), f64x2.mul(power, v128.load64_splat(c, 24)));
      power = f64x2.mul(power, u);
    }
    if (rational) {
      x = f64x2.div(x, w);
      y = f64x2.div(y, w);
      z = f64x2.div(z, w);
    }
    at = storePair(at, dimension, x, y, z, w);
  }
}

/** Rounds the first `count` numbers of the output to f32, in place. */
export function narrow(count: i32): void {
  for (let at: usize = 0; at < <usize>(count << 2); at += 16) {
    const low = f32x4.demote_f64x2_zero(v128.load(at << 1, OUTPUT));
    const high = f32x4.demote_f64x2_zero(v128.load(at << 1, OUTPUT + 16));
    v128.store(at, v128.shuffle<f64>(low, high, 0, 2), OUTPUT);
  }
}

/** Where the host copies a stretch of a cubic's knots, and of its points. Both lie past any output of `cubicSpans`. */
export const KNOTS: usize = 16384;
export const POINTS: usize = 21504;
/** Where `cubicSpans` adds up the squares of its results, in two halves. */
export const SQUARES: usize = 64;

/** The knot `after` places past the start of a span. The first span of the stretch is 0. */
function knot(span: i32, after: i32): f64 {
  return load<f64>(<usize>((span + after + 2) << 3), KNOTS);
}

function times(values: v128, factor: f64): v128 {
  return f64x2.mul(values, f64x2.splat(factor));
}

/**
 * The twin of `cubicSpans`, with x and y in one vector and z in another, and the origin as coefficients 0 to 2.
 * It always writes three axes: the next sample overwrites those that the curve lacks.
 */
export function cubicSpans(
  dimension: i32,
  lastSpan: i32,
  from: f64,
  stepHigh: f64,
  stepLow: f64,
  margin: f64,
  span: i32,
  firstU: f64,
  sample: f64,
  count: i32,
  target: i32,
): i32 {
  const stride = <usize>(dimension << 3);
  const direction = stepHigh < 0 ? -1 : 1;
  let at = <usize>(target << 3);
  let done = 0;
  let squares = v128.load(SQUARES);
  while (done < count) {
    const start = knot(span, 0);
    const end = knot(span, 1);
    const width = end - start;
    const offset = from - start;
    const moved = offset - from;
    const offsetLow = from - (offset - moved) + (-start - moved);
    const farthest = width - margin;
    let before = offset + sample * stepHigh + (offsetLow + sample * stepLow);
    const isClear = before > margin && before < farthest;
    if (!isClear && done > 0) {
      const t = from + sample * stepHigh;
      let found = span;
      while (found < lastSpan && knot(found, 1) <= t) found++;
      while (found > 0 && knot(found, 0) > t) found--;
      if (found === span) break;
      span = found;
      continue;
    }
    const perWidth = 1 / width;
    let u = isClear ? before * perWidth : firstU;
    const left = width / (end - knot(span, -2));
    const middle = width / (knot(span, 2) - knot(span, -1));
    const right = width / (knot(span, 3) - start);
    const first = width / (end - knot(span, -1));
    const last = width / (knot(span, 2) - start);
    const lead = (start - knot(span, -1)) / (knot(span, 2) - knot(span, -1));

    const p = <usize>span * stride;
    let point = v128.load(p + stride, POINTS);
    let next = v128.load(p + 2 * stride, POINTS);
    let slope = times(f64x2.sub(next, point), middle);
    let bend = times(f64x2.sub(slope, times(f64x2.sub(point, v128.load(p, POINTS)), left)), first);
    let rise = f64x2.sub(times(f64x2.sub(next, point), lead), f64x2.sub(slope, bend));
    let onward = times(f64x2.sub(v128.load(p + 3 * stride, POINTS), next), right);
    const a0 = f64x2.add(f64x2.sub(point, v128.load(0)), rise);
    const a1 = times(f64x2.sub(slope, bend), 3);
    const a2 = times(bend, 3);
    const a3 = f64x2.sub(times(f64x2.sub(onward, slope), last), bend);

    point = v128.load64_zero(p + stride, POINTS + 16);
    next = v128.load64_zero(p + 2 * stride, POINTS + 16);
    slope = times(f64x2.sub(next, point), middle);
    bend = times(f64x2.sub(slope, times(f64x2.sub(point, v128.load64_zero(p, POINTS + 16)), left)), first);
    rise = f64x2.sub(times(f64x2.sub(next, point), lead), f64x2.sub(slope, bend));
    onward = times(f64x2.sub(v128.load64_zero(p + 3 * stride, POINTS + 16), next), right);
    const b0 = f64x2.add(f64x2.sub(point, v128.load64_zero(16)), rise);
    const b1 = times(f64x2.sub(slope, bend), 3);
    const b2 = times(bend, 3);
    const b3 = f64x2.sub(times(f64x2.sub(onward, slope), last), bend);

    do {
      const xy = cubic(f64x2.splat(u), a0, a1, a2, a3);
      const z = cubic(f64x2.splat(u), b0, b1, b2, b3);
      v128.store(at, xy, OUTPUT);
      v128.store64_lane(at, z, 0, OUTPUT + 16);
      squares = f64x2.add(squares, f64x2.add(f64x2.mul(xy, xy), f64x2.mul(z, z)));
      at += stride;
      done++;
      sample += 1;
      before = offset + sample * stepHigh + (offsetLow + sample * stepLow);
      u = before * perWidth;
    } while (before > margin && before < farthest && done < count);
    span = min(max(span + direction, 0), lastSpan);
  }
  v128.store(SQUARES, squares);
  return done;
}

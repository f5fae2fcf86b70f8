// Finds a parameter's span and local coordinates from its f64 bits, in integers alone.
// So the span is always the CPU's, even between knots that are equal in f32.

// The head of a search table.
struct Search {
  start: Double,
  end: Double,
  bucket_exponent: i32,
  first_bucket: u32,
  buckets: u32,
  spans: u32,
  rounded_start: f32,
  // 0 unless f32 parameters wrap.
  period: f32,
}

struct Place {
  record: u32,
  u: f32,
  v: f32,
}

fn load_search(base: u32) -> Search {
  let domain = table[base];
  let row = table[base + 1];
  let lap = bitcast<vec2f>(table[base + 2].xy);
  return Search(domain.xy, domain.zw, bitcast<i32>(row.x), row.y, base + row.z, base + row.w, lap.x, lap.y);
}

// Bits that order as unsigned integers the way the numbers do. Both zeros give the same.
fn ordered(t: Double) -> vec2u {
  let negative = (t.y > 0x80000000u) | ((t.y == 0x80000000u) & (t.x != 0));
  return select(vec2u(t.x, t.y | 0x80000000u), ~t, negative);
}

fn precedes(a: Double, b: Double) -> bool {
  let left = ordered(a);
  let right = ordered(b);
  return select((left.y < right.y), (left.x < right.x), left.y == right.y);
}

// t / 2^exponent, cut to an integer, modulo 2^32. Differences of nearby values survive the wrap-around.
fn fixed_point(t: Double, exponent: i32) -> u32 {
  let biased = (t.y >> 20) & 0x7ff;
  let high = (t.y & 0xfffff) | select(0u, 0x100000u, biased > 0);
  let dropped = exponent + 1075 - i32(max(biased, 1));
  let right = u32(dropped) & 31;
  let left = u32(-dropped) & 31;
  var size = select(t.x << left, 0u, dropped <= -32);
  size = select(size, (t.x >> right) | (high << left), dropped > 0);
  size = select(size, high >> right, dropped >= 32);
  size = select(size, 0u, dropped >= 64);
  return select(size, 0 - size, t.y >= 0x80000000u);
}

// A parameter outside the domain is clamped.
fn locate(search: Search, parameter: Double) -> Place {
  var t = select(parameter, search.start, precedes(parameter, search.start));
  t = select(t, search.end, precedes(search.end, t));

  // A bucket's word is twice its first span, plus 1 if a knot falls inside it. Most have none, and need no search.
  let bucket = fixed_point(t, search.bucket_exponent) - search.first_bucket;
  let word = bucket_word(search, bucket);
  var low = word >> 1;
  if ((word & 1) == 1) {
    var high = bucket_word(search, bucket + 1) >> 1;
    while (low < high) {
      let middle = (low + high + 1) >> 1;
      let is_before = precedes(t, table[search.spans + 2 * middle + 1].xy);
      high = select(high, middle - 1, is_before);
      low = select(middle, low, is_before);
    }
  }

  // A span has two rows: (its start in fixed point, its length, their exponent, 1 / length), (its first knot).
  let span = table[search.spans + 2 * low];
  let offset = fixed_point(t, bitcast<i32>(span.z)) - span.x;
  let scale = bitcast<f32>(span.w);
  return Place(low, f32(offset) * scale, f32(span.y - offset) * scale);
}

fn bucket_word(search: Search, bucket: u32) -> u32 {
  return table[search.buckets + (bucket >> 2)][bucket & 3];
}

// Blocks of spans, and their control points. A coordinate is the sum of two floats, so it keeps about 48 bits.

struct Block {
  curve: u32,
  // Where the first span's first control point starts in `high`.
  point: u32,
  // Where the first span's width and its first point's weight are in `shape`.
  knot: u32,
  weight: u32,
  // A byte each, lowest first: the spans with the empty ones, those without, the degree, and 4 * flags + dimension.
  sizes: u32,
  // For the first block of a curve that looks closed, how many it has.
  loop_length: u32,
  // Where it starts in the domain, from 0 to 1, and where its first point's tints are in `shape`.
  start: f32,
  tint: u32,
}

// In place of a weight or a tint.
const NONE = 0xffffffffu;

struct Point {
  high: vec3f,
  low: vec3f,
}

@group(0) @binding(3) var<storage, read> blocks: array<Block>;
@group(0) @binding(4) var<storage, read> high: array<f32>;
@group(0) @binding(5) var<storage, read> low: array<f32>;
// Three arrays as long as `blocks`: the chords that each needs; whether it is visible; the lists of visible blocks.
@group(0) @binding(6) var<storage, read_write> work: array<u32>;

// Hidden blocks include the host's.
const HIDDEN = 0u;
const VISIBLE = 1u;
const VISIBLE_AND_CONTINUES = 2u;

fn sizes_of(block: Block) -> vec4u {
  return (vec4u(block.sizes) >> vec4u(0, 8, 16, 24)) & vec4u(0xff, 0xff, 0xff, 3);
}

fn has_flag(block: Block, flag: u32) -> bool {
  return ((block.sizes >> 26) & flag) != 0;
}

fn load_point(block: Block, index: u32) -> Point {
  let dimension = sizes_of(block).w;
  let at = block.point + index * dimension;
  var point = Point(vec3f(high[at], high[at + 1], select(0.0, high[at + dimension - 1], dimension > 2)), vec3f());
  if (at >= view.low_from) {
    let rest = at - view.low_from;
    point.low = vec3f(low[rest], low[rest + 1], select(0.0, low[rest + dimension - 1], dimension > 2));
  }
  return point;
}

// A compiler may reassociate a sum of floats, but not through an operation on their bits.
fn opaque(value: vec3f) -> vec3f {
  return bitcast<vec3f>(bitcast<vec3u>(value) ^ vec3u(view.zero));
}

// a - b in view space. The large parts cancel before anything is rounded.
fn view_difference(a: Point, b: Point) -> vec3f {
  let difference = opaque(opaque(a.high - b.high) + opaque(a.low - b.low));
  return vec3f(dot(view.x.xyz, difference), dot(view.y.xyz, difference), dot(view.z.xyz, difference));
}

fn to_view(point: Point) -> vec3f {
  return view_difference(point, Point(view.origin_high, view.origin_low)) + vec3f(view.x.w, view.y.w, view.z.w);
}

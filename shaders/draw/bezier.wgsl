// A span as a Bézier curve in view space, and pieces of it. Points are homogeneous, and measured from `base`.
// Inner loops run the full width under a test, so that they unroll at any degree and a thread's loops stay short.

// Knot intervals as fractions of the domain, weights scaled so that a curve's largest is 1, and tints.
@group(0) @binding(7) var<storage, read> shape: array<f32>;

alias Polygon = array<vec4f, DEGREE + 1>;

var<private> base: vec3f;
var<private> span: Polygon;
var<private> piece: Polygon;
// Red, green, blue and the width, times the same weights.
var<private> tints: Polygon;

fn load_span(block: Block, offset: u32) {
  let first = load_point(block, offset);
  base = to_view(first);
  var heaviest = 0.0;
  for (var j = 0; j < DEGREE + 1; j++) {
    let weight = select(shape[block.weight + offset + u32(j)], 1.0, block.weight == NONE);
    span[j] = vec4f(view_difference(load_point(block, offset + u32(j)), first), weight);
    heaviest = max(heaviest, weight);
  }
  for (var j = 0; j < DEGREE + 1; j++) {
    span[j] = vec4f(span[j].xyz, 1.0) * (span[j].w / heaviest);
    if (STYLED) {
      let at = block.tint + 4 * (offset + u32(j));
      tints[j] = select(vec4f(shape[at], shape[at + 1], shape[at + 2], shape[at + 3]), vec4f(-1.0), block.tint == NONE);
      tints[j] *= span[j].w;
    }
  }
  span = to_bezier(span, block.knot + offset);
  if (STYLED) {
    tints = to_bezier(tints, block.knot + offset);
  }
}

fn to_bezier(polygon: Polygon, knot: u32) -> Polygon {
  var points = polygon;
  // How far the j-th knot before the span lies from its start, and the j-th after it from its end. Nothing cancels.
  let width = shape[knot];
  var before: array<f32, DEGREE + 1>;
  var after: array<f32, DEGREE + 1>;
  for (var j = 1; j < DEGREE; j++) {
    before[j] = before[j - 1] + shape[knot - u32(j)];
    after[j] = after[j - 1] + shape[knot + u32(j)];
  }
  for (var level = 1; level < LEVELS; level++) {
    for (var j = 0; j < DEGREE - 1; j++) {
      if (j < DEGREE - level) {
        let parts = vec2f(width + after[j], before[max(DEGREE - level - j, 0)]);
        let blend = parts / (parts.x + parts.y);
        points[j] = blend.x * points[j] + blend.y * points[j + 1];
      }
    }
  }
  for (var level = 1; level < LEVELS; level++) {
    for (var back = 0; back < DEGREE - 1; back++) {
      if (back < DEGREE - level) {
        let parts = vec2f(after[max(DEGREE - level - back, 0)], width);
        let blend = parts / (parts.x + parts.y);
        points[DEGREE - back] = blend.x * points[DEGREE - back - 1] + blend.y * points[DEGREE - back];
      }
    }
  }
  return points;
}

// Piece `index` of the 2^depth that halving gives. It is cut from the span each time, so no stack is needed.
fn load_piece(index: u32, depth: u32) {
  piece = span;
  if (depth == 0) {
    return;
  }
  let end = ldexp(vec2f(f32((1u << depth) - index - 1), f32(index + 1)), vec2i(-i32(depth)));
  let start = vec2f(1.0, f32(index)) / f32(index + 1);
  for (var level = 0; level < LEVELS; level++) {
    for (var back = 0; back < DEGREE; back++) {
      if (back < DEGREE - level) {
        piece[DEGREE - back] = end.x * piece[DEGREE - back - 1] + end.y * piece[DEGREE - back];
      }
    }
  }
  for (var level = 0; level < LEVELS; level++) {
    for (var j = 0; j < DEGREE; j++) {
      if (j < DEGREE - level) {
        piece[j] = start.x * piece[j] + start.y * piece[j + 1];
      }
    }
  }
}

fn bezier_at(points: Polygon, u: f32) -> vec4f {
  var sum = points[0];
  var factor = 1.0;
  for (var j = 1; j < DEGREE + 1; j++) {
    factor *= u * (f32(DEGREE + 1 - j) / f32(j));
    sum = sum * (1.0 - u) + factor * points[j];
  }
  return sum;
}

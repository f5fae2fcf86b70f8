// A thread turns one visible block into chords. It runs twice, to count and then to write, and since both runs
// are the same compiled code they decide alike. The twin of src/draw/tessellate.ts.

@group(0) @binding(8) var<storage, read> dispatches: array<vec4u, 32>;
@group(0) @binding(9) var<storage, read_write> vertices: array<array<vec4f, ROWS>>;

// These three keep a thread under 50,000 turns of its loops. Pieces left over once the halvings are spent get more chords.
const MAX_DEPTH = 23u;
const MAX_SPLITS_A_BLOCK = 512u;
const MAX_UNSPLIT_CHORDS = 128.0;
// Without weights, the inner control points together never pull harder than this.
const INNER_PULL = max(1.0 - exp2(1.0 - DEGREE), 0.0);

struct Measure {
  chords: f32,
  should_split: bool,
}

// Where a block's vertices go. If there is room for fewer chords than it needs, vertices overwrite each other evenly.
struct Polyline {
  curve: f32,
  first: u32,
  needed: u32,
  room: u32,
  // Whether the block before has written the first vertex, and what the last vertex says of the chord after it.
  is_joined: bool,
  next: f32,
  // Chords so far.
  chords: u32,
}

var<private> polyline: Polyline;
// Where the span starts in the domain and its length there; then the same for the piece in the span.
var<private> in_domain: vec2f;
var<private> in_span: vec2f;

fn measure_piece(block: Block) -> Measure {
  let is_rational = block.weight != NONE;
  var points: array<vec3f, DEGREE + 1>;
  for (var j = 0; j < DEGREE + 1; j++) {
    points[j] = piece[j].xyz / piece[j].w;
  }
  let chord = points[DEGREE] - points[0];
  let along = chord / max(dot(chord, chord), 1e-30);
  var least = points[0];
  var most = points[0];
  var lightest = piece[0].w;
  var reach = 0.0;
  var bulge = 0.0;
  for (var j = 1; j < DEGREE + 1; j++) {
    let offset = points[j] - points[0];
    least = min(least, points[j]);
    most = max(most, points[j]);
    lightest = min(lightest, piece[j].w);
    reach = max(reach, length(offset));
    bulge = max(bulge, distance(offset, saturate(dot(offset, along)) * chord));
  }
  // Zheng and Sederberg's bound. With equal weights it is the largest second difference.
  var bend = 0.0;
  for (var j = 1; j < DEGREE; j++) {
    let second = piece[j - 1] - 2.0 * piece[j] + piece[j + 1];
    bend = max(bend, length(second.xyz - second.w * points[0]) + reach * abs(second.w));
  }

  let size = most - least;
  least += base;
  most += base;
  let edge = view.half_size * divisor_at(most.z) + view.margin;
  // The chord of a hidden piece is hidden too, and keeps the polyline in one part.
  if (most.z < view.near || any(least.xy > edge) || any(most.xy < -edge)) {
    return Measure(1.0, false);
  }
  let w = divisor_at(least.z);
  let tolerance = view.tolerance * w;
  let squared = f32(DEGREE * (DEGREE - 1)) * bend / (8.0 * tolerance * lightest);
  let pixels = max(max(size.x, size.y), view.parallax * size.z) / w;
  // A straight piece may still run unevenly in t, which a style would show.
  let is_one_chord = (!STYLED || is_rational) && select(INNER_PULL, 1.0, is_rational) * bulge <= tolerance;
  var chords = select(ceil(sqrt(squared)), 1.0, is_one_chord);
  if (STYLED && (is_rational || (block.tint != NONE && DEGREE > 1))) {
    chords = max(chords, ceil(min(STYLE_CHORDS * in_span.y, pixels / STYLE_CHORD_SIZE)));
  }
  return Measure(min(chords, MAX_UNSPLIT_CHORDS), chords > MAX_CHORDS || pixels > MAX_PIECE_SIZE);
}

fn style_row(along: f32) -> vec4f {
  let u = in_span.x + along * in_span.y;
  let tint = bezier_at(tints, u) / bezier_at(span, u).w;
  let color = dot(round(255.0 * sqrt(saturate(tint.rgb))), vec3f(1.0, 256.0, 65536.0));
  return vec4f(in_domain.x + u * in_domain.y, select(color, -1.0, tint.r < -0.5), tint.w, 0.0);
}

fn add_chords(wanted: f32) {
  // The integer clamp holds whatever a float that is not finite turns into.
  let chords = clamp(u32(wanted), 1, u32(MAX_UNSPLIT_CHORDS));
  if (step == 1) {
    for (var i = u32(polyline.chords > 0 || polyline.is_joined); i <= chords; i++) {
      let done = min(polyline.chords + i, polyline.needed);
      let place = (done * polyline.room + polyline.needed - 1) / polyline.needed;
      let along = select(f32(i) / f32(chords), 1.0, i == chords);
      let point = bezier_at(piece, along);
      let chord = select(polyline.curve, polyline.next, place == polyline.room);
      vertices[polyline.first + place][0] = vec4f(base + point.xyz / point.w, chord);
      if (STYLED) {
        vertices[polyline.first + place][ROWS - 1] = style_row(along);
      }
    }
  }
  polyline.chords += chords;
}

// Depth first, from left to right.
fn add_span(max_splits: u32, block: Block) {
  var index = 0u;
  var depth = 0u;
  var splits = 0u;
  loop {
    load_piece(index, depth);
    in_span = vec2f(f32(index), 1.0) / f32(1u << depth);
    let measure = measure_piece(block);
    if (measure.should_split && depth < MAX_DEPTH && splits < max_splits) {
      index *= 2;
      depth++;
      splits++;
      continue;
    }
    add_chords(measure.chords);
    let finished = countTrailingZeros(index + 1);
    index = (index + 1) >> finished;
    depth -= finished;
    if (depth == 0) {
      break;
    }
  }
}

// No block may want so many that the sum over all of them overflows.
fn extra_vertices(chords: u32) -> u32 {
  return min(chords - 1, 0xf0000000u / view.block_count);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= dispatches[DEGREE].w) {
    return;
  }
  let index = work[list_start(DEGREE) + id.x];
  let block = blocks[index];
  let visibility = view.block_count + index;
  let is_joined = has_flag(block, CONTINUES) && work[visibility - 1] != HIDDEN;
  let spares = vec2u(u32(block.loop_length > 0), u32(has_flag(block, CLOSES_LOOP)));
  let ends = 2 - u32(is_joined) + spares.x + spares.y;
  if (step == 1) {
    let before = sums_before(index);
    let first = first_vertex(before) + spares.x - u32(is_joined);
    let last = first_vertex(before + vec2u(ends, extra_vertices(work[index]))) - 1 - spares.y;
    // A spare vertex starts no chord until the seam stage finds its neighbour.
    if (spares.x == 1) {
      vertices[first - 1][0] = vec4f(NO_CHORD);
    }
    if (spares.y == 1) {
      vertices[last + 1][0] = vec4f(NO_CHORD);
    }
    let goes_on = index + 1 < view.block_count && work[visibility + 1] == VISIBLE_AND_CONTINUES;
    let curve = f32(block.curve);
    polyline = Polyline(curve, first, work[index], last - first, is_joined, select(NO_CHORD, curve, goes_on), 0);
  }
  let sizes = sizes_of(block);
  in_domain.x = block.start;
  for (var offset = 0u; offset < sizes.x; offset++) {
    // A block's last span is never empty.
    while (shape[block.knot + offset] == 0.0 && offset + 1 < sizes.x) {
      offset++;
    }
    load_span(block, offset);
    in_domain.y = shape[block.knot + offset];
    add_span(MAX_SPLITS_A_BLOCK / max(sizes.y, 2), block);
    in_domain.x += in_domain.y;
  }
  if (step == 0) {
    work[index] = polyline.chords;
    sums[index] = vec2u(ends, extra_vertices(polyline.chords));
  }
}

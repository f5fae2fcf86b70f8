// Reads the control points and weights of a span, which are numbered from 0 to the degree.

@group(0) @binding(5) var<storage, read> coordinates: array<u32>;
// NONE for a curve that keeps the records it has.
@group(0) @binding(6) var<storage, read> point_starts: array<u32>;

// The curve's point 0, counted from the start of the window.
var<private> points: u32;

// False if the span's points are not among the bound coordinates.
fn find_points() -> bool {
  var start = piece.points;
  if (page.has_point_starts == 1) {
    start = point_starts[piece.curve];
  }
  points = start - page.window_start;
  return start != NONE && coordinate_index(0, 0) < page.window_size;
}

// Over the outer knots some points are missing. They are zero, with the weight of the nearest end.
fn exists(j: i32) -> bool {
  return u32(span - page.curve_degree + j) < u32(piece.size);
}

fn point_index(j: i32) -> u32 {
  let nearest = clamp(span - page.curve_degree + j, 0, piece.size - 1);
  return u32(select(nearest, i32(place) * (page.curve_degree + 1) + j, piece.is_gathered == 1));
}

fn coordinate_index(j: i32, axis: u32) -> u32 {
  return points + point_index(j) * page.width + axis;
}

fn weight(j: i32) -> Double {
  return doubles[piece.weights + point_index(j)];
}

// Positive doubles order as their bits do.
fn heaviest_point() -> i32 {
  var heaviest = 0;
  for (var j = 1; j <= page.curve_degree; j++) {
    heaviest = select(heaviest, j, less_64(weight(heaviest), weight(j)) | !exists(heaviest));
  }
  return heaviest;
}

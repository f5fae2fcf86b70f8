// Some spans of one curve, whose records lie together. Pieces are in the order of their records.
struct Piece {
  first_record: u32,
  record_count: u32,
  curve: u32,
  // The curve's number of control points.
  size: i32,
  // Where its point 0 is among the coordinates, and its weight 0 among the doubles.
  points: u32,
  weights: u32,
  // The 2 × degree knots around its first span, among the doubles.
  knots: u32,
  // Its spans follow one another from this one, unless they are listed.
  first_span: i32,
  // The word of the table at which its spans are listed, or NONE. Listed spans each have their own copy of their knots.
  span_list: u32,
  // Whether they also have their own copy of their points and weights.
  is_gathered: u32,
  // The word of the table at which the host has left knot rows, or NONE.
  knot_rows: u32,
  first_tile: u32,
}

const NONE = 0xffffffffu;

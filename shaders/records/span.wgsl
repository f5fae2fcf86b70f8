// What the kernels that make records share. Each gives a thread one record.

@group(0) @binding(1) var<storage, read> pieces: array<Piece>;
@group(0) @binding(2) var<storage, read> table: array<u32>;
@group(0) @binding(3) var<storage, read> doubles: array<Double>;
@group(0) @binding(4) var<storage, read_write> records: array<u32>;

var<private> piece: Piece;
// The record's number within its piece, and its first word.
var<private> place: u32;
var<private> record: u32;
// −1 where no basis function reaches.
var<private> span: i32;

// False if the thread has no record to make.
fn find_span(thread: u32) -> bool {
  let index = page.first_record + thread;
  var low = 0u;
  var high = page.piece_count - 1;
  while (low < high) {
    let middle = (low + high + 1) >> 1;
    let is_before = index < pieces[middle].first_record;
    high = select(high, middle - 1, is_before);
    low = select(middle, low, is_before);
  }
  piece = pieces[low];
  place = index - piece.first_record;
  record = 4 * page.record_rows * index;
  span = piece.first_span + i32(place);
  if (piece.span_list != NONE) {
    span = bitcast<i32>(table[piece.span_list + place]);
  }
  return thread < page.record_count && place < piece.record_count;
}

// Knot 0 is the span's start, and knot 1 its end.
fn knot(j: i32) -> Soft {
  let stride = select(u32(2 * page.curve_degree), 1u, piece.span_list == NONE);
  return from_double(doubles[piece.knots + place * stride + u32(page.curve_degree - 1 + j)]);
}

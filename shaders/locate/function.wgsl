// The entry for a caller's own shader: the curve at t. Its one buffer holds the search table and then the records.

fn evaluate(t: f32) -> vec4f {
  let search = load_search(0);
  let place = locate(search, to_parameter(search, t));
  load_span(table[2].z + place.record * RECORD_ROWS);
  return curve_point(place.u, place.v);
}

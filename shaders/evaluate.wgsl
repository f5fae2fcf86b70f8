// The entry for a caller's own shader: the curve that the table holds, at t.

fn evaluate(t: f32) -> vec4f {
  let search = load_search(0);
  let place = locate(search, to_parameter(search, t));
  load_span(place.record);
  return curve_point(place.u, place.v);
}

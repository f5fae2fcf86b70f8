// Turns an f32 parameter from the GPU into the f64 of the same value.

// Inside the domain the parameter is exact. Outside it is clamped, or wrapped in f32 if the curve wraps.
fn to_parameter(search: Search, t: f32) -> Double {
  let exact = widen(bitcast<u32>(t));
  if (search.period == 0.0 || !(precedes(exact, search.start) || precedes(search.end, exact))) {
    return exact;
  }
  let wrapped = search.rounded_start + search.period * fract((t - search.rounded_start) / search.period);
  return widen(bitcast<u32>(wrapped));
}

// The centre line, as legs: stretches of the curve, round joints and gaps. src/gpu/tube/path.ts makes them.

struct Leg {
  // The ring that it starts from, which is the last of the leg before.
  ring: u32,
  segments: u32,
  is_gap: u32,
  // Where its two polynomials start among the terms, and where the second ends.
  centre: u32,
  heading: u32,
  end: u32,
}

@group(0) @binding(2) var<storage, read> legs: array<Leg>;
@group(0) @binding(3) var<storage, read> terms: array<vec4f>;

// The leg that leads to a ring. The first ring has the first leg.
fn leg_to(ring: u32) -> Leg {
  var low = 0u;
  for (var count = tube.legs; count > 1; count -= count / 2) {
    low += select(0, count / 2, legs[low + count / 2].ring < ring);
  }
  return legs[low];
}

// `segments` of the way along a leg. The two fractions are exact at its ends.
fn sum_at(leg: Leg, first: u32, end: u32, segments: f32) -> vec4f {
  let u = segments / f32(leg.segments);
  let v = (f32(leg.segments) - segments) / f32(leg.segments);
  var sum = vec4f();
  var power = 1.0;
  for (var at = first; at < end; at++) {
    sum = sum * v + power * terms[at];
    power *= u;
  }
  return sum;
}

// Where the curve all but stops, rounding may leave no heading. The one at the leg's start then stands in.
fn tangent_at(leg: Leg, segments: f32) -> vec3f {
  let heading = sum_at(leg, leg.heading, leg.end, segments).xyz;
  return normalize(select(terms[leg.heading].xyz, heading, dot(heading, heading) > 1e-30));
}

// The second pass contracts along u. A thread keeps one v sample and walks ROWS_PER_THREAD u samples, so it loads a
// span's points once, its neighbours write its neighbours, and a whole workgroup reads the same basis values.

@group(0) @binding(2) var<storage, read> u_first: array<u32>;
@group(0) @binding(3) var<storage, read> u_values: array<f32>;
@group(0) @binding(4) var<storage, read> columns: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> output: array<f32>;

var<private> points: array<array<vec4f, U_DEGREE + 1>, V_ORDERS>;
// The partial derivatives at the current sample, by order along u and then along v.
var<private> partials: array<array<vec4f, V_ORDERS>, U_ORDERS>;

fn u_value(order: u32, sample: u32, k: u32) -> f32 {
  return u_values[(order * grid.u_count + sample) * (U_DEGREE + 1) + k];
}

fn contract(sample: u32) {
  for (var a = 0; a < U_ORDERS; a++) {
    var total = 0.0;
    partials[a] = array<vec4f, V_ORDERS>();
    for (var k = 0; k < U_DEGREE + 1; k++) {
      let value = u_value(u32(a), sample, u32(k));
      total += value;
      for (var b = 0; b < V_ORDERS; b++) {
        partials[a][b] += value * points[b][k];
      }
    }
    // The total is within a few roundings of 1, where this is as good as dividing by it.
    if (NORMALISES) {
      partials[a][0] *= 2.0 - total;
    }
  }
}

// Leibniz's rule for A = w S turns the partials of A into those of S, in place. Those of w stay.
fn apply_quotient_rule() {
  for (var a = 0; a < U_ORDERS; a++) {
    for (var b = 0; b < V_ORDERS; b++) {
      var value = partials[a][b].xyz;
      var choose_i = 1.0;
      for (var i = 0; i < a + 1; i++) {
        var choose_j = 1.0;
        for (var j = 0; j < b + 1; j++) {
          if (i + j > 0) {
            value -= choose_i * choose_j * partials[i][j].w * partials[a - i][b - j].xyz;
          }
          choose_j = round(choose_j * f32(b - j) / f32(j + 1));
        }
        choose_i = round(choose_i * f32(a - i) / f32(i + 1));
      }
      partials[a][b] = vec4f(value / partials[0][0].w, partials[a][b].w);
    }
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let thread = thread_index(id, groups);
  let v_sample = thread % grid.v_count;
  var u_sample = thread / grid.v_count * ROWS_PER_THREAD;
  let end = min(u_sample + ROWS_PER_THREAD, grid.u_count);
  while (u_sample < end) {
    let first = u_first[u_sample];
    for (var b = 0; b < V_ORDERS; b++) {
      for (var k = 0; k < U_DEGREE + 1; k++) {
        points[b][k] = columns[column_index(u32(b), first + u32(k), v_sample)];
      }
    }
    // Samples in order that start and end in one span all lie in it.
    var stop = select(u_sample + 1, end, IN_ORDER && u_first[end - 1] == first);
    while (stop < end && u_first[stop] == first) {
      stop++;
    }
    for (; u_sample < stop; u_sample++) {
      contract(u_sample);
      if (QUOTIENT) {
        apply_quotient_rule();
      }
      store_sample((u_sample * grid.v_count + v_sample) * WIDTH, u_sample, v_sample);
    }
  }
}

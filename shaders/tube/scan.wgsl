// One workgroup joins the steps up, so that each ring has its turn and its length from the first.

var<workgroup> totals: array<Step, WORKGROUP_SIZE>;

fn join(a: Step, b: Step) -> Step {
  return Step(compose(a.turn, b.turn), a.length + b.length);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(@builtin(local_invocation_index) thread: u32) {
  let each = (tube.rings + WORKGROUP_SIZE - 1) / WORKGROUP_SIZE;
  let first = thread * each;
  let end = min(first + each, tube.rings);
  var own = NO_STEP;
  for (var ring = first; ring < end; ring++) {
    own = join(own, rings[ring].step);
    rings[ring].step = own;
  }
  totals[thread] = own;
  workgroupBarrier();

  var before = NO_STEP;
  for (var other = 0u; other < thread; other++) {
    before = join(before, totals[other]);
  }
  for (var ring = first; ring < end; ring++) {
    rings[ring].step = join(before, rings[ring].step);
  }
}

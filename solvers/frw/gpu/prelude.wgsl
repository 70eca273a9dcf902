// Before each dispatch: patches the arena, moves the queue's head past what the last one took, and clears the report.

@group(0) @binding(0) var<storage, read_write> arena: array<u32>;
@group(0) @binding(1) var<storage, read> orders: array<u32>;
@group(0) @binding(2) var<storage, read_write> report: array<u32, REPORT_WORDS>;

override QUOTA: u32;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < orders[ORDER_PATCH_COUNT]) {
    arena[orders[ORDER_PATCHES + 2 * id.x] >> 2] = orders[ORDER_PATCHES + 2 * id.x + 1];
  }
  if (id.x > 0) { return; }
  let first = report[REPORT_FIRST] + min(report[REPORT_TAKEN], report[REPORT_OFFERED]);
  report = array<u32, REPORT_WORDS>();
  report[REPORT_FIRST] = first;
  report[REPORT_OFFERED] = min(QUOTA, orders[ORDER_QUEUED] - first);
}

import { setImmediate } from 'node:timers';
import fc from 'fast-check';
import { hasSeparateBundles } from '../../scripts/three-version.js';

// DEBOOR_SEED and DEBOOR_RUNS widen the search; without them every run checks the same cases.
fc.configureGlobal({
  seed: Number(process.env.DEBOOR_SEED ?? 1),
  numRuns: Number(process.env.DEBOOR_RUNS ?? 100),
  endOnFailure: true,
});

// r170's `three/webgpu` reads these as it loads.
if (hasSeparateBundles) {
  globalThis.self ??= globalThis;
  globalThis.navigator ??= { userAgent: 'Node.js' };
}

// While the device is busy, Dawn polls it from a native callback of `setImmediate`, without a pause. That would take a
// core from the software adapter that it is waiting for.
const POLL_PAUSE_MS = 0.3;
const neverNotified = new Int32Array(new SharedArrayBuffer(4));
globalThis.setImmediate = new Proxy(setImmediate, {
  apply(schedule, _, [callback, ...values]) {
    if (callback.name || !String(callback).includes('[native code]')) return schedule(callback, ...values);
    return schedule(() => {
      Atomics.wait(neverNotified, 0, 0, POLL_PAUSE_MS);
      callback(...values);
    });
  },
});

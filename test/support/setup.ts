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

import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { evaluate, type Spline } from 'deboor';
import { checkAgreement, summarise, type Timing } from './measure.js';

interface Answer {
  times: number[];
  parameters: number[];
  values: number[];
}

// Settings that pin OpenBLAS to an old processor would slow SciPy down.
const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
const probe = spawnSync('python3', ['-c', 'import scipy; print(scipy.__version__)'], { encoding: 'utf8', env });

export const scipyVersion: string | undefined = probe.status === 0 ? probe.stdout.trim() : undefined;

/** SciPy's timings at each count, checked against `spline`; none if python3 lacks it. See scipy_peer.py. */
export function timeScipy(
  task: 'evaluate' | 'interpolate',
  spline: Spline,
  counts: number[],
  rounds: number,
): Timing[] {
  if (!scipyVersion) return [];
  const { degree, knots, points, weights } = spline;
  const curve = task === 'evaluate' && {
    degree,
    knots: [...knots],
    points: [...points],
    weights: weights && [...weights],
  };
  const input = JSON.stringify({ task, counts, rounds, ...curve });
  const script = fileURLToPath(new URL('scipy_peer.py', import.meta.url));
  const answers: Answer[] = JSON.parse(execFileSync('python3', [script], { input, env, encoding: 'utf8' }));
  return answers.map(({ times, parameters, values }, index) => {
    checkAgreement('SciPy', values, evaluate(spline, parameters, { outside: 'clamp' }), 1e-8);
    return summarise('SciPy', counts[index], times);
  });
}

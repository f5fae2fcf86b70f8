import { DeboorError } from '../../core/errors.js';
import type { Frame } from '../frame.js';
import { type Run, traceBoundary } from './boundary.js';
import { buildGraph, type Layer, type Precision } from './graph.js';
import { sortAround } from './rotation.js';
import { windingsOf } from './windings.js';

/** A graph contradicts itself only if some gap is within rounding of a threshold. Another threshold is then clear of it. */
const COARSENINGS = [1, 3.1, 9.7, 31];

/** The boundary of the points whose weighted winding number passes a test. */
export function overlay(layers: readonly Layer[], isInside: (winding: number) => boolean, frame: Frame): Run[][] {
  const { rounding } = frame;
  let conflict: readonly number[] = [];
  for (const factor of COARSENINGS) {
    const precision: Precision = { rounding, resolution: 32 * factor * rounding, snap: factor * frame.snap };
    const graph = buildGraph(factor === 1 ? layers : layers.map((layer) => ({ ...layer, isSimple: false })), precision);
    for (const vertex of graph.vertices) sortAround(vertex, graph.edges, precision);
    const windings = windingsOf(graph, precision);
    if (Array.isArray(windings)) return traceBoundary(graph, windings, isInside);
    conflict = windings.conflict;
  }
  throw new DeboorError(
    'NOT_CONVERGED',
    `The curves near ${frame.show(conflict)} can't be put in a consistent order; move one of them slightly.`,
  );
}

import { arcLength, curvature } from 'deboor';
import type { SplineHit } from 'deboor/three';
import type { Vector3 } from 'three';
import { byId } from '../shared/dom.js';
import { fieldsOf, plural, rounded } from '../shared/numbers.js';
import type { Rig } from '../shared/rig.js';
import type { Model } from './model.js';

export function showSummary({ state, spline, index }: Model): void {
  const { name, layer } = state.curves[index] ?? {};
  const parts = [`${state.name}: ${plural(state.curves.length, 'curve')}`];
  if (state.selected.length > 1) parts.push(`${state.selected.length} selected`);
  if (spline) {
    const kind = `${spline.periodic ? 'closed ' : ''}${spline.weights ? 'rational ' : ''}degree ${spline.degree}`;
    const length = `length ${rounded(arcLength(spline), 7)}${state.unit ? ` ${state.unit}` : ''}`;
    parts.push(
      [name, layer && `layer ${layer}`, kind, plural(fieldsOf(spline).points.length, 'point'), length]
        .filter(Boolean)
        .join(', '),
    );
  }
  byId('summary').textContent = parts.join(' · ');
}

/** The point under the cursor: on a curve if there is one, with its parameter and its radius of curvature. */
export function showCursor(onPlane: Vector3 | undefined, hit: SplineHit | undefined, model: Model, rig: Rig): void {
  const digits = Math.min(Math.max(Math.ceil(-Math.log10(rig.pixelSize)), 0), 15);
  const coordinates =
    (hit?.point ?? onPlane)?.toArray().map((value, axis) => `${'xyz'[axis]} ${value.toFixed(digits)}`) ?? [];
  const spline = hit && model.state.curves[hit.index].spline;
  const bend = spline && arcLength(spline) > 0 ? curvature(spline, hit.t) : 0;
  const onCurve = hit
    ? [`t ${rounded(hit.t, 4)}`, bend * rig.height > 1e-9 ? `radius ${rounded(1 / bend, 4)}` : 'straight']
    : [];
  byId('cursor').textContent = [...coordinates, ...onCurve].join(', ');
}

import { nextDouble } from '../numeric/rounding.js';
import { Bezier } from './bezier.js';
import { fractionOfDomain } from './blocks.js';
import type { CurveStore } from './curve-store.js';
import { divisorAt, IDENTITY, mapBox, type View } from './view.js';

/** What lies within `radius` of the middle of a view. Distances are found to within `precision`. */
export interface Beam extends Pick<View, 'matrix' | 'isPerspective' | 'near'> {
  readonly radius: number;
  readonly precision: number;
}

export interface Hit {
  index: number;
  t: number;
  /** In the curves' own coordinates. */
  point: number[];
}

interface Approach {
  distance: number;
  curve: number;
  span: number;
  u: number;
}

let workspace: Bezier | undefined;
/** Where the curve's drawn range starts and ends, measured in the workspace's span. */
const drawn = [0, 1];

/** The shown curve that comes nearest to the middle of the beam. Of two as near, the one drawn on top. */
export function nearestHit(store: CurveStore, beam: Beam): Hit | undefined {
  const best: Approach = { distance: beam.radius, curve: -1, span: 0, u: 0 };
  searchBlocks(store, beam, (block) => {
    approachBlock(store, beam, block, best);
    return best.distance;
  });
  return best.curve < 0 ? undefined : hitAt(store, best);
}

/** The nearest place of each shown curve that enters the beam, in the curves' order. */
export function allHits(store: CurveStore, beam: Beam): Hit[] {
  const found = new Map<number, Approach>();
  searchBlocks(store, beam, (block) => {
    const curve = store.blocks.curveOf(block);
    const best = found.get(curve) ?? { distance: beam.radius, curve: -1, span: 0, u: 0 };
    approachBlock(store, beam, block, best);
    if (best.curve >= 0) found.set(curve, best);
    return beam.radius;
  });
  return [...found.values()].sort((a, b) => a.curve - b.curve).map((approach) => hitAt(store, approach));
}

function searchBlocks(store: CurveStore, beam: Beam, visit: (block: number) => number): void {
  if (store.size === 0) return;
  const { tree } = store;
  const box = new Float64Array(6);
  const cost = (node: number): number => {
    mapBox(beam.matrix, tree.nodes, node, box);
    // Rounding must not hide a curve that ties with the best so far.
    return leastDistance(beam, box) - beam.precision;
  };
  tree.search(beam.radius, cost, visit);
}

function leastDistance(beam: Beam, box: Float64Array): number {
  if (box[5] < beam.near) return Infinity;
  const x = Math.max(box[0], -box[3], 0);
  const y = Math.max(box[1], -box[4], 0);
  return Math.sqrt(x * x + y * y) / divisorAt(beam, box[5]);
}

function approachBlock(store: CurveStore, beam: Beam, block: number, best: Approach): void {
  const { blocks } = store;
  const curve = blocks.curveOf(block);
  if (!store.styles.isShown(curve)) return;
  const data = store.read(curve);
  const { forms } = store.styles;
  workspace ??= new Bezier();
  for (let span = blocks.firstSpan(block); span < blocks.endSpan(block); span++) {
    if (!workspace.load(data, span, beam.matrix)) continue;
    const low = fractionOfDomain(data, span);
    for (let i = 0; i < 2; i++) {
      const end = forms ? forms[4 * curve + 2 + i] : i;
      drawn[i] = end === i ? i : (end - low) / (fractionOfDomain(data, span + 1) - low);
    }
    approachPiece(beam, workspace, curve, span, best);
  }
}

function approachPiece(beam: Beam, piece: Bezier, curve: number, span: number, best: Approach): void {
  const { box } = piece;
  if (!(leastDistance(beam, box) - beam.precision <= best.distance) || box[5] < beam.near) return;
  if (piece.to < drawn[0] || piece.from > drawn[1]) return;
  const tolerance = beam.precision * divisorAt(beam, box[2]);
  const size = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  if (size <= tolerance || piece.bend() <= 8 * tolerance || !piece.canSplit) {
    approachChord(beam, piece, curve, span, best);
    return;
  }
  const halves = piece.split();
  const nearer = leastDistance(beam, halves[0].box) <= leastDistance(beam, halves[1].box) ? 0 : 1;
  approachPiece(beam, halves[nearer], curve, span, best);
  approachPiece(beam, halves[1 - nearer], curve, span, best);
}

function approachChord(beam: Beam, piece: Bezier, curve: number, span: number, best: Approach): void {
  const { points, base } = piece;
  const last = 4 * piece.degree;
  const x = base[0] + points[0];
  const y = base[1] + points[1];
  const z = base[2] + points[2];
  const dx = points[last] - points[0];
  const dy = points[last + 1] - points[1];
  const dz = points[last + 2] - points[2];
  // The part of the chord that is drawn and lies past the near plane, and its ends on the screen.
  const from = Math.max(
    z < beam.near ? (beam.near - z) / dz : 0,
    drawn[0] > piece.from ? fractionAt(piece, drawn[0]) : 0,
  );
  const to = Math.min(
    z + dz < beam.near ? (beam.near - z) / dz : 1,
    drawn[1] < piece.to ? fractionAt(piece, drawn[1]) : 1,
  );
  const fromW = divisorAt(beam, z + from * dz);
  const toW = divisorAt(beam, z + to * dz);
  const startX = (x + from * dx) / fromW;
  const startY = (y + from * dy) / fromW;
  const alongX = (x + to * dx) / toW - startX;
  const alongY = (y + to * dy) / toW - startY;
  const along = Math.min(Math.max(-(startX * alongX + startY * alongY) / (alongX ** 2 + alongY ** 2) || 0, 0), 1);
  const distance = Math.sqrt((startX + along * alongX) ** 2 + (startY + along * alongY) ** 2);
  const wins = distance < best.distance || (distance === best.distance && curve > best.curve);
  if (!wins || !(from <= to && from >= 0 && to <= 1)) return;
  const inSpace = from + (to - from) * unweighted(along, fromW, toW);
  const u = piece.from + (piece.to - piece.from) * unweighted(inSpace, points[3], points[last + 3]);
  Object.assign(best, { distance, curve, span, u });
}

/** How much of its chord a flat piece has covered at u of its span. */
function fractionAt({ from, to, points, degree }: Bezier, u: number): number {
  return unweighted((u - from) / (to - from), points[4 * degree + 3], points[3]);
}

/** The parameter at which a rational line with these end weights has gone `fraction` of its length. */
function unweighted(fraction: number, startWeight: number, endWeight: number): number {
  return (fraction * startWeight) / (fraction * startWeight + (1 - fraction) * endWeight);
}

function hitAt(store: CurveStore, { curve, span, u }: Approach): Hit {
  const data = store.read(curve);
  const { knots, knotStart, degree, pointCount } = data;
  const [low, high] = [knots[knotStart + span], knots[knotStart + span + 1]];
  const t = u === 1 ? high : Math.min(low + u * (high - low), high);
  // At a jump the curve's value comes from the right, so the left side's own parameter is the double before.
  const isJump = t === knots[knotStart + span + 1 + degree] && t < knots[knotStart + pointCount];
  const point = new Float64Array(3);
  const piece = workspace as Bezier;
  piece.load(data, span, IDENTITY);
  piece.writePoint(u, point, 0);
  return { index: curve, t: isJump ? nextDouble(t, -1) : t, point: [...point] };
}

import { nextDouble } from '../numeric/rounding.js';
import { Bezier } from './bezier.js';
import { fractionOfDomain } from './blocks.js';
import type { CurveStore } from './curve-store.js';
import { divisorAt, IDENTITY, mapBox, type View } from './view.js';

/** What lies within `radius` of the middle of a view. Distances are found to within `precision`. */
export interface Beam extends Pick<View, 'matrix' | 'isPerspective' | 'near'> {
  readonly radius: number;
  readonly precision: number;
  /** How far a point at the beam's edge moves for one unit of depth, where w is 1. */
  readonly parallax: number;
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
  // The spans' ends narrow the beam at little cost. Only the spans left in it are halved, the likeliest first.
  const candidates: { curve: number; span: number; least: number; likely: number }[] = [];
  let limit = beam.radius;
  searchBlocks(store, beam, (block) => {
    visitSpans(store, beam, block, (piece, curve, span) => {
      const least = leastDistance(beam, piece.box) - beam.precision;
      if (least > limit) return;
      candidates.push({ curve, span, least, likely: chordDistance(beam, piece) });
      if (drawn[0] <= 0 && drawn[1] >= 1)
        limit = Math.min(limit, endDistance(beam, piece, 0), endDistance(beam, piece, piece.degree));
    });
    return limit;
  });
  const best: Approach = { distance: beam.radius, curve: -1, span: 0, u: 0 };
  for (const { curve, span, least } of candidates.sort((a, b) => a.likely - b.likely)) {
    if (least <= Math.min(limit, best.distance))
      approachPiece(beam, loadSpan(store, beam, curve, span) as Bezier, curve, span, best);
  }
  return best.curve < 0 ? undefined : hitAt(store, best);
}

/** The nearest place of each shown curve that enters the beam, in the curves' order. */
export function allHits(store: CurveStore, beam: Beam): Hit[] {
  const found = new Map<number, Approach>();
  searchBlocks(store, beam, (block) => {
    visitSpans(store, beam, block, (piece, curve, span) => {
      const best = found.get(curve) ?? { distance: beam.radius, curve: -1, span: 0, u: 0 };
      approachPiece(beam, piece, curve, span, best);
      if (best.curve >= 0) found.set(curve, best);
    });
    return beam.radius;
  });
  return [...found.values()].sort((a, b) => a.curve - b.curve).map((approach) => hitAt(store, approach));
}

function searchBlocks(store: CurveStore, beam: Beam, visit: (block: number) => number): void {
  if (store.size === 0) return;
  const { tree } = store;
  const box = new Float64Array(6);
  const matrix = Float64Array.from(beam.matrix);
  const cost = (node: number): number => {
    mapBox(matrix, tree.nodes, node, box);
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

function endDistance(beam: Beam, { points, base }: Bezier, point: number): number {
  const x = base[0] + points[4 * point];
  const y = base[1] + points[4 * point + 1];
  const z = base[2] + points[4 * point + 2];
  return z < beam.near ? Infinity : Math.sqrt(x * x + y * y) / divisorAt(beam, z);
}

function visitSpans(
  store: CurveStore,
  beam: Beam,
  block: number,
  visit: (piece: Bezier, curve: number, span: number) => void,
): void {
  const { blocks } = store;
  const curve = blocks.curveOf(block);
  for (let span = blocks.firstSpan(block); store.styles.isShown(curve) && span < blocks.endSpan(block); span++) {
    const piece = loadSpan(store, beam, curve, span);
    if (piece) visit(piece, curve, span);
  }
}

/** Fills the workspace and `drawn`. Undefined for an empty span. */
function loadSpan(store: CurveStore, beam: Beam, curve: number, span: number): Bezier | undefined {
  const data = store.read(curve);
  const { forms } = store.styles;
  workspace ??= new Bezier();
  for (let i = 0; i < 2; i++) {
    const end = forms ? forms[4 * curve + 2 + i] : i;
    const low = end === i ? 0 : fractionOfDomain(data, span);
    drawn[i] = end === i ? i : (end - low) / (fractionOfDomain(data, span + 1) - low);
  }
  return workspace.load(data, span, beam.matrix) ? workspace : undefined;
}

function approachPiece(beam: Beam, piece: Bezier, curve: number, span: number, best: Approach): void {
  const { box } = piece;
  if (!(leastDistance(beam, box) - beam.precision <= best.distance) || box[5] < beam.near) return;
  if (piece.to < drawn[0] || piece.from > drawn[1]) return;
  const size = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const error = Math.min(piece.bend() / 8, 2 * size) / divisorAt(beam, box[2]);
  if (error <= beam.precision || !piece.canSplit) {
    approachChord(beam, piece, curve, span, best);
    return;
  }
  // A chord rules out far more than a box does, once its piece is nearly flat.
  if (chordDistance(beam, piece) - (1 + beam.parallax) * error - beam.precision > best.distance) return;
  const halves = piece.split();
  const nearer = chordDistance(beam, halves[0]) <= chordDistance(beam, halves[1]) ? 0 : 1;
  approachPiece(beam, halves[nearer], curve, span, best);
  approachPiece(beam, halves[1 - nearer], curve, span, best);
}

/** From the middle of the beam to a piece's whole chord; 0 if the near plane cuts the piece. */
function chordDistance(beam: Beam, { points, base, degree, box }: Bezier): number {
  if (box[2] < beam.near) return 0;
  const startW = divisorAt(beam, base[2] + points[2]);
  const endW = divisorAt(beam, base[2] + points[4 * degree + 2]);
  const x = (base[0] + points[0]) / startW;
  const y = (base[1] + points[1]) / startW;
  const dx = (base[0] + points[4 * degree]) / endW - x;
  const dy = (base[1] + points[4 * degree + 1]) / endW - y;
  const along = nearestAlong(x, y, dx, dy);
  return Math.sqrt((x + along * dx) * (x + along * dx) + (y + along * dy) * (y + along * dy));
}

/** How far along a segment it comes nearest to (0, 0). */
function nearestAlong(x: number, y: number, dx: number, dy: number): number {
  return Math.min(Math.max(-(x * dx + y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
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
  const along = nearestAlong(startX, startY, alongX, alongY);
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

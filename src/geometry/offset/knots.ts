// A cubic spline's error grows with the fourth power of a span's width, so an interval with the error e needs a number
// of spans in proportion to the fourth root of e. That number is its demand. Knots go where demand is shared evenly.
import { addScaled, norm, scale, sequence, subtract } from '../../numeric/vector.js';
import type { Cell, Joint } from './hermite.js';

/** The spans between two fixed knots. */
export interface Section {
  /** Of the spans, from the section's start to its end. */
  readonly edges: number[];
  /** Of the knot at its start. */
  readonly multiplicity: number;
}

/** The error to aim for, in tolerances. */
const AIM = 0.85;
/** The error of a least-squares spline beside that of Hermite cubics on the same spans. */
const GAIN = 384 / 720;
/** The error left by a unit jump in derivative 1, 2 or 3, on unit spans, at a knot repeated once too few. */
const JUMP_ERRORS = [0.1, 0.01, 0.002];
/** The demand that may go unmet in a section, rather than cost it another span. */
const SLACK = 0.2;
/** How many spans on each side of one that fails are laid out anew. */
const NEIGHBOURS = 2;

/** A first layout. A joint gets a fixed knot, repeated as need be, if the offset loses enough smoothness there. */
export function firstSections(cells: Cell[], tolerance: number): Section[] {
  const demands = cells.map(({ error }) => Math.max(((error * GAIN) / AIM) ** 0.25, 0.25));
  const spanAt = (i: number): number => (cells[i].to - cells[i].from) / demands[i];
  const sections: Section[] = [];
  let [first, multiplicity] = [0, 4];
  for (let i = 1; i <= cells.length; i++) {
    const joint = cells[i]?.joint;
    const next = joint ? multiplicityAt(joint, Math.min(spanAt(i - 1), spanAt(i)), tolerance) : 0;
    if (next === 0 && i < cells.length) continue;
    const edges = [cells[first].from, ...cells.slice(first, i).map(({ to }) => to)];
    sections.push({ edges: spread(edges, demands.slice(first, i)), multiplicity });
    [first, multiplicity] = [i, next];
  }
  return sections;
}

/** Evens out the errors of the spans, which are listed section after section, with as many spans as they ask for. */
export function balance(sections: Section[], errors: number[]): Section[] {
  return mapSections(sections, errors, (edges, own) => spread(edges, own.map(demandOf)));
}

/** Adds a span to the neighbourhood of each that fails, and leaves the rest alone. */
export function repair(sections: Section[], errors: number[]): Section[] {
  return mapSections(sections, errors, (edges, own) => {
    const isNearFailure = (i: number): boolean =>
      own.slice(Math.max(i - NEIGHBOURS, 0), i + NEIGHBOURS + 1).some((error) => error > 1);
    const repaired = [edges[0]];
    for (let first = 0, end = 1; first < own.length; first = end++) {
      if (!isNearFailure(first)) {
        repaired.push(edges[end]);
        continue;
      }
      while (end < own.length && isNearFailure(end)) end++;
      const demands = own.slice(first, end).map(demandOf);
      repaired.push(...spread(edges.slice(first, end + 1), demands, end - first + 1).slice(1));
    }
    return repaired;
  });
}

/** The clamped knot vector. */
export function knotsOf(sections: Section[]): number[] {
  const knots: number[] = [];
  for (const { edges, multiplicity } of sections) {
    for (let i = 1; i < multiplicity; i++) knots.push(edges[0]);
    for (let i = 0; i < edges.length - 1; i++) knots.push(edges[i]);
  }
  const end = sections[sections.length - 1].edges.at(-1) as number;
  return [...knots, end, end, end, end];
}

function mapSections(
  sections: Section[],
  errors: number[],
  layOut: (edges: number[], errors: number[]) => number[],
): Section[] {
  let used = 0;
  return sections.map(({ edges, multiplicity }) => {
    const own = errors.slice(used, used + edges.length - 1);
    used += own.length;
    return { edges: layOut(edges, own), multiplicity };
  });
}

/** Bounded, since the fourth-power law holds only for small changes. */
function demandOf(error: number): number {
  return Math.min(Math.max((error / AIM) ** 0.25, 0.6), 2);
}

/** The edges of spans that each meet an equal demand, of at most 1. `demands[i]` lies between edges i and i + 1. */
function spread(edges: number[], demands: number[], fewest = 1): number[] {
  const total = demands.reduce((sum, demand) => sum + demand);
  const count = Math.max(Math.ceil(total - SLACK), fewest);
  let [i, met] = [0, 0];
  const inner = sequence(count - 1, (k) => {
    const wanted = (total * (k + 1)) / count;
    while (met + demands[i] < wanted) met += demands[i++];
    return edges[i] + ((wanted - met) / demands[i]) * (edges[i + 1] - edges[i]);
  });
  return [edges[0], ...inner, edges[edges.length - 1]];
}

/** How often a knot must occur at the joint, from 0 to 3, among spans of about this width. */
function multiplicityAt({ parallels, widths }: Joint, spanWidth: number, tolerance: number): number {
  // Among joints that lie closer than the knots, a jump is one step of many that together are smooth.
  const span = Math.min(spanWidth, Math.max(...widths));
  // The first three derivatives on each side, for a parameter in which the span is 1, by one-sided differences.
  const [before, after] = parallels.map((parallel, side) => {
    const ratio = span / widths[side];
    const step = (Math.min(ratio, 1) / 32) * (side ? 1 : -1);
    const [near, middle, far] = sequence(3, (i) => scale(parallel.velocity(1 - side + i * step), ratio));
    const first = subtract(middle, near);
    const second = subtract(subtract(far, middle), first);
    return [near, scale(addScaled(first, -0.5, second), ratio / step), scale(second, (ratio / step) ** 2)];
  });
  const order = JUMP_ERRORS.findIndex((error, i) => error * norm(subtract(after[i], before[i])) > 0.5 * tolerance);
  return order < 0 ? 0 : 3 - order;
}

import { bezier, type Cubic } from './cubic.js';
import type { Cell } from './hermite.js';
import { balance, firstSections, knotsOf, repair } from './knots.js';
import { SampledOffset } from './least-squares.js';

/** The most cells in one fit. It bounds the memory, and what one awkward place costs. */
const WINDOW = 1024;
const BALANCINGS = 2;
const REPAIRS = 5;
/** How often the cells beside a place that no fit holds are fitted anew. */
const RETRIES = 2;
/** In a cell narrower than this beside its parameters, their rounding would move the knots too far. */
const NARROWEST = 1e-12;

/** Replaces Hermite cubics by smoother splines with fewer points, wherever those hold the cells' samples too. */
export function fitCells(cells: Iterable<Cell>, tolerance: number): Cubic[] {
  const cubics: Cubic[] = [];
  let window: Cell[] = [];
  let crowded = 0;
  for (const cell of cells) {
    const size = Math.max(Math.abs(cell.from), Math.abs(cell.to));
    // Narrow spans are widened, which pushes on the knots that follow.
    const isNarrow = cell.to - cell.from <= NARROWEST * size;
    if (isNarrow || crowded > 0 || window.length === WINDOW) {
      cubics.push(...fitWindow(window, tolerance, RETRIES));
      window = [];
    }
    if (isNarrow || crowded > 0) cubics.push(hermiteOf(cell));
    else window.push(cell);
    crowded = isNarrow ? 1 : 0;
  }
  return cubics.concat(fitWindow(window, tolerance, RETRIES));
}

function hermiteOf({ from, to, points }: Cell): Cubic {
  return bezier(from, to, points);
}

function fitWindow(cells: Cell[], tolerance: number, retries: number): Cubic[] {
  if (cells.length < 2) return cells.map(hermiteOf);
  const sampled = new SampledOffset(cells, tolerance);
  let sections = firstSections(cells, tolerance);
  let best: Cubic | undefined;
  let failures: number[][] = [];
  for (let round = 0; round <= BALANCINGS + REPAIRS; round++) {
    const knots = knotsOf(sections);
    if (best && knots.length >= best.knots.length) break;
    const fit = sampled.fit(knots);
    if (!fit) break;
    failures = fit.failures;
    if (failures.length === 0) best = fit.cubic;
    if (round < BALANCINGS) sections = balance(sections, fit.errors);
    else if (fit.errors.some((error) => error > 1)) sections = repair(sections, fit.errors);
    else break;
  }
  if (best) return best.points.length / 2 <= 3 * cells.length + 1 ? [best] : cells.map(hermiteOf);
  if (retries === 0 || failures.length === 0) return cells.map(hermiteOf);

  const cubics: Cubic[] = [];
  let first = 0;
  for (const [i, cell] of cells.entries()) {
    if (!failures.some(([from, to]) => from < cell.to && to > cell.from)) continue;
    cubics.push(...fitWindow(cells.slice(first, i), tolerance, retries - 1), hermiteOf(cell));
    first = i + 1;
  }
  return cubics.concat(fitWindow(cells.slice(first), tolerance, retries - 1));
}

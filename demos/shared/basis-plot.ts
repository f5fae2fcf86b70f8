import { type Basis, type Tabulation, tabulate } from 'deboor';
import type { Gpu } from 'deboor/gpu';
import { freshContext, strokePath } from './canvas.js';
import { breakpointsOf, rounded, sequence } from './numbers.js';
import { color, onThemeChange } from './theme.js';

export interface BasisView {
  readonly basis: Basis;
  /** Control points whose functions stand out. */
  readonly highlighted?: readonly number[];
  readonly markedKnot?: number;
}

const [SIDE, TOP, BOTTOM] = [22, 8, 26];
const SAMPLES = 1200;

/** Basis functions over their knots. They come from the GPU's tabulation where there is a GPU. */
export class BasisPlot {
  private gpu: Gpu | undefined;
  private view: BasisView | undefined;
  private shown: { basis: Basis; table: Tabulation<Float32Array | Float64Array> } | undefined;
  private isTabulating = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly placeholder = '',
  ) {
    new ResizeObserver(() => this.draw()).observe(canvas);
    onThemeChange(() => this.draw());
  }

  useGpu(gpu: Gpu | undefined): void {
    this.gpu = gpu;
    this.shown = undefined;
    this.tabulate();
  }

  show(view: BasisView | undefined): void {
    this.view = view;
    this.draw();
    this.tabulate();
  }

  toX(t: number): number {
    const [start, end] = this.view?.basis.domain ?? [0, 1];
    return SIDE + ((t - start) / (end - start)) * (this.canvas.clientWidth - 2 * SIDE);
  }

  toParameter(x: number): number {
    const [start, end] = this.view?.basis.domain ?? [0, 1];
    return start + ((x - SIDE) / (this.canvas.clientWidth - 2 * SIDE)) * (end - start);
  }

  private async tabulate(): Promise<void> {
    const basis = this.view?.basis;
    if (this.isTabulating || !basis || (this.shown && isSame(basis, this.shown.basis))) return;
    this.isTabulating = true;
    const onGpu = await this.gpu?.tabulate(basis, { count: SAMPLES }).catch(() => undefined);
    this.shown = { basis, table: onGpu ?? tabulate(basis, { count: SAMPLES }) };
    this.canvas.dataset.source = onGpu ? 'gpu' : 'cpu';
    this.isTabulating = false;
    this.show(this.view);
  }

  private draw(): void {
    const { canvas, view } = this;
    const context = freshContext(canvas);
    const floor = canvas.clientHeight - BOTTOM;
    Object.assign(context, { textAlign: 'center', fillStyle: color('faint') });
    if (!view) {
      context.fillText(this.placeholder, canvas.clientWidth / 2, canvas.clientHeight / 2);
      return;
    }
    this.drawFunctions(context, view.highlighted ?? [], floor);
    const { basis, markedKnot } = view;
    const copies = new Map<number, number>();
    for (const knot of basis.knots) copies.set(knot, (copies.get(knot) ?? 0) + 1);
    let clearFrom = -Infinity;
    for (const knot of breakpointsOf(basis)) {
      const x = this.toX(knot);
      context.fillStyle = color(knot === markedKnot ? 'warm' : basis.domain.includes(knot) ? 'faint' : 'ink');
      context.fill(new Path2D(`M${x} ${floor + 1}l6 10h-12z`));
      const label = `${rounded(knot, 3)}${(copies.get(knot) as number) > 1 ? ` ×${copies.get(knot)}` : ''}`;
      const half = context.measureText(label).width / 2;
      const middle = Math.min(Math.max(x, half + 2), this.canvas.clientWidth - half - 2);
      if (middle - half < clearFrom) continue;
      context.fillText(label, middle, floor + 22);
      clearFrom = middle + half + 6;
    }
  }

  private drawFunctions(context: CanvasRenderingContext2D, highlighted: readonly number[], floor: number): void {
    if (!this.shown) return;
    const { basis, table } = this.shown;
    const width = basis.degree + 1;
    const paths = sequence(basis.size, (): number[][] => []);
    for (const [at, value] of table.values.entries()) {
      const sample = Math.floor(at / width);
      const x = SIDE + (sample / (SAMPLES - 1)) * (this.canvas.clientWidth - 2 * SIDE);
      paths[table.first[sample] + (at % width)].push([x, floor - value * (floor - TOP)]);
    }
    const points = basis.size - (basis.periodic ? basis.degree : 0);
    const isLit = (index: number): boolean => highlighted.includes(index % points);
    for (const [index, path] of paths.entries())
      if (path.length > 0 && !isLit(index)) strokePath(context, path, color('accent'), 1);
    for (const [index, path] of paths.entries()) if (isLit(index)) strokePath(context, path, color('warm'), 2.5);
  }
}

function isSame(a: Basis, b: Basis): boolean {
  return (
    a.degree === b.degree &&
    a.periodic === b.periodic &&
    a.knots.length === b.knots.length &&
    a.knots.every((knot, i) => knot === b.knots[i])
  );
}

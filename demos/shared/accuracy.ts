import type { Spline } from 'deboor';
import type { Gpu, Verdict } from 'deboor/gpu';
import { isGone } from './adapter.js';

const SAMPLES = { count: 512 };
const CHECKS_AT_ONCE = 16;

/** Keeps an element up to date with the GPU's worst error over some curves. Each curve is checked once. */
export class AccuracyMonitor {
  private readonly gpu: Gpu;
  private readonly output: HTMLElement;
  private readonly verdicts = new WeakMap<Spline, Verdict | undefined>();
  private latest: (() => readonly Spline[]) | undefined;
  private isRunning = false;

  constructor(gpu: Gpu, output: HTMLElement) {
    this.gpu = gpu;
    this.output = output;
  }

  /** Cheap to call often: the curves are asked for only when the last check is over. */
  watch(splines: () => readonly Spline[]): void {
    this.latest = splines;
    if (this.isRunning) return;
    this.isRunning = true;
    setTimeout(() => this.run(), 100);
  }

  private async run(): Promise<void> {
    const source = this.latest as () => readonly Spline[];
    this.latest = undefined;
    const splines = source();
    const unchecked = splines.filter((spline) => !this.verdicts.has(spline));
    try {
      for (let done = 0; done < unchecked.length && (done === 0 || !this.latest); done += CHECKS_AT_ONCE) {
        await Promise.all(unchecked.slice(done, done + CHECKS_AT_ONCE).map((spline) => this.check(spline)));
        if (done % (16 * CHECKS_AT_ONCE) === 0) this.show(splines);
      }
    } catch {
      return;
    }
    this.show(splines);
    this.isRunning = false;
    if (this.latest) this.watch(this.latest);
  }

  private async check(spline: Spline): Promise<void> {
    const origin = spline.points.subarray(0, spline.dimension);
    const verdict = await this.gpu.verify(spline, SAMPLES, { origin }).catch((error: unknown) => {
      if (isGone(error)) throw error;
      return undefined;
    });
    this.verdicts.set(spline, verdict);
  }

  private show(splines: readonly Spline[]): void {
    const verdicts = splines.flatMap((spline) => this.verdicts.get(spline) ?? []);
    const worst = verdicts.reduce((a, b) => (b.maxError / b.bound > a.maxError / a.bound ? b : a), verdicts[0]);
    const passed = verdicts.filter(({ ok }) => ok).length;
    this.output.className = passed === verdicts.length ? 'good' : 'bad';
    this.output.textContent = worst
      ? `GPU against CPU: ${worst.maxError.toExponential(1)} (bound ${worst.bound.toExponential(1)}), ` +
        `${passed} of ${splines.length} verified`
      : '';
  }
}

import type { Gpu } from 'deboor/gpu';
import { BasisPlot } from '../shared/basis-plot.js';
import { byId } from '../shared/dom.js';
import { rounded, sequence } from '../shared/numbers.js';
import { Plot } from '../shared/plot.js';
import { type halvings, SAMPLES, type Study } from './study.js';

const HEIGHT = 172;

/** Everything under the stage. */
export class Plots {
  private gpu: Gpu | undefined;
  private latest: Study | undefined;
  private readonly bases = ['before', 'after'].map((id) => new BasisPlot(byId(id)));
  private readonly distance = new Plot(byId('distance'), {
    xLabel: 't',
    logY: true,
    height: HEIGHT,
    series: [
      { label: 'CPU', token: 'warm' },
      { label: 'bound', token: 'warm', dashed: true },
      { label: 'GPU', token: 'accent' },
      { label: 'bound', token: 'accent', dashed: true },
      { label: 'guaranteed', token: 'ink', dashed: true },
    ],
  });
  private readonly convergence = new Plot(byId('convergence'), {
    xLabel: 'spans',
    logX: true,
    logY: true,
    height: HEIGHT,
    series: [
      { label: 'largest gap', token: 'accent', dots: true },
      { label: 'order 2', token: 'faint', dashed: true },
    ],
  });

  useGpu(gpu: Gpu | undefined): void {
    this.gpu = gpu;
    for (const plot of this.bases) plot.useGpu(gpu);
  }

  async showStudy(study: Study): Promise<void> {
    const { before, after, t, bound, allowed, isSame, steps } = study;
    this.latest = study;
    this.bases[0].show({ basis: before.basis });
    this.bases[1].show({
      basis: after.basis,
      markedKnot: t,
      highlighted: steps[steps.length - 1].cuts.map(({ index }) => index),
    });
    Object.assign(byId('verdict'), {
      className: `verdict ${isSame ? 'good' : 'bad'}`,
      textContent: isSame
        ? `Same curve. The two are nowhere more than ${bound.toExponential(1)} apart, which is rounding.`
        : `Not the same curve. The two may be ${bound.toExponential(1)} apart, and rounding allows ${allowed.toExponential(1)}.`,
    });

    const onGpu = this.gpu && (await study.gpuDistances(this.gpu).catch(() => undefined));
    if (this.latest !== study) return;
    const [start, end] = before.domain;
    const level = (value: number | undefined): (number | undefined)[] => sequence(SAMPLES.count, () => value);
    // Zero has no place on a log scale, so it sits on a floor below rounding.
    const floored = (distances: number[] = [], floor: number): number[] =>
      distances.map((value) => Math.max(value, floor));
    const parameters = sequence(SAMPLES.count, (i) => start + ((end - start) * i) / (SAMPLES.count - 1));
    const columns = [
      floored(study.cpuDistances(), allowed * 1e-5),
      level(allowed),
      floored(onGpu?.distances, (onGpu?.bound ?? 0) * 1e-3),
      level(onGpu?.bound),
      level(bound),
    ];
    this.distance.show(parameters, ...columns);
    byId('distance').dataset.gpuWithinBound = String(onGpu?.distances.every((value) => value <= onGpu.bound));
  }

  showConvergence(levels: ReturnType<typeof halvings>): void {
    const [previous, last] = levels.slice(-2);
    this.convergence.show(
      levels.map(({ spans }) => spans),
      levels.map(({ gap }) => gap),
      levels.map(({ spans }) => 2 * last.gap * (last.spans / spans) ** 2),
    );
    const order = Math.log2(previous.gap / last.gap);
    byId('order').textContent =
      `Polygon to curve, as spans halve${order > 0.5 && order < 9 ? `: order ${rounded(order, 3)}` : ''}`;
  }
}

import { describe, expect, test } from 'vitest';
import { demoSite, drag, dropFile, pixelsOf } from '../support/browser.js';
import { describeSamples, sample } from '../support/samples.js';

const open = await demoSite();

const onScreen = (page, index, share) =>
  page.evaluate(
    ([index, share]) => {
      const { lines, rig, stage } = window.editor;
      const spline = lines.splines[index];
      const [x, y, z = 0] = spline.at(spline.domain[0] + share * (spline.domain[1] - spline.domain[0]));
      const { left, top } = stage.renderer.domElement.getBoundingClientRect();
      const [across, down] = rig.toScreen(rig.target.clone().set(x, y, z));
      return [left + across, top + down];
    },
    [index, share],
  );

describe.each(['webgpu', 'webgl'])('%s', (backend) => {
  test('a drag reshapes the drawn curve', async () => {
    const page = await open(backend, 'editor/');
    await page.getByText(backend === 'webgpu' ? /16 of 16 verified/ : /No WebGPU/).waitFor();
    const end = await onScreen(page, 0, 0);
    await drag(page, end, [end[0], end[1] + 120]);
    expect((await onScreen(page, 0, 0))[1]).toBeCloseTo(end[1] + 120, 0);
    expect((await pixelsOf(page)).isInked(await onScreen(page, 0, 0.01))).toBe(true);
  });
});

describeSamples('a real drawing', () => {
  test('shows 121 verified curves', async () => {
    const page = await open('webgpu', 'editor/');
    await page.getByText(/verified/).waitFor();
    await dropFile(page, 'part.dxf', sample('dxf/likely-fusion-121-splines.dxf'));
    await page.getByText(/121 of 121 verified/).waitFor();
  });
});

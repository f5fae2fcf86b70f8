import { readDrawing } from 'deboor/io';
import { describe, expect, test } from 'vitest';
import { demoSite, downloaded, drag, dropFile, pixelsOf } from '../support/browser.js';
import { screenPointOf } from '../support/editor.js';
import { expectClose } from '../support/expect.js';

const open = await demoSite();
const isBlue = ([red, , blue]) => blue > red + 30;

// WebGPU comes last, so that the test below can go on with its page.
describe.each(['webgl', 'webgpu'])('%s', (backend) => {
  test('a surface is drawn, dragged, refined, striped and kept', async () => {
    const page = await open.reusing(backend, 'surface/');
    const shown = () => page.waitForFunction(() => window.editor?.stage.frames > 0);
    const saved = async () =>
      readDrawing(await downloaded(page, () => page.getByLabel('Save').selectOption('JSON'))).surfaces[0].surface;
    const colourAt = async (point) => {
      const pixel = await screenPointOf(page, point);
      return (await pixelsOf(page)).at(...pixel);
    };
    await shown();
    await page.getByLabel('Isocurves').uncheck();
    const first = await saved();
    await page.keyboard.press('1');
    await drag(
      page,
      await screenPointOf(page, [...first.points.subarray(0, 3)]),
      await screenPointOf(page, [-85, -60, 0]),
    );
    const dragged = await saved();
    expectClose(dragged.points, first.points.with(0, -85), 0.5);
    await page.getByLabel('Control net').uncheck();
    expect([isBlue(await colourAt([-68, -57, 0])), isBlue(await colourAt([-68, 57, 0]))]).toEqual([true, false]);

    await page.mouse.dblclick(...(await screenPointOf(page, dragged.at(0.3, 0.7))));
    const refined = await saved();
    expect([refined.u.size, refined.v.size]).toEqual([7, 7]);
    expectClose([refined.u.knots[4], refined.v.knots[6]], [0.3, 0.7], 0.01);
    expectClose(refined.at(0.41, 0.62), dragged.at(0.41, 0.62), 1e-10);

    await page.getByLabel('Zebra stripes').check();
    const [[x, y], { at }] = [await screenPointOf(page, [0, 0, 0]), await pixelsOf(page)];
    const dark = Array.from({ length: 300 }, (_, i) => at(x, y - 150 + i)[0] < 100);
    expect(dark.filter((isDark, i) => i > 0 && isDark !== dark[i - 1]).length).toBeGreaterThan(3);

    await dropFile(page, 'bad.json', '{');
    await page.locator('.notices .bad').waitFor();
    await page.keyboard.press('Control+z');
    expect(await saved()).toEqual(dragged);
    await page.reload();
    await shown();
    expect(await saved()).toEqual(dragged);
  });
});

test('every example is drawn from the GPU, within its bound', async () => {
  const page = await open.reusing('webgpu', 'surface/');
  await page.locator('#accuracy.good').waitFor();
  await page.getByLabel('Control net').uncheck();
  for (const name of (await page.getByLabel('New').locator('option').allTextContents()).slice(1)) {
    await page.getByLabel('New').selectOption(name);
    const { at } = await pixelsOf(page);
    expect(Array.from({ length: 600 }, (_, i) => at(100 + i, 400)).filter(isBlue).length, name).toBeGreaterThan(60);
    await page.locator('#accuracy.good').waitFor();
  }
  expect(await page.evaluate(() => window.editor.view.meshes[0].backend)).toBe('gpu');
});

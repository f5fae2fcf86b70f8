import { writeDrawing } from 'deboor/io';
import { describe, expect, test } from 'vitest';
import { demoSite, dropFile, pixelsOf } from '../support/browser.js';
import { ARCH, editorWith } from '../support/editor.js';

const open = await demoSite();

describe.each(['webgpu', 'webgl'])('%s', (backend) => {
  test('an insertion is shown, verified and taken back, and a nudge is caught', async () => {
    const page = await open(backend, 'knots/');
    await page.getByText(backend === 'webgpu' ? /WebGPU: / : /No WebGPU/).waitFor();
    await dropFile(page, 'arch.json', writeDrawing({ curves: [{ spline: ARCH }] }, 'json'));
    await page.getByText(/Insertion 1 of 1/).waitFor();
    const gpuWithinBound = (value) =>
      page.locator(`[data-gpu-within-bound=${backend === 'webgpu' ? value : undefined}]`).waitFor();
    const labels = page.locator('#labels span');
    // Boehm's ratios for 1/2 among the knots 0 ×4, 1/3, 2/3, 1 ×4.
    await expect.poll(() => page.getByLabel('Parameter').inputValue()).toBe('0.5333');
    await page.getByLabel('Parameter').fill('0.5');
    expect(await labels.allTextContents()).toEqual(['0.75', '0.5', '0.25']);
    await page.getByText(/^Same curve/).waitFor();
    await gpuWithinBound(true);

    const stage = await page.locator('#stage').boundingBox();
    const [x, y] = await labels.nth(1).evaluate(({ style }) => [style.left, style.top].map(Number.parseFloat));
    expect((await pixelsOf(page)).at(stage.x + x, stage.y + y)).toEqual([0xd9, 0x5f, 0]);

    await page.getByLabel('Multiplicity').fill('3');
    await page.getByLabel('View').selectOption("De Boor's triangle");
    await page.getByText(/has landed on the curve/).waitFor();
    await page.getByLabel('View').selectOption('Refinement');
    await page.getByText(/as spans halve: order (1\.9|2)/).waitFor();
    await page.getByLabel('View').selectOption('Removal');
    await page.getByText(/first polygon is back, to within (0.0e\+0|\d\.\de-1\d)/).waitFor();

    await page.getByLabel('Nudge a point').check();
    await page.locator('.verdict.bad', { hasText: 'Not the same curve' }).waitFor();
    await page.getByText(/cannot come out/).waitFor();
    await gpuWithinBound(false);
  });
});

test("every example passes, and so does the editor's curve", async () => {
  const { page } = await editorWith(await open('webgpu', 'editor/'));
  await page.getByRole('link', { name: 'Knots' }).click();
  await page.getByText(/WebGPU: /).waitFor();
  for (const name of await page.getByLabel('From').locator('option').allTextContents()) {
    await page.getByLabel('From').selectOption(name);
    await page.locator('.verdict.good').waitFor();
  }
  await expect.poll(() => page.getByLabel('Parameter').inputValue()).toBe('0.5333');
  expect(await page.locator('.notices .bad').count()).toBe(0);
});

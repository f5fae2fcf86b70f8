import { expect, test } from 'vitest';
import { demoSite, dropFile, pixelsOf } from '../support/browser.js';

const open = await demoSite();
const errorOf = async (page, method) =>
  Number(await page.locator('label', { hasText: method }).first().locator('output').textContent());

test("on Runge's function the polynomial diverges and the spline converges", async () => {
  const page = await open('webgl', 'fitting/');
  // The classical figures for 11 and 21 even samples on [−5, 5] are 1.92 and 59.8.
  await expect.poll(() => errorOf(page, 'One polynomial')).toBe(1.9);
  const coarse = await errorOf(page, 'Interpolation');
  await page.getByLabel('Samples').fill('21');
  expect(await errorOf(page, 'One polynomial')).toBe(60);
  expect(await errorOf(page, 'Interpolation')).toBeLessThan(coarse / 5);

  // Free cubic knots need an even number of values.
  await page.getByLabel('Samples').fill('12');
  for (const box of await page.locator('#methods input').all()) await box.check();
  const outputs = await page.locator('#methods output').allTextContents();
  expect(outputs.filter((text) => !/^\d\.\de[+-]\d+$|^no solution$|^none found$/.test(text))).toEqual([]);
});

test('points come from clicks, a sketch that is fitted as it goes, and a file', async () => {
  const page = await open('webgl', 'fitting/');
  for (const x of [100, 180, 260]) await page.mouse.click(x, 150 + (x % 7) * 10);
  await page.getByText(/^3 points/).waitFor();

  const path = Array.from({ length: 40 }, (_, i) => [300 + 11 * i, 280 + 60 * Math.sin(i / 5)]);
  await page.mouse.move(...path[0]);
  await page.mouse.down();
  for (const pixel of path.slice(1)) await page.mouse.move(...pixel);
  const { near } = await pixelsOf(page);
  const isColoured = (pixel) => near(pixel).some((rgb) => Math.max(...rgb) - Math.min(...rgb) > 80);
  const between = (i) => path[i].map((value, axis) => (value + path[i + 1][axis]) / 2);
  expect([10, 15, 20].map((i) => isColoured(between(i)))).toEqual([true, true, true]);
  await page.mouse.up();
  await page.getByText(/^\d\d points/).waitFor();

  await dropFile(page, 'points.csv', 'x;y\n0;0\n1;0,5\n2;0,25\n3;1\n4;2,5\n');
  await page.getByText(/^5 points/).waitFor();
  expect(await errorOf(page, 'Interpolation')).toBeLessThan(1e-12);
  await dropFile(page, 'bad.csv', '0,0\n1,oops\n2,2\n');
  await page.locator('.notices .bad').waitFor();
  await page.getByText(/^5 points/).waitFor();
});

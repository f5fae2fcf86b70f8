import { arcLength, circle, closestPoint, verifySameShape } from 'deboor';
import { describe, expect, test } from 'vitest';
import { levelOffset } from '../../demos/editor/edits.js';
import { demoSite, drag, pixelsOf } from '../support/browser.js';
import { ARCH, editorWith, gap, pointOf, resetEditor, TAIL } from '../support/editor.js';
import { expectClose } from '../support/expect.js';

const open = await demoSite();
/** About two pixels of the test drawing. */
const NEAR = 0.5;

describe.each(['webgpu', 'webgl'])('%s', (backend) => {
  const start = async (options) => editorWith(await resetEditor(await open.reusing(backend, 'editor/', options)));

  test('points and the curve itself can be dragged, and every step undone and redone', async () => {
    const { page, curves, toScreen, click, press } = await start();
    const isDrawn = async (point) => (await pixelsOf(page)).isInked(await toScreen(point));
    await click(ARCH.at(0.5));
    await page.getByText(`length ${Number(arcLength(ARCH).toPrecision(7))}`).waitFor();
    await drag(page, await toScreen([40, 50]), await toScreen([45, -20]));
    const [moved] = await curves();
    expectClose(moved.points, ARCH.points.with(4, 45).with(5, -20), NEAR);
    expect([await isDrawn(moved.at(0.3)), await isDrawn(ARCH.at(0.3))]).toEqual([true, false]);

    await drag(page, await toScreen(moved.at(0.8)), await toScreen([95, 10]));
    const [pulled] = await curves();
    expect(closestPoint(pulled, [95, 10]).distance).toBeLessThan(NEAR);
    await press('Control+z', 'Control+z');
    expect(await curves()).toEqual([ARCH, TAIL]);
    expect(await isDrawn(ARCH.at(0.3))).toBe(true);
    await press('Control+Shift+z', 'Control+y');
    expect(await curves()).toEqual([pulled, TAIL]);

    await page.mouse.move(...(await toScreen([0, 0])));
    await page.mouse.down();
    await page.mouse.move(...(await toScreen([20, -20])));
    await press('Escape');
    await page.mouse.up();
    expect(await curves()).toEqual([pulled, TAIL]);
    expect(await page.evaluate(() => [...window.editor.lines.splines[0].points])).toEqual([...pulled.points]);
  });

  test('curves are drawn by control points, by fit points and freehand', async () => {
    const { page, curves, toScreen, click, press } = await start();
    const points = [
      [10, -5],
      [30, -25],
      [60, -5],
      [90, -25],
    ];
    const draw = async (key, ...clicks) => {
      await press(key);
      for (const point of clicks) await click(point);
    };
    await draw('p', ...points);
    await press('Enter');
    await draw('i', ...points, points[0]);
    await press('d');
    const stroke = Array.from({ length: 16 }, (_, i) => [20 + 5 * i, 12 + 6 * Math.sin(i / 2)]);
    for (const [i, point] of stroke.entries()) {
      await page.mouse.move(...(await toScreen(point)));
      if (i === 0) await page.mouse.down();
    }
    await page.mouse.up();

    const [, , controlled, fitted, freehand] = await curves();
    expectClose(controlled.points, points.flat(), NEAR);
    expect(fitted.periodic).toBe(true);
    for (const point of points) expect(closestPoint(fitted, point).distance).toBeLessThan(NEAR);
    for (const point of stroke) expect(closestPoint(freehand, point).distance).toBeLessThan(2 * NEAR);
    expect(freehand.basis.size).toBeLessThan(stroke.length);
    expect((await pixelsOf(page)).isInked(await toScreen(freehand.at(0.4)))).toBe(true);
  });

  test('points are selected, typed, weighted, added and deleted', async () => {
    const { page, curves, toScreen, click, press, type, selection } = await start();
    await click(ARCH.at(0.5));
    await click([10, 40]);
    await page.keyboard.down('Shift');
    await click([100, 45]);
    await page.keyboard.up('Shift');
    expect((await selection()).points).toEqual([1, 4]);
    await drag(page, await toScreen([25, 55]), await toScreen([80, 10]));
    expect((await selection()).points).toEqual([2, 3]);

    await click([10, 40]);
    await type('x', 12.125);
    await type('weight', 3);
    const [typed] = await curves();
    expect([pointOf(typed, 1), [...typed.weights]]).toEqual([
      [12.125, 40],
      [1, 3, 1, 1, 1, 1],
    ]);
    await type('weight', -1);
    await page.getByText(/weights\[1\]/).waitFor();
    expect((await curves())[0]).toEqual(typed);
    expect(await page.getByLabel('weight').inputValue()).toBe('3');

    await press('a');
    await click([58, 45]);
    const [longer] = await curves();
    expect(longer.basis.size).toBe(7);
    expect(gap(pointOf(longer, 3), [58, 45])).toBeLessThan(NEAR);
    await press('Delete');
    expect((await curves())[0].points).toEqual(typed.points);
  });

  test('knots are inserted on the curve, and dragged and removed on the strip', async () => {
    const { page, curves, click, press, selection } = await start();
    await press('k');
    await click(ARCH.at(0.5));
    const [finer] = await curves();
    expect(finer.knots[5]).toBeCloseTo(0.5, 2);
    expect(verifySameShape(finer, ARCH)).toBeLessThan(1e-10);

    const strip = await page.locator('#strip').boundingBox();
    const middle = [strip.x + strip.width / 2, strip.y + strip.height - 20];
    await drag(page, middle, [middle[0] + strip.width / 10, middle[1]]);
    expect((await selection()).knot).toBeCloseTo(0.606, 1);
    expect((await curves())[0].knots[5]).toBe((await selection()).knot);
    await press('Control+z');
    await page.mouse.dblclick(...middle);
    expectClose((await curves())[0].points, ARCH.points, 1e-10);

    expect(await page.locator('#strip').getAttribute('data-source')).toBe(backend === 'webgpu' ? 'gpu' : 'cpu');
    const warmPixels = async () => {
      const { at } = await pixelsOf(page);
      const column = Array.from({ length: strip.height - 30 }, (_, y) => at(middle[0], strip.y + y));
      return column.filter(([red, , blue]) => red > blue + 100).length;
    };
    expect(await warmPixels()).toBe(0);
    await press('v');
    await click([40, 50]);
    await expect.poll(warmPixels, { timeout: 20_000 }).toBeGreaterThan(0);
  });

  test('whole curves are raised, lowered, reversed, closed, split, joined and offset', async () => {
    const { page, curves, toScreen, click, press } = await start();
    const curvesAfter = async (...keys) => {
      await press(...keys);
      return curves();
    };
    await click(ARCH.at(0.5));
    const [raised] = await curvesAfter('+');
    expect([raised.degree, verifySameShape(raised, ARCH) < 1e-10]).toEqual([4, true]);
    expectClose((await curvesAfter('-'))[0].points, ARCH.points, 1e-9);
    expectClose(pointOf((await curvesAfter('r'))[0], 0), [120, 0], 1e-9);
    expect([(await curvesAfter('c'))[0].periodic, (await curvesAfter('c'))[0].periodic]).toEqual([true, false]);
    const [, , offset] = await curvesAfter('o');
    const distance = Number(await page.getByLabel('Offset by').inputValue());
    expect(closestPoint(ARCH, offset.at(offset.domain[0])).distance).toBeCloseTo(distance, 2);

    await press('Delete', 's');
    await click(ARCH.at(0.5));
    expect(await curvesAfter('v', 'Escape')).toHaveLength(3);
    await drag(page, await toScreen([-5, 55]), await toScreen([165, -35]));
    const joined = await curvesAfter('j');
    expect(joined).toHaveLength(1);
    expect(arcLength(joined[0])).toBeCloseTo(arcLength(ARCH) + arcLength(TAIL), 6);

    await page.getByLabel('Tolerance, %').fill('0.001');
    await page.getByRole('button', { name: 'Lower degree' }).click();
    await page.getByText(/more than the tolerance. Nothing was changed/).waitFor();
    expect(await curves()).toEqual(joined);
  });

  test('the view zooms to the cursor, pans, fits and orbits, and drags keep to an axis or the grid', async () => {
    const { page, curves, toScreen, click, press } = await start();
    const [home, other] = [await toScreen([100, 45]), await toScreen([0, 0])];
    await page.mouse.move(...home);
    await page.mouse.wheel(0, -400);
    await expect.poll(async () => gap(await toScreen([0, 0]), other)).toBeGreaterThan(20);
    expect(gap(await toScreen([100, 45]), home)).toBeLessThan(1.5);
    await drag(page, [300, 400], [340, 430], { button: 'right' });
    expect(gap(await toScreen([100, 45]), [home[0] + 40, home[1] + 30])).toBeLessThan(2);
    await press('0');
    expect(gap(await toScreen([0, 0]), other)).toBeLessThan(1);

    await click(ARCH.at(0.5));
    await press('n');
    await drag(page, await toScreen([10, 40]), await toScreen([20.6, 29.5]));
    expect(pointOf((await curves())[0], 1)).toEqual([20, 30]);

    await press('n', '4', 'z');
    const before = await toScreen([0, 0]);
    await drag(page, [60, 150], [100, 160]);
    expect(gap(await toScreen([0, 0]), before)).toBeGreaterThan(10);
    const lifted = await toScreen([40, 50, 20]);
    await drag(page, await toScreen([40, 50]), lifted);
    const [x, y, z] = pointOf((await curves())[0], 2);
    expect([x, y, Math.round(z)]).toEqual([40, 50, 20]);
    await press('2');
    const front = [await toScreen([0, 0, 0]), await toScreen([0, 50, 0]), await toScreen([0, 0, 20])];
    expect([gap(front[0], front[1]) < 0.01, front[2][1] < front[0][1] - 20]).toEqual([true, true]);
  });

  test('a finger selects and drags on a phone', async () => {
    const { page, curves, toScreen } = await start({
      hasTouch: true,
      viewport: { width: 390, height: 800 },
    });
    await page.touchscreen.tap(...(await toScreen(ARCH.at(0.5))));
    const session = await page.context().newCDPSession(page);
    const touch = async (type, ...points) => {
      const pixels = await Promise.all(points.map(toScreen));
      await session.send('Input.dispatchTouchEvent', { type, touchPoints: pixels.map(([x, y], id) => ({ x, y, id })) });
    };
    await touch('touchStart', [10, 40]);
    await touch('touchMove', [20, 0]);
    await touch('touchMove', [30, -20]);
    await touch('touchEnd');
    expect(gap(pointOf((await curves())[0], 1), [30, -20])).toBeLessThan(1);

    const span = async () => gap(await toScreen([0, 0]), await toScreen([100, 0]));
    const before = await span();
    await touch('touchStart', [60, -40], [90, -40]);
    await touch('touchMove', [45, -40], [105, -40]);
    await touch('touchEnd');
    expect((await span()) / before).toBeCloseTo(2, 0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});

test('a level curve in space is offset at its own height, and a tilted one is refused', () => {
  const [level, tilted] = [
    [0, 0, 1],
    [0, 1, 1],
  ].map((normal) => circle({ center: [0, 0, 7], radius: 5, normal }));
  const outer = levelOffset(level, 1);
  expect(closestPoint(level, outer.at(outer.domain[0])).distance).toBeCloseTo(1, 3);
  expect(outer.at(outer.domain[0])[2]).toBeCloseTo(7, 12);
  expect(() => levelOffset(tilted, 1)).toThrow(/same z/);
});

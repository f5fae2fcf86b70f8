import { Spline } from 'deboor';
import { writeDrawing } from 'deboor/io';
import { dropFile, nextFrames } from './browser.js';

export const ARCH = new Spline({ degree: 3, dimension: 2, points: [0, 0, 10, 40, 40, 50, 70, 20, 100, 45, 120, 0] });
export const TAIL = new Spline({ degree: 2, dimension: 2, points: [160, -10, 140, -30, 120, 0] });

/** The editor showing `splines`, with ways to read its model and to find things on its screen. */
export async function editorWith(page, splines = [ARCH, TAIL]) {
  await page.waitForFunction(() => window.editor?.stage.frames > 0);
  if (splines) {
    const before = await page.evaluateHandle(() => window.editor.model.state.curves);
    await dropFile(page, 'test.json', writeDrawing({ curves: splines.map((spline) => ({ spline })) }, 'json'));
    await page.waitForFunction((curves) => window.editor.model.state.curves !== curves, before);
    await page.getByText(/^test: /).waitFor();
    await nextFrames(page);
  }
  const curves = async () => {
    const fields = await page.evaluate(() =>
      window.editor.model.state.curves.map(({ spline: { degree, dimension, knots, points, weights, periodic } }) => {
        const repeats = periodic ? degree : 0;
        const count = points.length / dimension - repeats;
        return {
          ...{ degree, dimension, periodic, knots: [...knots].slice(repeats, knots.length - repeats) },
          ...{ points: [...points].slice(0, count * dimension), weights: weights && [...weights].slice(0, count) },
        };
      }),
    );
    return fields.map((init) => new Spline(init));
  };
  const toScreen = (point) => screenPointOf(page, point);
  return {
    page,
    curves,
    toScreen,
    click: async (point) => page.mouse.click(...(await toScreen(point))),
    selection: () =>
      page.evaluate(() => {
        const { selected, points, knot } = window.editor.model.state;
        return { selected, points, knot };
      }),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async type(label, value) {
      const field = page.getByLabel(label, { exact: true });
      await field.fill(String(value));
      await field.press('Enter');
    },
  };
}

/** Puts back what an earlier test may have changed, and opening a file does not: settings, tool, help and notices. */
export async function resetEditor(page) {
  await page.waitForFunction(() => window.editor?.stage.frames > 0);
  await page.evaluate(() => {
    const { model } = window.editor;
    window.firstSettings ??= { ...model.settings };
    Object.assign(model.settings, window.firstSettings);
    model.setTool('select');
    document.querySelector('dialog').close();
    document.activeElement.blur();
    document.querySelector('.notices')?.replaceChildren();
  });
  return page;
}

export const screenPointOf = (page, [x, y, z = 0]) =>
  page.evaluate(
    (point) => {
      const { rig, stage } = window.editor;
      const { left, top } = stage.renderer.domElement.getBoundingClientRect();
      const [across, down] = rig.toScreen(rig.target.clone().set(...point));
      return [left + across, top + down];
    },
    [x, y, z],
  );

export const pointOf = ({ points, dimension }, index) => [
  ...points.subarray(index * dimension, (index + 1) * dimension),
];
export const gap = (a, b) => Math.hypot(...Array.from(a, (value, axis) => value - b[axis]));

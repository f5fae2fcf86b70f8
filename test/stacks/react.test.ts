import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Spline } from 'deboor';
import { afterAll, expect, test } from 'vitest';
import { demoSite, pixelsOf } from '../support/browser.js';
import { examplesOf } from '../support/examples.js';

const [example, startRenderer] = examplesOf('docs/three.md', 'jsx');
const APPS = {
  classic: example,
  // The changes that the manual asks for.
  webgpu:
    startRenderer + example.replace('deboor/three/webgl', 'deboor/three').replace('<Canvas', '<Canvas gl={start}'),
};

const root = resolve('test/.examples/react');
mkdirSync(root, { recursive: true });
afterAll(() => rmSync(root, { recursive: true }));
for (const [kind, app] of Object.entries(APPS)) {
  const mount = `import { StrictMode } from 'react';
    import { createRoot } from 'react-dom/client';
    createRoot(document.querySelector('div')).render(<StrictMode><App /></StrictMode>);`;
  writeFileSync(`${root}/${kind}.jsx`, app + mount);
  writeFileSync(
    `${root}/${kind}.html`,
    `<!doctype html><link rel="icon" href="data:,"><body style="margin: 0"><div style="height: 400px"></div>
    <script type="module" src="./${kind}.jsx"></script>`,
  );
}
const open = await demoSite({ root });

/** The pixels of the example's curve, away from its ends and its middle, which both of its shapes share. */
function pixelsOn(bend) {
  const spline = new Spline({ degree: 3, dimension: 2, points: [-3, 0, -1, bend, 1, -bend, 3, 0] });
  return [0.1, 0.2, 0.35, 0.65, 0.8, 0.9].map((t) => spline.at(t)).map(([x, y]) => [200 + 50 * x, 200 - 50 * y]);
}

test.each(Object.keys(APPS))(
  "the manual's react-three-fiber example draws, and follows its state: %s",
  async (kind) => {
    const page = await open(kind, `${kind}.html`, { viewport: { width: 400, height: 400 } });
    const expectBend = (bend) =>
      expect
        .poll(
          async () => {
            const { at } = await pixelsOf(page);
            return [...pixelsOn(bend), ...pixelsOn(-bend)].map((pixel) => at(...pixel));
          },
          { timeout: 60_000 },
        )
        .toEqual([...Array(6).fill([0, 0, 255]), ...Array(6).fill([255, 255, 255])]);
    await expectBend(4);
    await page.mouse.click(20, 20);
    await expectBend(-4);
  },
);

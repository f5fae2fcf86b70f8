// The functions passed to page.evaluate run in page/main.ts, which supplies their globals.
import { describe, expect, test } from 'vitest';
import { drag, pixelsOf } from '../support/browser.js';
import { examplesOf } from '../support/examples.js';
import { expectedBackend, RENDERERS, revision, scenePage } from '../support/three.js';

const open = await scenePage();
const onScreen = (x, y) => [200 + x, 200 - y];
const linear = (byte) => (byte > 10 ? ((byte / 255 + 0.055) / 1.055) ** 2.4 : byte / 255 / 12.92);

describe.each(RENDERERS)('%s', (kind) => {
  const start = () => open(kind);
  /** Where a dark line crosses a column of pixels, and how wide it is there. The classic renderer blends in sRGB. */
  const crossing = ({ at }, x, around) => {
    const rows = Array.from({ length: 16 }, (_, i) => Math.floor(around) - 8 + i);
    const ink = rows.map((y) => 1 - (kind === 'classic' ? at(x, y)[0] / 255 : linear(at(x, y)[0])));
    const width = ink.reduce((a, b) => a + b);
    return { width, y: ink.reduce((sum, share, i) => sum + share * (rows[i] + 0.5), 0) / width };
  };
  /** The top of a circle, 3 pixels wide, 100 pixels below the middle of the top edge. */
  const expectArc = (pixels, radius) => {
    for (let x = 130; x < 270; x++) {
      const height = Math.sqrt(radius ** 2 - (x + 0.5 - 200) ** 2);
      const { y, width } = crossing(pixels, x, 100 + radius - height);
      expect(Math.abs(y - (100 + radius - height)), `radius ${radius}`).toBeLessThan(0.25);
      expect(Math.abs((width * height) / radius - 3)).toBeLessThan(0.6);
    }
  };

  test('a circle 10⁷ from the origin is within a quarter of a pixel, at any zoom', async () => {
    const page = await start();
    await page.evaluate(() => {
      window.lines = new SplineLines(renderer, [circle({ center: [1e7, -1e7], radius: 150 })], { color: 0, width: 3 });
      scene.add(lines);
    });
    expect(await page.evaluate(() => lines.backend)).toBe(expectedBackend(kind));
    for (const zoom of [1, 1.9, 12, 3000, 1]) {
      await page.evaluate((zoom) => {
        camera.position.set(1e7, -1e7 + 150 - 100 / zoom, 500);
        Object.assign(camera, { zoom }).updateProjectionMatrix();
        draw();
      }, zoom);
      expectArc(await pixelsOf(page), 150 * zoom);
    }
  });

  test('it stays so as a perspective camera closes in', async () => {
    const page = await start();
    await page.evaluate(() => {
      scene.add(new SplineLines(renderer, [circle({ center: [1e7, 0], radius: 150 })], { color: 0, width: 3 }));
      window.eye = new three.PerspectiveCamera(90, 1, 0.1, 1000);
    });
    for (const zoom of [1, 1.8, 5, 60]) {
      await page.evaluate((zoom) => {
        eye.position.set(1e7, 150 - 100 / zoom, 200 / zoom);
        renderer.render(scene, eye);
      }, zoom);
      expectArc(await pixelsOf(page), 150 * zoom);
    }
  });

  test('each curve has its colour, no corner is cut, and no jump is joined', async () => {
    const page = await start();
    await page.evaluate(() => {
      const spike = new Spline({
        degree: 2,
        dimension: 2,
        knots: [0, 0, 0, 0.3137, 0.3137, 1, 1, 1],
        points: [-150, 0, -110, 10, -100, 150, -90, 10, -50, 0],
      });
      const broken = new Spline({
        degree: 1,
        dimension: 2,
        knots: [0, 0, 1, 1, 2, 2],
        points: [0, 0, 50, 0, 100, 0, 150, 0],
      });
      const lines = new SplineLines(renderer);
      lines.setSplines([spike, broken], (index) => ({ color: ['red', 'blue'][index], width: 4 }));
      scene.add(lines);
      draw();
    });
    const { at } = await pixelsOf(page);
    expect(
      [
        [-100, 150],
        [25, 0],
        [75, 0],
        [125, 0],
      ].map((point) => at(...onScreen(...point))),
    ).toEqual([
      [255, 0, 0],
      [0, 0, 255],
      [255, 255, 255],
      [0, 0, 255],
    ]);
  });

  test('draw calls do not grow with the curves, and an edit uploads one curve, with no readback', async () => {
    const page = await start();
    const costs = await page.evaluate(() => {
      let [bytes, readbacks] = [0, 0];
      const spy = (owner, name, note) => {
        const original = owner?.prototype[name];
        if (!original) return;
        owner.prototype[name] = function (...args) {
          note(...args);
          return original.apply(this, args);
        };
      };
      const sizeOf = (data, length) =>
        length === undefined ? data.byteLength : length * (data.BYTES_PER_ELEMENT ?? 1);
      spy(window.GPUQueue, 'writeBuffer', (_, __, data, ___, length) => (bytes += sizeOf(data, length)));
      spy(window.GPUBuffer, 'mapAsync', () => readbacks++);
      spy(WebGL2RenderingContext, 'bufferSubData', (_, __, data, ___, length) => (bytes += sizeOf(data, length)));
      spy(WebGL2RenderingContext, 'bufferData', (_, data) => (bytes += data.byteLength ?? 0));
      const wave = (i, degree, lift = 0) =>
        new Spline({ degree, points: [0, 1, 2, 3, 4, 5].map((j) => [2 * j + (i % 100), lift + (j % 2) + i / 20]) });
      return [3, 3000].map((count) => {
        const lines = new SplineLines(
          renderer,
          Array.from({ length: count }, (_, i) => wave(i, 1 + (i % 5))),
        );
        scene.clear().add(lines);
        draw();
        lines.setSpline(2, wave(2, 3, 0.5));
        bytes = 0;
        renderer.info.reset();
        draw();
        const { calls, drawCalls = calls } = renderer.info.render;
        return { drawCalls, bytes, readbacks };
      });
    });
    expect(costs[0].drawCalls).toBeOneOf([1, 2]);
    expect(costs[0].bytes).toBeGreaterThan(0);
    // docs/three.md: on WebGPU before r178, an edit uploads all the chords.
    const uploadsAll = kind === 'webgpu' && revision < 178;
    expect(costs[1]).toEqual({ ...costs[0], readbacks: 0, ...(uploadsAll && { bytes: expect.any(Number) }) });
  });

  test('bounds, picks and raycasts follow the curves and the transform, in perspective', async () => {
    const page = await start();
    const found = await page.evaluate(() => {
      const arch = new Spline({ degree: 2, dimension: 3, points: [0, 0, 0, 20, 40, 10, 40, 0, 0] });
      const lines = new SplineLines(renderer, [line([0, -20], [40, -20]), arch], { color: 0 });
      lines.position.set(-30, 5, 0);
      lines.scale.setScalar(2);
      scene.add(lines);
      window.camera = new three.PerspectiveCamera(50, 1, 1, 1000);
      window.camera.position.set(40, -60, 200);
      window.camera.lookAt(0, 0, 0);
      renderer.render(scene, window.camera);
      const pointer = lines.localToWorld(new three.Vector3(...arch.at(0.3))).project(window.camera);
      const caster = new three.Raycaster();
      caster.setFromCamera(pointer, window.camera);
      const { min, max } = new three.Box3().setFromObject(lines);
      return {
        pixel: [200 * pointer.x, 200 * pointer.y],
        box: [...min, ...max],
        isPreciseAlike: new three.Box3().setFromObject(lines, true).equals(new three.Box3(min, max)),
        hits: [lines.pick(pointer, window.camera), ...caster.intersectObject(lines)].map(({ index, t }) => [index, t]),
        miss: lines.pick({ x: 0.9, y: 0.9 }, window.camera),
      };
    });
    expect(found.box).toEqual([-30, -35, 0, 50, 45, 10].map((value) => expect.closeTo(value, 6)));
    expect(found.hits).toEqual([0, 1].map(() => [1, expect.closeTo(0.3, 5)]));
    expect(found.isPreciseAlike).toBe(true);
    expect(found.miss).toBeUndefined();
    expect((await pixelsOf(page)).isInked(onScreen(...found.pixel))).toBe(true);
  });

  test('a surface mesh has the positions and normals of a sphere, and follows an edit', async () => {
    const page = await start();
    const show = (radius) =>
      page.evaluate((radius) => {
        const sphere = revolve(arc({ radius, startAngle: Math.PI / 2, endAngle: -Math.PI / 2 }), { axis: [0, 1, 0] });
        window.mesh ??= new SurfaceMesh(renderer, sphere, {
          material: new three.MeshLambertMaterial({ side: three.DoubleSide }),
        });
        mesh.surface = sphere;
        const light = new three.DirectionalLight(0xffffff, Math.PI);
        light.position.set(0, 0, 1);
        scene.clear().add(mesh, light);
        scene.background.set('blue');
        draw();
        return new three.Raycaster(new three.Vector3(3, 4, 500), new three.Vector3(0, 0, -1)).intersectObject(mesh)[0]
          .point.z;
      }, radius);
    for (const radius of [150, 100]) {
      expect(Math.abs((await show(radius)) - Math.sqrt(radius ** 2 - 25))).toBeLessThan(0.2);
      const { at } = await pixelsOf(page);
      // Lambert's law: brightness is the normal's z.
      for (const share of [0.1, 0.6, 0.8])
        expect(linear(at(...onScreen(0, share * radius))[0])).toBeCloseTo(Math.sqrt(1 - share ** 2), 1);
      expect(at(...onScreen(radius + 2, 0))).toEqual([0, 0, 255]);
    }
  });

  test("the manual's example makes an editable spline, and leaves the camera alone during a drag", async () => {
    const page = await start();
    const code = examplesOf('docs/three.md', 'js browser')
      .join('\n')
      .replace(/^import .*$/gm, '');
    await page.evaluate(
      `window.orbit = new OrbitControls(camera, renderer.domElement); ${code}; Object.assign(window, { lines, controls })`,
    );
    const second = () => page.evaluate(() => [...lines.splines[0].points.subarray(3, 6)].map(Math.round));
    await page.evaluate(() => {
      window.heard = [];
      for (const type of ['select', 'dragstart', 'edit', 'dragend'])
        controls.addEventListener(type, () => heard.push(type));
      Object.assign(camera, { zoom: 40 }).updateProjectionMatrix();
      renderer.setAnimationLoop(draw);
    });
    expect(await second()).toEqual([-1, 2, 1]);
    await drag(page, onScreen(-40, 80), onScreen(-80, 160));
    expect(await second()).toEqual([-2, 4, 1]);
    expect(await page.evaluate(() => [[...new Set(heard)], Math.round(camera.position.x)])).toEqual([
      ['select', 'dragstart', 'edit', 'dragend'],
      0,
    ]);
    expect(
      (await pixelsOf(page)).isInked(
        onScreen(...(await page.evaluate(() => lines.splines[0].at(0.3).map((x) => 40 * x)))),
      ),
    ).toBe(true);

    await page.evaluate(() => controls.dispose());
    await drag(page, onScreen(-80, 160), onScreen(-40, 80));
    expect(await second()).toEqual([-2, 4, 1]);
    expect(await page.evaluate(() => Math.abs(camera.position.x))).toBeGreaterThan(50);
  });
});

// The functions passed to page.evaluate run in page/main.ts, which supplies their globals.
import { describe, expect, test } from 'vitest';
import { pixelsOf } from '../support/browser.js';
import { expectedBackend, RENDERERS, scenePage } from '../support/three.js';

const open = await scenePage();
const onScreen = (x, y) => [200 + x, 200 - y];
const inked = async (page, points) => {
  const { isInked } = await pixelsOf(page);
  return points.map((point) => isInked(onScreen(...point)));
};

describe.each(RENDERERS)('%s', (kind) => {
  const start = () => open(kind);

  test('a set is drawn, moved, edited and picked, and bad points change nothing', async () => {
    const page = await start();
    await page.evaluate(() => {
      window.arches = (lift) => [-100, 0, 100].flatMap((x) => [x - 40, lift, x, lift + 80, x + 40, lift]);
      const basis = new Basis({ degree: 2, knots: [0, 0, 0, 1, 1, 1] });
      window.lines = new SplineLines(renderer, new SplineSet({ basis, dimension: 2, points: arches(0) }), { color: 0 });
      window.seen = () => [
        lines.getBounds().max.y,
        lines.pick({ x: 0.5, y: lines.getBounds().max.y / 200 }, camera)?.index,
      ];
      window.refusal = (work) => {
        try {
          work();
        } catch ({ code, message }) {
          return `${code} ${message}`;
        }
      };
      scene.add(lines);
      draw();
    });
    expect(
      await inked(page, [
        [100, 40],
        [100, -60],
      ]),
    ).toEqual([true, false]);

    const refusals = await page.evaluate(() => {
      const moved = Float32Array.from(arches(-100));
      lines.setPoints(moved);
      moved[9] = Number.NaN;
      const refusals = [moved, moved.subarray(4)].map((points) => refusal(() => lines.setPoints(points)));
      draw();
      return refusals;
    });
    expect(refusals).toEqual(
      [/^INVALID_POINTS.*curve 1, point 1/, /^INVALID_POINTS.*14 numbers.*curve 2, point 1/].map((pattern) =>
        expect.stringMatching(pattern),
      ),
    );
    expect(
      await inked(page, [
        [100, 40],
        [100, -60],
        [0, -60],
      ]),
    ).toEqual([false, true, true]);
    expect(await page.evaluate(() => [...seen(), lines.splines[2].at(0.5), lines.clone().getSpline(0).at(0)])).toEqual([
      -60,
      2,
      [100, -60],
      [-140, -100],
    ]);

    const outcome = await page.evaluate(async () => {
      const device = renderer.backend?.device;
      if (lines.backend === 'cpu') return refusal(() => lines.setPoints({ mapAsync() {} }));
      const buffer = device.createBuffer({ size: 72, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST });
      const short = refusal(() => lines.setPoints(device.createBuffer({ size: 64, usage: GPUBufferUsage.STORAGE })));
      lines.setPoints(buffer);
      draw();
      lines.setSpline(1, line([0, -150], [0, -180]));
      device.queue.writeBuffer(buffer, 0, Float32Array.from(arches(100)));
      draw();
      return `${short} ${seen()}`;
    });
    expect(outcome).toMatch(
      expectedBackend(kind) === 'gpu' ? /^INVALID_POINTS.*64 bytes.* -60,2$/ : /^UNSUPPORTED.*pass an array/,
    );
    if (expectedBackend(kind) === 'cpu') return;
    expect(
      await inked(page, [
        [100, 140],
        [-100, 140],
        [0, -170],
        [0, 140],
        [100, -60],
      ]),
    ).toEqual([true, true, true, false, false]);

    const failure = await page.evaluate(async () => {
      console.error = () => {};
      const heard = new Promise((resolve) => lines.addEventListener('error', ({ error }) => resolve(error.code)));
      const gone = renderer.backend.device.createBuffer({ size: 72, usage: GPUBufferUsage.STORAGE });
      lines.setPoints(gone);
      gone.destroy();
      draw();
      const code = await heard;
      draw();
      const hidden = await lines.countChords();
      lines.setPoints(lines.splines.flatMap(({ points }) => [...points]));
      draw();
      return [code, hidden, (await lines.countChords()) > 0];
    });
    expect(failure).toEqual(['GPU_FAILURE', 0, true]);

    const tooMany = await page.evaluate(() => {
      const basis = new Basis({ degree: 0, knots: Array.from({ length: 1001 }, (_, i) => i) });
      const dots = new SplineSet({ basis, dimension: 2, points: new Float32Array(2 * 4_200_000) });
      return [refusal(() => lines.setSplines(dots)), lines.size];
    });
    expect(tooMany).toEqual([expect.stringMatching(/^TOO_LARGE.*4200000.*several objects/), 3]);
  });

  test('each camera of a frame has its own chords: viewports, a render within a render, and an ArrayCamera', async () => {
    const page = await start();
    const tops = [
      [-100, 80],
      [100, 50],
      [-100, 50],
      [100, 80],
    ];
    const uploads = await page.evaluate(async () => {
      window.lines = new SplineLines(renderer, [circle({ radius: 80 })], { color: 0 });
      scene.add(lines);
      const flat = new three.OrthographicCamera(-100, 100, 200, -200, 1, 1000).translateZ(500);
      const deep = new three.PerspectiveCamera(90, 0.5, 1, 1000).translateZ(320);
      window.eyes = [flat, deep];
      scene.background = null;
      renderer.setClearColor('white');
      const frame = () =>
        eyes.forEach((eye, index) => {
          renderer.setViewport(200 * index, 0, 200, 400);
          renderer.autoClear = index === 0;
          renderer.render(scene, eye);
        });
      frame();
      let uploads = 0;
      for (const [owner, name] of [
        [window.GPUCommandEncoder, 'beginComputePass'],
        [WebGL2RenderingContext, 'bufferSubData'],
      ].filter(([owner]) => owner)) {
        const original = owner.prototype[name];
        owner.prototype[name] = function (...args) {
          if (args[0] !== this.UNIFORM_BUFFER) uploads++;
          return original.apply(this, args);
        };
      }
      frame();
      return uploads;
    });
    expect(uploads).toBe(0);
    expect(await inked(page, tops)).toEqual([true, true, false, false]);

    await page.evaluate(() => {
      renderer.autoClear = true;
      renderer.setViewport(0, 0, 400, 400);
      const mirror = new three.Mesh(new three.PlaneGeometry(), new three.MeshBasicMaterial());
      const target = new three.WebGLRenderTarget(64, 64);
      mirror.onBeforeRender = () => {
        const outer = renderer.getRenderTarget();
        mirror.visible = false;
        renderer.setRenderTarget(target);
        renderer.render(scene, eyes[1]);
        renderer.setRenderTarget(outer);
      };
      scene.add(mirror);
      draw();
    });
    expect(
      await inked(page, [
        [0, 80],
        [80, 0],
        [0, 50],
      ]),
    ).toEqual([true, true, false]);

    await page.evaluate(() => {
      const cameras = [200, 320].map((distance, index) => {
        const eye = new three.PerspectiveCamera(90, 0.5, 1, 1000).translateZ(distance);
        eye.updateMatrixWorld();
        return Object.assign(eye, { viewport: new three.Vector4(200 * index, 0, 200, 400) });
      });
      renderer.render(scene, new three.ArrayCamera(cameras));
    });
    expect(await inked(page, tops)).toEqual([true, true, false, false]);
  });

  test('a translucent line has no beads or gaps at its joints, and fewer chords show in a close view', async () => {
    const page = await start();
    const chords = await page.evaluate(async () => {
      const zigzag = polyline(Array.from({ length: 20 }, (_, i) => [15 * i - 150, -160 + 30 * (i % 2)]));
      const points = Array.from({ length: 60 }, (_, i) => [100 * Math.cos(i / 10), 100 * Math.sin(i / 10)]);
      const lines = new SplineLines(renderer, [interpolate(points), zigzag], { color: 0, width: 9 });
      lines.opacity = 0.5;
      scene.add(lines);
      const close = camera.clone().translateX(100);
      Object.assign(close, { zoom: 20 }).updateProjectionMatrix();
      renderer.render(scene, close);
      draw();
      return [await lines.countChords(), await lines.countChords(close)];
    });
    expect(chords[0]).toBeGreaterThanOrEqual(57 + 19);
    expect(chords[1]).toBeGreaterThan(0);
    expect(chords[1]).toBeLessThan(chords[0]);
    const { at } = await pixelsOf(page);
    const shades = new Set();
    let darkest = 255;
    for (let x = -199.5; x < 200; x++) {
      for (let y = -199.5; y < 200; y++) {
        const [shade] = at(...onScreen(x, y));
        darkest = Math.min(darkest, shade);
        const isOnArc = Math.abs(Math.hypot(x, y) - 100) < 3.7 && (x < 80 || y > 0);
        const isOnZigzag = x > -150 && x < 135 && Math.abs(y + 130 + 2 * Math.abs(((x + 150) % 30) - 15)) < 3.9;
        if (isOnArc || isOnZigzag) shades.add(shade);
      }
    }
    expect([...shades]).toEqual([darkest]);
    expect(darkest).toBeGreaterThan(120);
  });
});

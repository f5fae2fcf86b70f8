// RegionMesh. The functions passed to `shot` run in page/main.ts, which supplies their globals.
import * as deboor from 'deboor';
import * as layer from 'deboor/three';
import { Box3, Group, Matrix4, Raycaster, Vector3 } from 'three';
import { describe, expect, test } from 'vitest';
import { cameraAt } from '../support/chords.js';
import { range } from '../support/curves.js';
import { examplesOf } from '../support/examples.js';
import { expectClose, expectError } from '../support/expect.js';
import * as oracle from '../support/fills.js';
import { picture } from '../support/picture.js';
import { RENDERERS, revision, scenePage } from '../support/three.js';

// As plain constants these keep their names in the functions that are sent to the page.
const { circle, Region, RegionMesh, Spline, part, probes } = { ...deboor, ...layer, ...oracle };
const start = await scenePage();

describe('with nothing drawn', () => {
  const renderer = { isWebGLRenderer: true, getViewport() {} };
  const disc = (x, radius) => new Region(circle({ center: [x, 0], radius }));
  const hitsOf = (mesh, origin, direction) =>
    new Raycaster(new Vector3(...origin), new Vector3(...direction).normalize()).intersectObject(mesh);

  test('a ray names each visible region under it, the topmost first, from either side and under any parent', () => {
    const mesh = new RegionMesh(renderer, [part(deboor), disc(0, 0.4), new Region([]), disc(5, 1)]);
    const names = (x, y, z = 3) => hitsOf(mesh, [x, y, z], [0, 0, -z]).map(({ index }) => index);
    expect([names(0, 0.3), names(0, 0.3, -3), names(0.75, 0), names(5, 0), names(0.9, 0.9)]).toEqual([
      [1, 0],
      [1, 0],
      [],
      [3],
      [],
    ]);
    expect([hitsOf(mesh, [0, 0.3, 3], [0, 0, 1]), hitsOf(mesh, [-3, 0, 0], [1, 0, 0])]).toEqual([[], []]);
    mesh.setStyle(1, { opacity: 0, visible: false });
    mesh.setStyle(1, { opacity: 0.5 });
    expect(names(0, 0.3)).toEqual([0]);
    mesh.setStyle(1, { visible: true });
    expect(names(0, 0.3)).toEqual([1, 0]);

    const parent = new Group()
      .add(mesh)
      .translateY(1e7)
      .rotateX(Math.PI / 2);
    parent.scale.set(2, -1, 0);
    parent.updateMatrixWorld();
    const [{ index, point, distance, object }] = hitsOf(mesh, [7, 1e7 + 4, 0.5], [3, -4, 0]);
    expect([index, object]).toEqual([3, mesh]);
    expectClose([...point, distance], [10, 1e7, 0.5, 5], 1e-8);
  });

  test('bounds are tight and follow edits, and a clone is apart from its source', () => {
    const lens = new Region(
      new Spline({ degree: 2, knots: [0, 0, 0, 1, 1, 2, 2, 2], dimension: 2, points: [0, 0, 1, -4, 2, 0, 1, 2, 0, 0] }),
    );
    const mesh = new RegionMesh(renderer, lens);
    const sides = (box) => [...box.min, ...box.max];
    expectClose(sides(mesh.getBounds()), [0, -2, 0, 2, 1, 0], 1e-12);
    const clone = mesh.clone().translateZ(3);
    mesh.setRegion(0, new Region([]));
    expect([mesh.getBounds().isEmpty(), mesh.size, clone.regions]).toEqual([true, 1, [lens]]);
    expectClose(sides(new Box3().setFromObject(clone)), [0, -2, 3, 2, 1, 3], 1e-12);
  });

  test('bad input gets a coded error, and changes nothing', () => {
    const region = disc(0, 1);
    const mesh = new RegionMesh(renderer, [region]);
    expectError(() => new RegionMesh([region]), 'INVALID_ARGUMENT', /renderer is/);
    expectError(() => new RegionMesh(renderer, circle({ radius: 1 })), 'INVALID_ARGUMENT', /regions is a Spline/);
    expectError(() => mesh.setRegions([region, null]), 'INVALID_ARGUMENT', /regions\[1\] is null/);
    expectError(() => mesh.setRegions([], { color: 0 }), 'INVALID_ARGUMENT', /style is .* function/);
    expectError(
      () => mesh.setRegions([region, region], (i) => ({ opacity: 2 * i })),
      'INVALID_OPTION',
      /regions\[1\]: opacity is 2/,
    );
    expectError(() => mesh.setRegion(1, region), 'INVALID_ARGUMENT', /index is 1/);
    expectError(() => mesh.setRegion(0, region.loops), 'INVALID_ARGUMENT', /pass a Region/);
    expectError(() => mesh.setStyle(0, { visible: 0 }), 'INVALID_OPTION', /visible is 0/);
    expectError(() => mesh.setStyle(0, { visible: false, color: Number.NaN }), 'INVALID_OPTION', /color is NaN/);
    expect([mesh.regions, hitsOf(mesh, [0, 0, 1], [0, 0, -1]).length]).toEqual([[region], 1]);
  });
});

const FAR = [1e7, -1e7];
const TURNED = new Matrix4().makeRotationZ(0.3).scale(new Vector3(-1.2, 1, 0));
const VIEWS = [
  [[0, 0], TURNED, cameraAt(new Vector3(), 2.4, 'flat')],
  [[0, 0], new Matrix4(), cameraAt(new Vector3(0.6, 0.8, 0), 1e-6, 'flat')],
  [FAR, new Matrix4(), cameraAt(new Vector3(...FAR, 0), 0.3, 'wide', new Vector3(1, 0.4, 0.5))],
  [FAR, new Matrix4(), cameraAt(new Vector3(FAR[0] - 0.6, FAR[1] + 0.8, 0), 1e-3, 'wide', new Vector3(0, 1, -1))],
].map(([centre, world, camera]) => ({
  setting: [centre, world.toArray(), camera.toJSON()],
  places: probes(part(deboor, centre), camera, world, (value) => Math.floor(value) + 0.5),
}));

function furnish() {
  window.disc = (x, y, radius) => new Region(circle({ center: [x, y], radius }));
  window.add = (object) => scene.add(object).children.at(-1);
  window.deep = new three.PerspectiveCamera(90, 1, 1, 2000).translateZ(200);
  window.sheet = (color, size) =>
    add(new three.Mesh(new three.PlaneGeometry(size, size), new three.MeshBasicMaterial({ color })));
}

describe.each(RENDERERS)('%s', (kind) => {
  const open = async (options) => {
    const page = await start(kind, options);
    await page.evaluate(furnish);
    return [(render, ...values) => picture(page, kind, render, ...values), page];
  };

  test('edges are within a quarter of a pixel, near and far, and a translucent fill is even', async () => {
    const [shot, page] = await open();
    await page.evaluate(
      `window.part = ${part}; renderer.setSize(640, 400); void (window.mesh = add(new RegionMesh(renderer, [], { color: 0, opacity: 0.5 })))`,
    );
    for (const { setting, places } of VIEWS) {
      const { rgb } = await shot(
        (centre, world, json) => {
          mesh.setRegions(part(window, centre));
          mesh.matrixAutoUpdate = false;
          mesh.matrix.fromArray(world);
          mesh.matrixWorldNeedsUpdate = true;
          const eye = new three.ObjectLoader().parse(json);
          // The first frame makes the triangles, and the second moves them.
          const nudged = eye.clone().rotateZ(0.1);
          renderer.render(scene, nudged);
          nudged.quaternion.copy(eye.quaternion);
          renderer.render(scene, nudged);
        },
        ...setting,
      );
      const redAt = (x, y) => rgb([x + 120, y])[0];
      expect(new Set(places.map(({ isInside }) => isInside)).size).toBe(2);
      expect(places.filter(({ x, y, isInside }) => redAt(x, y) < 255 !== isInside)).toEqual([]);
      const shades = new Set(range(640 * 400, (i) => redAt((i % 640) - 319.5, Math.floor(i / 640) - 199.5)));
      expect(shades.size).toBe(2);
    }
  });

  test('a thousand regions take two draws; a restyle, an edit and a small move upload little or nothing', async () => {
    const [shot, page] = await open();
    const { draws, sent, idle } = await page.evaluate(() => {
      const dot = disc(0, 0, 5);
      const dots = Array.from({ length: 1000 }, (_, i) => {
        const [x, y] = [12 * (i % 32) - 186, 12 * (i >> 5) - 186];
        return new Region(
          polyline(
            [
              [x - 5, y - 5],
              [x + 5, y - 5],
              [x + 5, y + 5],
              [x - 5, y + 5],
            ],
            { closed: true },
          ),
        );
      });
      const drawsNow = () => {
        renderer.info.reset();
        draw();
        return renderer.info.render.drawCalls ?? renderer.info.render.calls;
      };
      const idle = drawsNow();
      window.mesh = add(new RegionMesh(renderer));
      mesh.setRegions([...dots, dot], (i) => ({ color: i % 2 ? 'red' : 'blue' }));
      const draws = [drawsNow()];
      mesh.depthTest = false;
      draws.push(drawsNow());
      const { geometry } = mesh.children.find(({ visible }) => visible);
      const sentBy = (change) => {
        change();
        const { version } = geometry.index;
        mesh.update(camera);
        const count = geometry.index.version === version ? 0 : (geometry.index.updateRanges[0]?.count ?? 'all');
        draw();
        return count;
      };
      const sent = [
        () => mesh.setStyle(0, { color: 'lime' }),
        () => mesh.setStyle(1, { visible: false }),
        () => camera.translateX(1).updateMatrixWorld(),
        () => mesh.setRegion(2, dots[3]),
      ].map(sentBy);
      mesh.setRegion(4, disc(0, 0, 60));
      return { draws, sent, idle };
    });
    expect(draws).toEqual([idle + 2, idle + 1]);
    expect(sent).toEqual([0, 0, 0, kind === 'webgpu' && revision < 178 ? 'all' : 6]);
    const places = [
      [-187, -186],
      [-175, -186],
      [-163, -186],
      [-151, -186],
      [-139, -186],
      [23, 0],
      [17, 6],
      [185, 174],
    ];
    const expected = ['green', 'white', 'white', 'red', 'white', 'blue', 'red', 'red'];
    expect((await shot(() => draw())).names(...places)).toEqual(expected);
    await page.evaluate(() => mesh.dispose());
    expect((await shot(() => draw())).names(...places)).toEqual(expected);
  });

  test.each([{}, { logarithmicDepthBuffer: true }])(
    'in one plane a floor, regions and lines keep their order; off it, depth decides: %j',
    async (options) => {
      const [shot, page] = await open(options);
      await page.evaluate(() => {
        const ring = (radius, color) => add(new SplineLines(renderer, [circle({ radius })], { color, width: 5 }));
        window.plane = [ring(80, 0), add(new RegionMesh(renderer)), sheet('lime', 300)];
        plane[1].setRegions([disc(0, 0, 120), disc(0, 0, 80)], (i) => ({ color: i ? 'blue' : 'red' }));
      });
      const ring = (radius, eye) =>
        range(24, (i) => new Vector3(radius * Math.cos(i), radius * Math.sin(i), 0).project(eye)).map(({ x, y }) => [
          200 * x,
          200 * y,
        ]);
      for (const back of [new Vector3(0, 0, 1), new Vector3(0.5, -1, 0.9)]) {
        const eye = Object.assign(cameraAt(new Vector3(), 600, 'wide', back), { aspect: 1, far: 2000 });
        eye.updateProjectionMatrix();
        const { names } = await shot(
          (json) => renderer.render(scene, new three.ObjectLoader().parse(json)),
          eye.toJSON(),
        );
        expect([40, 80, 100, 135].map((radius) => [...new Set(names(...ring(radius, eye)))])).toEqual([
          ['blue'],
          ['black'],
          ['red'],
          ['green'],
        ]);
      }
      const { names, rgb } = await shot(() => {
        plane[2].scale.setScalar(0.1);
        plane[2].position.z = 30;
        plane[1].setRegions([disc(-80, 0, 40), disc(80, 0, 40), disc(0, 0, 30)], (i) => ({
          color: 'red',
          opacity: i === 1 ? 0.5 : 1,
        }));
        plane[0].position.z = -40;
        renderer.render(scene, deep);
      });
      expect(names([-66.7, 0], [0, 0], [25, 0])).toEqual(['red', 'green', 'red']);
      expect(rgb([66.7, 0])[0]).toBeLessThan(200);
    },
  );

  test('fog, clipping, other cameras, other passes and views of nothing', async () => {
    const [shot, page] = await open();
    await page.evaluate(() => {
      window.mesh = add(new RegionMesh(renderer, disc(0, 0, 80), { color: 'blue' }));
    });
    const check = async (render, places, expected) =>
      expect((await shot(render, kind)).names(...places)).toEqual(expected);
    await check(
      () => {
        const cameras = [200, 320].map((distance, index) => {
          const eye = new three.PerspectiveCamera(90, 0.5, 1, 1000).translateZ(distance);
          eye.updateMatrixWorld();
          return Object.assign(eye, { viewport: new three.Vector4(200 * index, 0, 200, 400) });
        });
        renderer.render(scene, new three.ArrayCamera(cameras));
      },
      [
        [-100, 77],
        [-100, 83],
        [100, 47],
        [100, 53],
      ],
      ['blue', 'white', 'blue', 'white'],
    );
    await check(
      () => {
        // A WebGLRenderer is left with the last camera's viewport.
        renderer.setViewport(0, 0, 400, 400);
        for (const scale of [0, Number.NaN, 1e300, 1e-300, 1]) {
          mesh.scale.setScalar(scale);
          draw();
        }
        scene.overrideMaterial = new three.MeshNormalMaterial();
        draw();
        scene.overrideMaterial = null;
        renderer.render(scene, deep.clone().rotateY(Math.PI));
        draw();
      },
      [
        [0, 77],
        [0, 83],
      ],
      ['blue', 'white'],
    );
    await check(
      (kind) => {
        const clippingPlanes = [new three.Plane(new three.Vector3(1, 0, 0), 20)];
        if (kind !== 'classic' && nodes.ClippingGroup)
          add(Object.assign(new nodes.ClippingGroup(), { clippingPlanes })).add(mesh);
        else Object.assign(renderer, { clippingPlanes });
        scene.fog = new three.Fog('red', 300, 400);
        draw();
      },
      [
        [-23, 0],
        [-17, 0],
      ],
      ['white', 'red'],
    );
  });

  test("the manual's example, multisampled, has a soft edge and an outline with no gaps at its joints", async () => {
    const [shot] = await open({ antialias: true });
    const code = examplesOf('docs/three.md', 'js browser-regions')
      .join('\n')
      .replace(/^import .*$/gm, '');
    const { names, rgb } = await shot(`() => { ${code}; scene.scale.setScalar(50); draw(); }`);
    expect(names([0, 0], [-75, 0], [0, 100], [0, 150])).toEqual(['white', 'blue', 'black', 'white']);
    const pixels = range(210 * 210, (i) => [(i % 210) - 104.5, Math.floor(i / 210) - 104.5]);
    const rim = pixels.filter((pixel) => Math.abs(Math.hypot(...pixel) - 100) < 0.7);
    expect([...new Set(rim.map((pixel) => String(rgb(pixel))))]).toEqual(['0,0,0']);
    const bare = await shot(() => {
      scene.children[1].visible = false;
      draw();
    });
    expect(new Set(rim.map((pixel) => bare.rgb(pixel)[0])).size).toBeGreaterThan(3);
  });
});

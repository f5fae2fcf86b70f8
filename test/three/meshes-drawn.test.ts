// The functions passed to page.evaluate run in page/main.ts, which supplies their globals.
import { Spline } from 'deboor';
import { expect, test } from 'vitest';
import { initOf } from '../../src/core/rebuild.js';
import { pixelsOf } from '../support/browser.js';
import { awkwardParameters, randomSpline, range, seededRandom } from '../support/curves.js';
import { examplesOf } from '../support/examples.js';
import { expectClose, largestSize } from '../support/expect.js';
import { expectedBackend, RENDERERS, scenePage } from '../support/three.js';

const open = await scenePage();
const linear = (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4;
const BLUE = [0, 0, 255];

// Starting a page costs more than all the checks in it.
test.each(RENDERERS)('meshes and nodes on %s', async (kind) => {
  const page = await open(kind);
  await checkLitMeshes(page, kind);
  await checkReaders(page);
  await checkDisposal(page);
  if (kind === 'classic') return;
  await checkNodeValues(page);
  await checkInstances(page);
});

async function pixelsAt(page) {
  const { at } = await pixelsOf(page);
  return (x, y) => at(200 + x, 200 - y);
}

/** A ring of radius 120 and thickness 30, around a ball of radius 50, lit from the camera. */
async function expectRingAndBall(page) {
  const at = await pixelsAt(page);
  // Lambert's law: brightness is the normal's z.
  for (const offset of [-0.8, 0, 0.6]) {
    const brightness = Math.sqrt(1 - offset ** 2);
    expect(linear(at(120 + 30 * offset, 0)[0])).toBeCloseTo(brightness, 1);
    expect(linear(at(0, 50 * offset)[0])).toBeCloseTo(brightness, 1);
  }
  for (const x of [52, 88, 152]) expect(at(x, 0)).toEqual(BLUE);
}

async function checkLitMeshes(page, kind) {
  const found = await page.evaluate(() => {
    const material = new three.MeshLambertMaterial();
    const sphere = (radius) =>
      revolve(arc({ radius, startAngle: Math.PI / 2, endAngle: -Math.PI / 2 }), { axis: [0, 1, 0] });
    window.tube = new SplineTube(renderer, circle({ radius: 60 }), { material, radius: 5, radialSegments: 32 });
    window.ball = new SurfaceMesh(renderer, sphere(20), { material: material.clone(), tolerance: 0.1 });
    ball.material.side = three.DoubleSide;
    window.light = new three.DirectionalLight(0xffffff, Math.PI);
    light.position.set(0, 0, 300);
    scene.add(tube, ball, light);
    scene.background.set('blue');
    const { geometry } = tube;
    // Held from before the edits, an array shows whether drawing has filled it.
    const held = geometry.attributes.position.array;
    const reach = () => Math.round(Math.max(...held));
    tube.radius = 30;
    draw();
    tube.spline = circle({ radius: 120 });
    ball.surface = sphere(50);
    draw();
    const afterDrawing = reach();
    const caster = new three.Raycaster(new three.Vector3(-0.01, 120, 500), new three.Vector3(0, 0, -1));
    const [{ point, uv }] = caster.intersectObject(tube);
    const { min, max } = new three.Box3().setFromObject(tube);
    return {
      facts: [tube.backend, ball.backend, tube.geometry === geometry, afterDrawing, reach()],
      numbers: [point.z, uv.x, ...min, ...max],
    };
  });
  const backend = expectedBackend(kind);
  expect(found.facts).toEqual([backend, backend, true, backend === 'gpu' ? 65 : 150, 150]);
  expectClose(found.numbers, [30, 0.25, -150, -150, -30, 150, 150, 30], 0.01);
  await expectRingAndBall(page);

  await page.evaluate(async () => {
    const floor = new three.Mesh(new three.PlaneGeometry(400, 400), new three.MeshLambertMaterial());
    const sun = new three.DirectionalLight(0xffffff, Math.PI);
    floor.position.z = -60;
    sun.position.set(200, 0, 200);
    Object.assign(sun.shadow.camera, { left: -250, right: 250, top: 250, bottom: -250, far: 900 });
    // On r170's WebGPURenderer any mesh's shadow may be lost if its material is older than the floor's.
    const caster = Object.assign(tube.clone(), { material: tube.material.clone() });
    floor.receiveShadow = sun.castShadow = caster.castShadow = renderer.shadowMap.enabled = true;
    const sunlit = new three.Scene().add(floor, sun, caster);
    // Older releases of three.js show a shadow from the second frame on.
    for (let frame = 0; frame < 2; frame++) {
      await new Promise(requestAnimationFrame);
      renderer.render(sunlit, camera);
    }
  });
  const at = await pixelsAt(page);
  expect(at(-180, 0)[0]).toBeLessThan(20);
  expect(at(-70, 0)[0]).toBeGreaterThan(200);
}

async function checkReaders(page) {
  const ranges = await page.evaluate(async () => {
    const numbers = (text, prefix) =>
      text.match(new RegExp(`(?<=^\\s*${prefix} ).*`, 'gm')).flatMap((line) => line.split(' ').map(Number));
    const positions = (geometry) => geometry.attributes.position.array;
    const readers = {
      clone: (mesh) => positions(mesh.geometry.clone()),
      wireframe: (mesh) => positions(new three.WireframeGeometry(mesh.geometry)),
      edges: (mesh) => positions(new three.EdgesGeometry(mesh.geometry)),
      normals: (mesh) => positions(new VertexNormalsHelper(mesh, 7).geometry).map((x) => x - 7),
      obj: (mesh) => numbers(new OBJExporter().parse(mesh), 'v'),
      stl: (mesh) => numbers(new STLExporter().parse(mesh), 'vertex'),
      gltf: async (mesh) => {
        const { meshes, accessors } = await new GLTFExporter().parseAsync(mesh);
        return accessors[meshes[0].primitives[0].attributes.POSITION].max;
      },
    };
    const material = new three.MeshBasicMaterial();
    const pipe = (radius) => extrude(circle({ radius }), [0, 0, 1]);
    const small = new SplineTube(renderer, circle({ radius: 1 }), { material, segments: 8, radialSegments: 4 });
    const sheet = new SurfaceMesh(renderer, pipe(1), { material, segments: 8 });
    const found = [];
    // Each reader is the first after an edit.
    for (const [index, [name, read]] of Object.entries(readers).entries()) {
      small.spline = circle({ radius: 9 + index });
      sheet.surface = pipe(10 + index);
      for (const mesh of [small, sheet]) found.push([name, Math.max(...(await read(mesh))) - index]);
    }
    return found;
  });
  expect(ranges).toHaveLength(14);
  for (const [name, reach] of ranges) expect(reach, name).toBeCloseTo(10, 3);
}

async function checkDisposal(page) {
  await page.evaluate(() => {
    // These two are drawn from arrays that nothing has read, and one of them for the first time.
    const copy = ball.clone();
    tube.radius = 30;
    for (const disposable of [ball, copy.geometry, tube]) disposable.dispose();
    window.ball = copy;
    scene.clear().add(tube, ball, light);
    draw();
  });
  await expectRingAndBall(page);
  await page.evaluate(() => {
    tube.radius = 40;
    scene.clear().add(tube, light, new three.Mesh(ball.geometry.clone(), ball.material));
    draw();
  });
  const at = await pixelsAt(page);
  for (const x of [0, 155]) expect(at(x, 0)[0]).toBeGreaterThan(100);
}

const COUNT = 64;

async function checkNodeValues(page) {
  const random = seededRandom(5);
  const far = new Spline({
    degree: 2,
    dimension: 2,
    points: [0, 0, 1, 2, 2, 0, 5, 1],
    knots: [0, 0, 0, 0.7, 2.1, 2.1, 2.1].map((t) => 1e5 + t),
  });
  const splines = [
    ...range(24, (i) => randomSpline(random, { dimension: 2 + (i % 2) })),
    randomSpline(random, { dimension: 3, degree: 31, rational: true, spacing: 'uneven' }),
    randomSpline(random, { dimension: 3, degree: 3, count: 2000, spacing: 'uneven' }),
    randomSpline(random, { dimension: 3, degree: 3, ends: 'periodic', spacing: 'even', repeats: () => 1 }),
    far,
  ];
  const cases = splines.map((spline) => {
    const [start, end] = spline.domain;
    const isSmooth = spline === splines.at(-2);
    // A wrapped t is rounded again, which only a smooth curve forgives.
    const outside = spline.periodic && !isSmooth ? [] : [-2.3, -0.4, 1.6, 3.2].map((x) => start + x * (end - start));
    const inside = awkwardParameters(random, spline, 20)
      .map(Math.fround)
      .filter((t) => !spline.periodic || (t >= start && t <= end));
    const ts = [...outside.map(Math.fround), ...inside.reverse()];
    return {
      init: JSON.parse(JSON.stringify(initOf(spline), (_, x) => (ArrayBuffer.isView(x) ? [...x] : x))),
      ts: range(COUNT, (i) => ts[i % ts.length]),
    };
  });
  const { results, compiled } = await page.evaluate(
    async ([cases, count]) => {
      const { Fn, instanceIndex, int, ivec2, storage, textureLoad, vec4 } = tsl;
      const input = new nodes.DataTexture(new Float32Array(count), count, 1, nodes.RedFormat, nodes.FloatType);
      const buffers = [0, 1].map(() => new nodes.StorageInstancedBufferAttribute(count, 4));
      const [point, derivative] = buffers.map((buffer) => storage(buffer, 'vec4', count).element(instanceIndex));
      const [path, other] = [0, 1].map(() => new SplineNode(line([0, 0], [8, 0])));
      let compiled = 0;
      const pass = Fn(() => {
        compiled++;
        const t = textureLoad(input, ivec2(int(instanceIndex), 0)).x;
        point.assign(vec4(path.point(t), other.point(0.25).x));
        derivative.assign(vec4(path.derivative(t), other.derivative(t).x));
      })().compute(count);
      const results = [];
      for (const { init, ts } of cases) {
        path.spline = new window.Spline(init);
        input.image.data.set(ts);
        input.needsUpdate = true;
        renderer.compute(pass);
        if (results.length === 0) compiled = 0;
        const read = async (buffer) => [...new Float32Array(await renderer.getArrayBufferAsync(buffer))];
        results.push(await Promise.all(buffers.map(read)));
      }
      return { results, compiled };
    },
    [cases, COUNT],
  );
  expect(compiled).toBe(0);
  for (const [index, spline] of splines.entries()) {
    const outside = spline.periodic ? 'wrap' : 'clamp';
    for (const derivative of [0, 1]) {
      const expected = cases[index].ts.map((t) => [...spline.at(t, { derivative, outside }), 0].slice(0, 3));
      for (const [i, value] of expected.entries()) {
        const tolerance = 2e-5 * Math.max(1, largestSize(value));
        expectClose(results[index][derivative].slice(4 * i, 4 * i + 4), [...value, derivative ? 8 : 2], tolerance);
      }
    }
  }
}

async function checkInstances(page) {
  const code = examplesOf('docs/three.md', 'js node-material')[0].replace(/^import .*$/gm, '');
  await page.evaluate(`{
    const { float, instanceIndex, positionLocal, uniform } = tsl;
    const { MeshBasicNodeMaterial, SphereGeometry, InstancedMesh } = nodes;
    scene.clear();
    ${code}
    Object.assign(camera, { zoom: 50 }).updateProjectionMatrix();
    draw();
    progress.value = 0.01;
    path.spline = circle({ radius: 2 });
    draw();
    window.expected = [0.01, 0.035, 0.51, 0.535, 0.96].map((t) => path.spline.at(t).map((x) => 50 * x));
  }`);
  const at = await pixelsAt(page);
  const [RED, expected] = [[255, 0, 0], await page.evaluate(() => window.expected)];
  expect([...expected, [150, 0]].map((point) => at(...point))).toEqual([RED, BLUE, RED, BLUE, RED, BLUE]);
}

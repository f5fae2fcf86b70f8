// The functions passed to `shot` run in page/main.ts, which supplies their globals.
import { describe, expect, test } from 'vitest';
import { range } from '../support/curves.js';
import { examplesOf } from '../support/examples.js';
import { picture } from '../support/picture.js';
import { RENDERERS, scenePage } from '../support/three.js';

const start = await scenePage();
const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];

function furnish() {
  window.lines = new SplineLines(renderer, [], { color: 0, width: 10 });
  scene.add(lines);
  window.show = (...pairs) =>
    lines.setSplines(
      pairs.map(([spline]) => spline),
      (index) => pairs[index][1],
    );
  window.zoomed = (zoom, x = 0, y = 0) => {
    const eye = Object.assign(camera.clone(), { zoom });
    eye.position.set(x, y, 500);
    eye.updateProjectionMatrix();
    return eye;
  };
  /** A straight line that starts slowly: at t it has covered t³ of its length. */
  window.uneven = (y) =>
    new Spline({
      degree: 3,
      points: [
        [-150, y],
        [-150, y],
        [-150, y],
        [150, y],
      ],
    });
}

describe.each(RENDERERS)('%s', (kind) => {
  test('styles', async () => {
    const page = await start(kind);
    await page.evaluate(furnish);
    const shot = (render, ...values) => picture(page, kind, render, ...values);
    const near = (value) => expect.closeTo(value, 0);

    let seen = await shot(() => {
      const bar = (y) => line([-100, y], [100, y]);
      show(
        [bar(150), {}],
        [bar(120), { cap: 'butt' }],
        [bar(90), { cap: 'square' }],
        [bar(60), { opacity: 0.25 }],
        [uneven(30), { cap: 'butt', range: [0.5, 0.9] }],
        [bar(0), { widths: [2, 22] }],
        [uneven(-40), { colors: ['red', 'red', 'red', 'blue'] }],
        [line([-100, -80], [100, -80]), { range: [0.4, 0.4] }],
      );
      draw();
    });
    const ends = (y) => [
      [98, y + 4],
      [103, y],
      [104.5, y + 4.5],
      [107, y],
    ];
    expect
      .soft(
        [150, 120, 90].map((y) => seen.names(...ends(y))),
        'caps',
      )
      .toEqual([
        ['black', 'black', 'white', 'white'],
        ['black', 'white', 'white', 'white'],
        ['black', 'black', 'black', 'white'],
      ]);
    expect.soft(seen.ink([0, 60]), 'opacity').toBeCloseTo(0.25, 1);
    expect
      .soft([seen.inkOver(200, (i) => [i - 200, 30]), seen.inkOver(200, (i) => [i, 30])], 'range')
      .toEqual([near(112.5), near(68.7)]);
    expect
      .soft(
        [-80, 0, 80].map((x) => seen.inkOver(30, (i) => [x, i - 15])),
        'widths',
      )
      .toEqual([4, 12, 20].map(near));
    // Colour goes as the points do: halfway along, half of each in linear light.
    expect
      .soft(
        seen.rgb([0, -40]).map((byte) => Math.round(byte / 10)),
        'colours',
      )
      .toEqual([19, 0, 19]);
    expect.soft(seen.names([-152, -40], [152, -40], [-20, -80])).toEqual(['red', 'blue', 'white']);
    expect
      .soft(await page.evaluate(() => [-0.6, 0, 0.36].map((x) => lines.pick({ x, y: 0.15 }, camera)?.t)))
      .toEqual([undefined, expect.closeTo(Math.cbrt(0.5), 4), expect.closeTo(0.9, 4)]);

    seen = await shot(() => {
      show(
        [line([0, -20, 100], [0, -20, -200]), { width: 8, widthUnit: 'world' }],
        [line([-300, 300], [300, 300]), { width: 340, widthUnit: 'world', color: 'red' }],
      );
      renderer.render(scene, new three.PerspectiveCamera(90, 1, 1, 2000).translateZ(200));
    });
    // A point 20 under the axis shows at y = −4,000 / depth, and 8 across it at 1,600 / depth.
    expect
      .soft(
        [-30.5, -15.5].map((y) => seen.inkOver(40, (i) => [i - 20, y]) / (-0.4 * y)),
        'world width',
      )
      .toEqual([1, 1].map((ratio) => expect.closeTo(ratio, 1)));
    expect.soft(seen.names([0, 135], [0, 125]), 'a wide line whose curve is off screen').toEqual(['red', 'white']);

    const dashes = async (style, zoom, length) => {
      const { names } = await shot(
        (style, zoom) => {
          if (style) show([circle({ radius: 150 }), { ...style, cap: 'butt', width: 4 }]);
          renderer.render(scene, zoom > 1 ? zoomed(zoom, 0, -150) : camera);
        },
        style,
        zoom,
      );
      const [radius, centre] = [150 * zoom, zoom > 1 ? 150 * zoom : 0];
      const lengths = range(150, (i) => (zoom > 1 ? 1.5 * Math.PI * radius + 2 * i - 150 : 6.2 * (i + 1)));
      const phases = lengths.map((along) => [along, (along + length / 10) % length]);
      const clear = phases.filter(([, phase]) =>
        [0, 0.6 * length, length].every((edge) => Math.abs(phase - edge) > 1.6),
      );
      const places = clear.map(([along]) => polar(radius, along / radius)).map(([x, y]) => [x, y + centre]);
      expect
        .soft(names(...places), `dashes at ${zoom}`)
        .toEqual(clear.map(([, phase]) => (phase < 0.6 * length ? 'black' : 'white')));
    };
    await dashes({ dash: [18, 12], dashOffset: 3 }, 1, 30);
    await dashes(null, 1.5, 30);
    await dashes(null, 200, 30);
    await dashes({ dash: [1.8, 1.2], dashOffset: 0.3, dashUnit: 'world' }, 20, 60);

    seen = await shot(() => {
      const square = polyline([
        [-40, -40],
        [40, -40],
        [40, 40],
        [-40, 40],
        [-40, -40],
      ]);
      const ring = interpolate(
        Array.from({ length: 40 }, (_, i) => [160 * Math.cos((i * Math.PI) / 20), 160 * Math.sin((i * Math.PI) / 20)]),
        { ends: 'periodic' },
      );
      show(...[circle({ radius: 100 }), square, ring].map((spline) => [spline, { opacity: 0.5, cap: 'square' }]));
      draw();
    });
    const seams = [
      ...[100, 160].flatMap((radius) => range(147, (i) => [radius - 3 + (i % 7), Math.floor(i / 7) - 10])),
      ...range(36, (i) => [-42.5 + (i % 6), -42.5 + Math.floor(i / 6)]),
    ];
    expect.soft(new Set(seams.map((place) => seen.ink(place).toFixed(1))), 'seams').toEqual(new Set(['0.5']));

    const manual = examplesOf('docs/three.md', 'js browser-style').join('\n');
    seen = await shot(
      `() => { show([new Spline({ degree: 3, points: [[-150, 0], [-50, 0], [50, 0], [150, 0]] }), {}]); ${manual}; draw(); }`,
    );
    expect
      .soft(
        [0, 12, 90].map((x) => seen.names([x, 0])[0] === 'white'),
        "the manual's example",
      )
      .toEqual([false, false, true]);

    const costs = await page.evaluate(() => {
      const basis = new Basis({ degree: 1, knots: [0, 0, 1, 1] });
      const points = Float32Array.from({ length: 40_000 }, (_, i) => (i % 2 ? (i >> 2) / 25 - 200 : 1000 + (i % 4)));
      lines.setSplines(new SplineSet({ basis, dimension: 2, points: points.fill(0, 0, 4).fill(0, 39_996) }));
      draw();
      const uploads = [];
      for (const [owner, name] of [
        [window.GPUQueue, 'writeBuffer'],
        [window.GPUQueue, 'writeTexture'],
        [WebGL2RenderingContext, 'bufferSubData'],
        [WebGL2RenderingContext, 'texSubImage2D'],
      ].filter(([owner]) => owner)) {
        const original = owner.prototype[name];
        owner.prototype[name] = function (...args) {
          uploads.push(args.find((value) => value?.byteLength)?.byteLength ?? 0);
          return original.apply(this, args);
        };
      }
      for (let index = 0; index < 10_000; index++) lines.setStyle(index, { width: 0 });
      draw();
      return uploads.filter((bytes) => bytes > 2000);
    });
    expect.soft(costs, 'hiding 10,000 curves').toEqual([expect.toSatisfy((bytes) => bytes <= 2 ** 18)]);
    expect.soft((await shot(() => draw())).names([0, 0])).toEqual(['white']);
  });
});

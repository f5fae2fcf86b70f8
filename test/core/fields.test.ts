import { afterEach, beforeEach, expect, type MockInstance, test, vi } from 'vitest';
import { isSlipFor } from '../../src/core/spelling.js';

// A slip is reported once, so each test gets a library that has seen none.
let lib: typeof import('deboor');
let io: typeof import('deboor/io');
let warn: MockInstance;
beforeEach(async () => {
  vi.resetModules();
  [lib, io] = [await import('deboor'), await import('deboor/io')];
  warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

const points = [0, 1, 2, 3, 4, 5].map((i) => [i, Math.sin(i)]);

test('a slip gets one warning that names the right key, and the call goes on', () => {
  const curve = lib.interpolate(points);
  const scalar = lib.interpolate([0, 1, 3, 2]);
  const { basis } = curve;
  const surface = lib.extrude(curve, [0, 0, 1]);
  const grid = { count: 2 };
  const net = [0, 1].map((z) => points.map((point) => [...point, z]));
  const calls = [
    ['centre', 'center', (o) => lib.circle({ radius: 1, ...o })],
    ['centre', 'center', (o) => lib.arc({ radius: 1, ...o })],
    ['end', 'endAngle', (o) => lib.ellipse({ center: [0, 0], xAxis: [1, 0], yAxis: [0, 2], ...o })],
    ['Center', 'center', (o) => lib.revolve(curve, { axis: [0, 1, 0], ...o })],
    ['knotVector', 'knots', (o) => new lib.Spline({ degree: 3, points, ...o })],
    ['controlPoints', 'points', (o) => new lib.Spline({ ...curve, ...o })],
    ['order', 'degree', (o) => new lib.Spline({ degree: 3, points, ...o })],
    ['closed', 'periodic', (o) => new lib.Basis({ degree: 0, knots: [0, 1], ...o })],
    ['weight', 'weights', (o) => new lib.Surface({ ...surface, ...o })],
    ['dim', 'dimension', (o) => new lib.SplineSet({ ...curve, ...o })],
    ['derivatives', 'derivative', (o) => curve.at(0, o)],
    ['order', 'derivative', (o) => surface.at(0, 0, o)],
    ['outisde', 'outside', (o) => surface.normal(0, 0, o)],
    ['orgin', 'origin', (o) => lib.evaluate(curve, grid, o)],
    ['form', 'from', (o) => lib.evaluate(curve, { ...grid, ...o })],
    ['chunk_size', 'chunkSize', (o) => lib.stream(curve, grid, o)],
    ['Out', 'out', (o) => lib.tabulate(basis, grid, o)],
    ['deriv', 'derivative', (o) => lib.evaluateSurface(surface, grid, grid, o)],
    ['extrapolate', 'outside', (o) => lib.surfaceNormals(surface, grid, grid, o)],
    ['end', 'ends', (o) => lib.interpolate(points, o)],
    ['strat', 'start', (o) => lib.interpolate(points, { ends: o })],
    ['params', 'parameters', (o) => lib.approximate(points, { tolerance: 1, ...o })],
    ['lamda', 'lambda', (o) => lib.smooth(points, o)],
    ['difference', 'differences', (o) => lib.pSpline(points, basis, o)],
    ['fixEnd', 'fixEnds', (o) => lib.leastSquares(points, basis, o)],
    ['wieghts', 'weights', (o) => lib.localLeastSquares(points, basis, o)],
    ['periodic', 'closed', (o) => lib.catmullRom(points, o)],
    ['dim', 'dimension', (o) => lib.interpolateMonotone(points, o)],
    ['degre', 'degree', (o) => lib.loft([curve, lib.reverse(curve)], o)],
    ['degrees', 'degree', (o) => lib.interpolateSurface(net, { u: o })],
    ['rules', 'rule', (o) => lib.quadrature(3, o)],
    ['sides', 'side', (o) => lib.tangent(curve, 0, o)],
    ['singed', 'signed', (o) => lib.curvature(curve, 0, o)],
    ['start', 'from', (o) => lib.arcLength(curve, o)],
    ['tolerence', 'tolerance', (o) => lib.isClosed(curve, o)],
    ['values', 'value', (o) => lib.roots(scalar, o)],
    ['tol', 'tolerance', (o) => lib.join([curve], o)],
    ['smoothnes', 'smoothness', (o) => lib.basisFromBreakpoints([0, 1], { degree: 2, ...o })],
    ['delimeter', 'delimiter', (o) => io.readPoints('1,2\n3,4', o)],
    ['fileName', 'name', (o) => io.readDrawing('<svg/>', o)],
    ['units', 'unit', (o) => io.writeDrawing({ curves: [], ...o }, 'json')],
    ['segment', 'segments', (o) => io.writeDrawing({ curves: [] }, 'json', o)],
  ];
  expect(warn).not.toHaveBeenCalled();
  for (const [slip, right, call] of calls) {
    warn.mockClear();
    call({ [slip]: 1 });
    call({ [slip]: 1 });
    expect(warn.mock.calls, `${call}`).toEqual([[expect.stringMatching(`"${slip}".*"${right}"`)]]);
  }
});

test('spread values, shared options and translated keys pass in silence', () => {
  const curve = lib.interpolate(points);
  new lib.Spline(curve);
  new lib.Spline({ ...curve, id: 7, name: 'rim', height: 2, _knots: [] });
  new lib.Basis(curve);
  lib.catmullRom(points, { ...curve });
  new lib.Basis({ ...curve.basis });
  const theirs = { order: 4, knotVector: [...curve.knots], controlPoints: points };
  new lib.Spline({ ...theirs, degree: 3, knots: theirs.knotVector.slice(), points });
  const shared = { tolerance: 0.1, degree: 3, derivative: 1, outside: 'clamp', count: 9, size: 2, lambda: 1, from: 0 };
  curve.at(0, shared);
  lib.evaluate(curve, shared, shared);
  for (const make of [lib.interpolate, lib.approximate, lib.smooth, lib.catmullRom, lib.polyline]) make(points, shared);
  for (const measure of [lib.flatten, lib.arcLength, lib.evenlySpaced, lib.isClosed]) measure(curve, shared);
  expect(warn).not.toHaveBeenCalled();
});

test('a getter under a misspelt key is not run', () => {
  const options = Object.defineProperty({ radius: 1 }, 'centre', { enumerable: true, get: () => expect.unreachable() });
  expect(lib.circle(options).at(0)).toEqual([1, 0]);
});

test('no key of the library passes for a typo of another', () => {
  const keys =
    `degree knots points weights dimension periodic basis domain size derivative side outside origin out count
    from to chunkSize signal signed tolerance parameters ends lambda differences fixEnds fixed nodes rule center radius
    normal axis xAxis yAxis startAngle endAngle times by at u v value smoothness segments name delimiter decimal columns`.split(
      /\s+/,
    );
  const confused = keys.flatMap((a) => keys.filter((b) => a !== b && isSlipFor(a, b)).map((b) => [a, b]));
  expect(confused).toEqual([]);
});

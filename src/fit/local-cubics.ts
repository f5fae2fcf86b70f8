import { checkFields } from '../core/fields.js';
import { copyPoints, invalidPoints, type Points } from '../core/points.js';
import { Spline } from '../core/spline.js';
import { roundingOf } from '../core/tolerance.js';
import { distance } from '../numeric/vector.js';
import { wantsClosed } from './closure.js';
import { checkCount, DATA_KEYS, type Data, type DataOptions, readData } from './data.js';

/** The slope at a point, from the slopes of the chords before and after it and the widths of those. */
type SlopeRule = (before: number, after: number, widthBefore: number, widthAfter: number) => number;

/** The C¹ cubic with these points and these first derivatives. */
export function interpolateHermite(points: Points, derivatives: Points, options: DataOptions = {}): Spline {
  checkFields(options, DATA_KEYS);
  const data = readData(points, options, { closed: wantsClosed(options) });
  checkCount(data.count, 2, 'interpolation');
  const { coordinates } = copyPoints(derivatives, data.dimension, 'derivatives');
  const { dimension } = data;
  if (data.wasClosedByRepeat && coordinates.length === data.points.length + dimension) {
    const kink = distance(coordinates.subarray(0, dimension), coordinates.subarray(-dimension));
    if (kink > 8 * roundingOf({ points: coordinates, dimension }))
      throw invalidPoints(
        `derivatives[${data.count}] differs from derivatives[0] by ${kink}, at the same point; match them.`,
      );
  } else if (coordinates.length !== data.points.length) {
    throw invalidPoints(`derivatives has ${coordinates.length / dimension} entries; pass ${data.count}, one a point.`);
  }
  return hermite(data, coordinates);
}

/** A C¹ cubic that has, at each point, the slope of the parabola through its neighbours. Default parameters: 'centripetal'. */
export function catmullRom(points: Points, options: DataOptions = {}): Spline {
  checkFields(options, DATA_KEYS);
  const closed = wantsClosed(options);
  const data = readData(points, { ...options, parameters: options.parameters ?? 'centripetal' }, { closed });
  return withSlopes(data, (before, after, h0, h1) => (h1 * before + h0 * after) / (h0 + h1), parabolicEnd);
}

/** A C¹ cubic that never overshoots: on each axis it is monotone from each point to the next (Fritsch and Butland). */
export function interpolateMonotone(points: Points, options: DataOptions = {}): Spline {
  checkFields(options, DATA_KEYS);
  const inner: SlopeRule = (before, after, h0, h1) =>
    Math.sign(before) * Math.sign(after) > 0 ? (3 * (h0 + h1)) / ((h0 + 2 * h1) / before + (2 * h0 + h1) / after) : 0;
  const end: SlopeRule = (near, far, h0, h1) => {
    const slope = parabolicEnd(near, far, h0, h1);
    return Math.sign(slope) === Math.sign(near) ? Math.sign(near) * Math.min(Math.abs(slope), 3 * Math.abs(near)) : 0;
  };
  return withSlopes(readData(points, options, { closed: wantsClosed(options) }), inner, end);
}

function parabolicEnd(near: number, far: number, nearWidth: number, farWidth: number): number {
  return near + (nearWidth * (near - far)) / (nearWidth + farWidth);
}

function withSlopes(data: Data, inner: SlopeRule, end: SlopeRule): Spline {
  const { points, dimension, count, parameters } = data;
  checkCount(count, 2, 'interpolation');
  const chords = parameters.length - 1;
  const width = (chord: number): number => parameters[chord + 1] - parameters[chord];
  const slopes = points.map((_, at) => {
    const [i, axis] = [Math.floor(at / dimension), at % dimension];
    const slope = (chord: number): number =>
      (points[((chord + 1) % count) * dimension + axis] - points[chord * dimension + axis]) / width(chord);
    const apply = (rule: SlopeRule, a: number, b: number): number => rule(slope(a), slope(b), width(a), width(b));
    if (chords === 1) return slope(0);
    if (chords === count || (i > 0 && i < chords)) return apply(inner, (i + chords - 1) % chords, i);
    return i === 0 ? apply(end, 0, 1) : apply(end, i - 1, i - 2);
  });
  return hermite(data, slopes);
}

/** With double knots, the control points are the inner Bézier points of each piece. */
function hermite({ points, dimension, count, parameters }: Data, slopes: Float64Array): Spline {
  const chords = parameters.length - 1;
  const periodic = chords === count;
  const controls: number[] = [];
  const push = (i: number, reach: number): void => {
    for (let at = i * dimension; at < (i + 1) * dimension; at++) controls.push(points[at] + (slopes[at] * reach) / 3);
  };
  if (periodic) push(0, parameters[chords - 1] - parameters[chords]);
  else push(0, 0);
  for (let i = 0; i < chords; i++) {
    push(i, parameters[i + 1] - parameters[i]);
    if (i + 1 < count) push(i + 1, parameters[i] - parameters[i + 1]);
  }
  if (!periodic) push(chords, 0);
  const doubled = [...parameters].flatMap((t) => [t, t]);
  const knots = periodic ? doubled.slice(1) : [...doubled.slice(0, 2), ...doubled, ...doubled.slice(-2)];
  return new Spline({ degree: 3, dimension, points: controls, knots, periodic });
}

// One triangle a chord, around all that the chord may draw. A pixel is drawn by the chord that is nearer to it than the
// chords before and after, so joints have neither gaps nor beads. The twin of classic-material.ts.
// There are no branches: older versions of TSL declare a variable in the branch that first uses it.
import { float, max, min, mix, step, uniform, varying, vec2, vec3, vec4 } from 'three/tsl';
import type { Node } from 'three/webgpu';
import { GHOST_CHORD, NO_CHORD } from '../../draw/polylines.js';
import { WORLD_WIDTH } from '../../draw/styles.js';
import type { Placement } from '../camera/placed-material.js';
import { BIAS_OF, type Pass, SNAP, TIE, type ViewUniforms } from '../camera/uniforms.js';
import type { ChordNodes } from './chord-sources.js';

type Float = Node<'float'>;
type Vec2 = Node<'vec2'>;
type Vec3 = Node<'vec3'>;
type Vec4 = Node<'vec4'>;

/** 1 if a > b, else 0. */
const exceeds = (a: Float, b: Float | number): Float => step(a, b as Float).oneMinus();
const differs = (a: Float, b: number): Float => a.sub(b).abs().min(1);
/** Unlike `mix`, it gives a itself for 0 and b itself for 1. */
const choose = <Value extends Float | Vec2 | Vec3>(a: Value, b: Value, which: Float): Value =>
  (a as Float).mul(which.oneMinus()).add((b as Float).mul(which)) as Value;

function flat(node: Vec4): Vec4 {
  const passed = varying(node);
  return 'setInterpolation' in passed ? passed.setInterpolation('flat', 'either') : passed;
}

export interface Corner extends Placement {
  /** For the fragments: the chord's ends and its neighbours' far ends in pixels; each end's colour and half width. */
  ends: Vec4;
  neighbours: Vec4;
  inks: Vec4[];
  /** If styled: the opacity, each end's cap, and the start's w over the end's. */
  form: Vec4 | undefined;
}

export function placeCorner(uniforms: ViewUniforms, chord: ChordNodes, pass: Pass): Corner {
  const { before, start, end, after, side, ink, styled } = chord;
  const [screen, look, bias] = [uniforms.screen, uniforms.look, uniforms.bias].map((value) => uniform(value));
  const pixelsFromVertex = uniform(uniforms.pixelsFromVertex).toVar();
  const nearPlane = uniform(uniforms.nearPlane).toVar();
  const depthOf = ({ xyz }: Vec4): Float => nearPlane.dot(vec4(xyz, 1)).toVar();
  const project = (point: Vec3): Vec4 => pixelsFromVertex.mul(vec4(point, 1)).toVar();
  /** How much of a chord lies behind the near plane, from the end at `depth`. */
  const behind = (depth: Float, other: Float): Float => depth.min(0).div(depth.sub(other).min(-1e-30)).min(1);

  const depths = [start, end].map(depthOf);
  let cuts = [behind(depths[0], depths[1]), behind(depths[1], depths[0])];
  let joins = [before, end].map(({ w }) => differs(w, NO_CHORD));
  if (styled) {
    const [{ z: from, w: to }, first, last] = [styled.form, styled.start.x, styled.end.x];
    const length = last.sub(first).max(1e-30).toVar();
    const isShort = [exceeds(from, 0), exceeds(float(1), to)];
    cuts = [from.sub(first), last.sub(to)].map((gap, i) => max(cuts[i], gap.div(length).min(2).mul(isShort[i])));
    // A seam is a joint only while the whole curve is drawn.
    const isPart = max(isShort[0], isShort[1]);
    joins = [
      min(joins[0], max(differs(before.w, GHOST_CHORD), isPart.oneMinus())).mul(
        step(first, from).mul(isShort[0]).oneMinus(),
      ),
      min(joins[1], max(differs(end.w, GHOST_CHORD), isPart.oneMinus())).mul(step(to, last).mul(isShort[1]).oneMinus()),
    ];
  }
  cuts = cuts.map((cut) => cut.toVar());
  joins = joins.map((join, i) => join.mul(step(0, depths[i])).toVar());
  const points = [start, end].map((own, i) =>
    own.xyz.add([end, start][i].xyz.sub(own.xyz).mul(cuts[i].min(1))).toVar(),
  );
  const [from, to] = points.map(project);
  const [a, b] = [from, to].map((clip) => clip.xy.div(clip.w).toVar());
  // An end that has no neighbour stands in for it.
  const [previous, next] = [before, after].map((far, i) => {
    const cut = far.xyz.add(points[i].sub(far.xyz).mul(behind(depthOf(far), depths[i])));
    const clip = project(choose<Vec3>(points[i], cut, joins[i]));
    return clip.xy.div(clip.w).toVar();
  });

  const inks = [0, 1].map((i) => {
    if (!styled) return vec4(ink.xyz, ink.w.mul(look.x).mul(0.5)).toVar();
    const [own, other] = (i ? [styled.end, styled.start] : [styled.start, styled.end]).map((row) => inkAt(row, ink));
    const { xyz: color, w: width } = mix(own, other, cuts[i].min(1)).toVar();
    return vec4(
      color,
      width.mul(choose<Float>(look.x, look.y.div([from, to][i].w), step(WORLD_WIDTH, styled.form.y))).mul(0.5),
    ).toVar();
  });
  const radius = (styled ? max(inks[0].w, inks[1].w) : inks[0].w).add(0.5).toVar();

  const length = b.sub(a).length().toVar();
  const along = directionOf(b.sub(a), length);
  const across = vec2(along.y.negate(), along.x).toVar();
  // Past its end a chord owns only the wedge on the outside of the turn, and before its start nothing.
  const onward = next.sub(b).toVar();
  const sine = onward.dot(across).abs().add(TIE).div(onward.length().max(TIE));
  const wedge = max(sine.min(1), step(onward.dot(along), 0));
  const least = choose<Float>(radius, float(SNAP), joins[0]).add(screen.w).negate().toVar();
  const most = length
    .add(wedge.mul(radius))
    .add(radius.mul(2 * TIE).sqrt())
    .add(screen.w);
  // The tip lies past the nearer end, where w stays positive.
  const tip = side.abs().oneMinus().mul(2).toVar();
  const reach = choose<Float>(tip, tip.oneMinus(), exceeds(to.w, from.w)).toVar();
  const place = a
    .add(along.mul(mix(least, most, reach)))
    .add(across.mul(side.mul(radius.add(screen.w)).mul(2)))
    .toVar();
  const [near, far] = [from, to].map((clip, i) => {
    const z = clip.z.div(clip.w).toVar();
    const biased = z.add(bias.x.div(clip.w).add(bias.y).mul(BIAS_OF[pass]));
    return vec3(biased.clamp(min(z, bias.z), max(z, bias.z)), vec2(1, depthOf(vec4(points[i], 0))).div(clip.w)).toVar();
  });
  const linear = near.add(far.sub(near).mul(reach)).toVar();
  const w = linear.y.reciprocal().toVar();

  const isLong = styled ? exceeds(float(1), cuts[0].add(cuts[1])).mul(exceeds(styled.form.w, styled.form.z)) : float(1);
  const cap = styled?.form.y.mod(WORLD_WIDTH);
  return {
    isDrawn: step(0, min(start.w, max(depths[0], depths[1])))
      .mul(exceeds(ink.w, 0))
      .mul(isLong),
    clip: vec4(place.div(screen.xy), linear.x, 1).mul(w),
    pixels: vec4(vec3(place, linear.z).mul(w), w).toVar(),
    ends: vec4(a, b),
    neighbours: vec4(previous, next),
    inks,
    form: styled && cap && vec4(styled.form.x, vec2(joins[0], joins[1]).oneMinus().mul(cap), from.w.div(to.w)),
  };
}

/** The colour and the whole width at a vertex, from the second of its rows. */
function inkAt({ y: packed, z: width }: Vec4, ink: Vec4): Vec4 {
  const bytes = vec3(packed)
    .div(vec3(1, 256, 65536))
    .floor()
    .toVar();
  const root = bytes.sub(vec3(bytes.yz, 0).mul(256)).div(255).toVar();
  return vec4(choose<Vec3>(ink.xyz, root.mul(root), step(0, packed)), choose<Float>(ink.w, width, step(-0.5, width)));
}

/** A chord of no length points along x. */
function directionOf(chord: Vec2, length: Float): Vec2 {
  return choose<Vec2>(vec2(1, 0), chord.div(length.max(1e-6)), exceeds(length, 1e-6)).toVar();
}

function distanceToChord(pixel: Vec2, start: Vec2, end: Vec2): Float {
  const [offset, chord] = [pixel.sub(start).toVar(), end.sub(start).toVar()];
  return offset
    .sub(
      chord.mul(
        offset
          .dot(chord)
          .div(max(chord.dot(chord), 1e-12))
          .clamp(0, 1),
      ),
    )
    .length();
}

/** The colour and the alpha. In the depth pass alpha is 1 in the solid middle of an opaque line, and 0 elsewhere. */
export function shadePixel(uniforms: ViewUniforms, corner: Corner, pass: Pass): Vec4 {
  const [screen, look] = [uniforms.screen, uniforms.look].map((value) => uniform(value));
  const [ends, neighbours, startInk] = [corner.ends, corner.neighbours, corner.inks[0]].map(flat);
  const place = varying(corner.pixels.xyw);
  // Rounded to the pixel's centre, so that neighbouring chords judge the very same point.
  const pixel = place.xy.div(place.z).add(screen.xy).floor().add(0.5).sub(screen.xy).toVar();
  let distance: Float = distanceToChord(pixel, ends.xy, ends.zw).toVar();
  const isFirst = step(neighbours.xy.distance(ends.xy), TIE);
  const beatsPrevious = max(exceeds(distanceToChord(pixel, neighbours.xy, ends.xy).sub(distance), TIE), isFirst);
  let alpha = beatsPrevious.mul(step(distance.sub(distanceToChord(pixel, ends.zw, neighbours.zw)), TIE));
  let [ink, opacity, lengthwise]: [Vec4, Float, Float] = [startInk, look.z, float(1)];

  if (corner.form) {
    const [endInk, form] = [corner.inks[1], corner.form].map(flat);
    const length = ends.zw.distance(ends.xy).toVar();
    const along = directionOf(ends.zw.sub(ends.xy), length);
    const offset = pixel.sub(ends.xy).toVar();
    const x = offset.dot(along).toVar();
    const onScreen = x.div(length.max(1e-6)).clamp(0, 1).toVar();
    const inSpace = onScreen.mul(form.w).div(onScreen.mul(form.w).add(onScreen.oneMinus()));
    ink = vec4(mix(startInk.xyz, endInk.xyz, inSpace), mix(startInk.w, endInk.w, onScreen)).toVar();
    // A butt cap is 1 and a square one 2, which reaches half a width farther.
    const past = vec2(x.negate(), x.sub(length)).toVar();
    const isStraight = form.yz.add(0.5).floor().min(1).toVar();
    const rounded = past.max(0).mul(isStraight.oneMinus());
    const inside = form.yz.sub(1).max(0).mul(vec2(startInk.w, endInk.w)).add(0.5).sub(past).clamp(0, 1);
    const covered = max(inside, isStraight.oneMinus()).toVar();
    distance = vec3(rounded, offset.sub(along.mul(x)).length())
      .length()
      .toVar();
    lengthwise = covered.x.add(covered.y).sub(1).max(0);
    opacity = opacity.mul(form.x);
  }
  // A line too thin to cover any pixel whole still hides those whose centres it covers.
  const solid = max(ink.w.sub(0.5), ink.w.min(0.5));
  if (pass === 'depth') alpha = alpha.mul(step(distance, solid)).mul(step(0.999, lengthwise.mul(opacity)));
  else
    alpha = alpha
      .mul(ink.w.add(0.5).sub(distance).clamp(0, 1).min(ink.w.mul(2)))
      .mul(lengthwise)
      .mul(opacity);
  return vec4(ink.xyz, alpha);
}

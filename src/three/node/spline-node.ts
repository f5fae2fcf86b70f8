import { Fn, float, int, ivec2, Loop, select, texture, textureLoad, uniform, vec4 } from 'three/tsl';
import { DataTexture, FloatType, type Node, RGBAFormat, type TextureNode, Vector4 } from 'three/webgpu';
import { DeboorError, show } from '../../core/errors.js';
import type { Spline } from '../../core/spline.js';
import { checkDrawable } from '../spatial.js';
import { ceilToFloat, HEADER_TEXELS, spanTable, TABLE_WIDTH } from './span-table.js';

/** Where a parameter falls: the span's first texel, and the fraction of the span before it. */
interface Place {
  readonly record: Node<'int'>;
  readonly u: Node<'float'>;
  readonly degree: Node<'int'>;
}

/**
 * A planar or 3D spline for TSL, in any stage of a node material or in a compute pass. The shader holds nothing of
 * the spline, so assigning another compiles nothing.
 */
export class SplineNode {
  private current: Spline;
  private readonly table: TextureNode = texture(tableTexture(1));
  /** Spans, halvings that find one, texels a span, and the degree. */
  private readonly sizes = uniform(new Vector4());
  /** The domain's first and last f32, and the period and its reciprocal, or zeros. */
  private readonly domain = uniform(new Vector4());

  constructor(spline: Spline) {
    this.current = spline;
    this.spline = spline;
  }

  get spline(): Spline {
    return this.current;
  }

  /** It may differ from the last in anything: points, knots, weights, size or degree. */
  set spline(spline: Spline) {
    checkDrawable(spline, 'spline');
    const { texels, spans, stride } = spanTable(spline);
    const rows = 2 ** Math.ceil(Math.log2(Math.ceil(texels.length / (4 * TABLE_WIDTH))));
    let table = this.table.value as DataTexture;
    if (rows > table.image.height || 8 * rows <= table.image.height) {
      table.dispose();
      table = tableTexture(rows);
      this.table.value = table;
    }
    (table.image.data as Float32Array).set(texels);
    table.needsUpdate = true;

    const [start, end] = spline.domain;
    const period = spline.periodic ? end - start : 0;
    this.sizes.value.set(spans, Math.ceil(Math.log2(spans)), stride, spline.degree);
    this.domain.value.set(ceilToFloat(start), -ceilToFloat(-end), period, period && 1 / period);
    this.current = spline;
  }

  /** The point at t, with z = 0 if the spline is planar. Outside the domain t wraps if periodic, or else is clamped. */
  point(t: Node | number): Node<'vec3'> {
    return this.evaluate(t, (place) => {
      const { xyz, w } = this.sum(place, int(HEADER_TEXELS), place.degree.add(1));
      return this.texel(place.record.add(1)).xyz.add(xyz.div(w));
    });
  }

  /** The first derivative by t, at the same place as `point`. At a knot it is from the right, as in `spline.at`. */
  derivative(t: Node | number): Node<'vec3'> {
    return this.evaluate(t, (place) => {
      const { xyz, w } = this.sum(place, int(HEADER_TEXELS), place.degree.add(1));
      const slope = this.sum(place, place.degree.add(HEADER_TEXELS + 1), place.degree);
      return slope.xyz.sub(xyz.div(w).mul(slope.w)).div(w);
    });
  }

  /** Frees the texture that holds the spline. */
  dispose(): void {
    this.table.value.dispose();
  }

  private evaluate(t: Node | number, value: (place: Place) => Node<'vec3'>): Node<'vec3'> {
    if (!Number.isFinite(t) && !(t as Node | undefined)?.isNode) {
      throw new DeboorError('INVALID_ARGUMENT', `t is ${show(t)}; pass a TSL node or a finite number.`);
    }
    return Fn(() => value(this.locate(float(t as Node<'float'>))))();
  }

  // TSL computes a node where it is first used. So whatever a loop or a branch reads is made a variable before it.
  private locate(parameter: Node<'float'>): Place {
    const { domain, sizes } = this;
    const given = parameter.toVar();
    const wrapped = given.sub(given.sub(domain.x).mul(domain.w).floor().mul(domain.z)).toVar();
    const t = select(given.greaterThanEqual(domain.x).and(given.lessThanEqual(domain.y)), given, wrapped).toVar();
    const stride = int(sizes.z).toVar();
    const low = int(0).toVar();
    const count = int(sizes.x).toVar();
    Loop({ start: int(0), end: int(sizes.y).toVar() }, () => {
      const half = count.div(2).toVar();
      const start = this.texel(low.add(half).mul(stride)).x.toVar();
      low.addAssign(select(t.greaterThanEqual(start), half, int(0)));
      count.subAssign(half);
    });
    const record = low.mul(stride).toVar();
    const { x: start, y: scale, z: offset } = this.texel(record).toVar();
    return { record, u: t.sub(start).mul(scale).add(offset).clamp(0, 1).toVar(), degree: int(sizes.w).toVar() };
  }

  /** Σ cⱼ uʲ (1 − u)^(count − 1 − j). No term is negative but for its cⱼ, so it is stable at any degree. */
  private sum({ record, u }: Place, offset: Node<'int'>, count: Node<'int'>): Node<'vec4'> {
    const at = record.add(offset).toVar();
    const sum = vec4(0).toVar();
    const power = float(1).toVar();
    Loop({ start: int(0), end: count.toVar() }, () => {
      sum.assign(sum.mul(u.oneMinus()).add(this.texel(at).mul(power)));
      power.mulAssign(u);
      at.addAssign(1);
    });
    return sum;
  }

  private texel(index: Node<'int'>): Node<'vec4'> {
    const row = index.div(TABLE_WIDTH).toVar();
    const load = textureLoad(this.table.value, ivec2(index.sub(row.mul(TABLE_WIDTH)), row));
    // It then follows the table from one texture to the next.
    load.referenceNode = this.table;
    return load;
  }
}

function tableTexture(rows: number): DataTexture {
  return new DataTexture(new Float32Array(4 * TABLE_WIDTH * rows), TABLE_WIDTH, rows, RGBAFormat, FloatType);
}

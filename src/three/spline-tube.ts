import { Box3, type Material } from 'three';
import { checkFinite, checkInteger } from '../core/check.js';
import { DeboorError } from '../core/errors.js';
import { checkFields } from '../core/fields.js';
import type { Spline } from '../core/spline.js';
import { MAX_RINGS, type TubePath, tubePath } from '../gpu/tube/path.js';
import { sweepTube } from '../gpu/tube/sweep.js';
import { TubeBuffers } from '../gpu/tube/tube-buffers.js';
import { largestMagnitude } from '../numeric/vector.js';
import { contextOf, type Renderer } from './backend.js';
import { checkReach, GridGeometry, MAX_VERTICES } from './mesh/grid-geometry.js';
import { GridMesh } from './mesh/grid-mesh.js';
import { checkDrawable, inSpace } from './spatial.js';

const MAX_RADIAL_SEGMENTS = 1024;
/** The square of a chord's length must fit in f32. */
const MAX_REACH = 1e18;

/** How a `SplineTube` looks. */
export interface SplineTubeOptions {
  /** Default: a double-sided `MeshStandardMaterial`. */
  material?: Material;
  /** Default 1. */
  radius?: number;
  /** About how many along the curve; every knot has a ring. Default: 8 a span, at least 128; open polylines, 1 a span. */
  segments?: number;
  /** How many around, from 3 to 1,024. Default 16. */
  radialSegments?: number;
}

/** What stays while an edit keeps the rings. */
interface Layout {
  readonly key: string;
  readonly geometry: GridGeometry;
  readonly buffers: TubeBuffers | undefined;
}

/**
 * A tube around a planar or 3D spline, on rotation-minimising frames, as a mesh that takes any material. Its corners
 * are round, and its ends open. Its `uv` is the fraction of the length, and of the way around.
 */
export class SplineTube extends GridMesh {
  private readonly segments: number | undefined;
  private readonly radialSegments: number;
  private current: { spline: Spline; radius: number };
  private layout: Layout | undefined;

  constructor(renderer: Renderer, spline: Spline, options: SplineTubeOptions = {}) {
    checkFields(options, ['material', 'radius', 'segments', 'radialSegments']);
    const { material, radius = 1, segments, radialSegments = 16 } = options;
    super(renderer, material);
    if (segments !== undefined) this.segments = checkInteger(segments, 'segments', 1, MAX_RINGS - 1, 'INVALID_OPTION');
    this.radialSegments = checkInteger(radialSegments, 'radialSegments', 3, MAX_RADIAL_SEGMENTS, 'INVALID_OPTION');
    this.current = { spline, radius };
    this.sweep(spline, radius);
  }

  get spline(): Spline {
    return this.current.spline;
  }

  /** If it needs as many rings as the last, the geometry and its buffers stay. */
  set spline(spline: Spline) {
    this.sweep(spline, this.radius);
  }

  get radius(): number {
    return this.current.radius;
  }

  set radius(radius: number) {
    this.sweep(this.spline, radius);
  }

  override clone(): this {
    const { renderer, spline, radius, segments, radialSegments } = this;
    return this.copyInto(new SplineTube(renderer, spline, { radius, segments, radialSegments }));
  }

  private sweep(spline: Spline, radius: number): void {
    checkDrawable(spline, 'spline');
    if (checkFinite(radius, 'radius', 'INVALID_OPTION') < 0)
      throw new DeboorError('INVALID_OPTION', `radius is ${radius}; pass zero or more.`);
    checkReach(largestMagnitude(spline.points) + radius, 'tube', MAX_REACH);
    const sides = this.radialSegments;
    const path = tubePath(inSpace(spline), this.segments, sides);
    const layout = this.layoutFor(path);
    const { geometry, buffers } = layout;
    try {
      buffers?.sweep(path, radius);
    } catch (error) {
      if (layout !== this.layout) geometry.dispose();
      throw error;
    }
    this.layout = layout;
    this.current = { spline, radius };
    this.useGeometry(geometry);
    const box = new Box3().setFromArray([...path.box.min, ...path.box.max]).expandByScalar(radius);
    geometry.reshape(box, (arrays) => sweepTube(path, radius, sides, arrays));
  }

  private layoutFor({ rings, gaps }: TubePath): Layout {
    const key = `${rings} ${gaps}`;
    if (this.layout?.key === key && !this.layout.geometry.isDisposed) return this.layout;
    const columns = this.radialSegments + 1;
    const most = Math.min(MAX_RINGS, Math.floor(MAX_VERTICES / columns));
    if (rings > most) {
      throw new DeboorError(
        'TOO_LARGE',
        `The tube needs ${rings} rings, and ${most} fit; lower segments or radialSegments, or split the spline.`,
      );
    }
    const context = contextOf(this.renderer);
    const buffers = context && new TubeBuffers(context, rings, this.radialSegments);
    const geometry = new GridGeometry({ count: rings, gaps }, { count: columns, gaps: [] }, [
      'position',
      'normal',
      'uv',
    ]);
    if (buffers) geometry.share(this.renderer, buffers.attributes, buffers);
    return { key, geometry, buffers };
  }
}

import { type FlatCurves, flattenSplines } from '../core/flat-curves.js';
import { checkNewPoints, type FlatFloats } from '../core/flat-points.js';
import { isAllBelow } from '../core/magnitude.js';
import type { Spline } from '../core/spline.js';
import { BlockTree } from './block-tree.js';
import { Blocks, type CurveData } from './blocks.js';
import { Followed } from './changes.js';
import { LoadedCurves } from './loaded-curves.js';
import { type CurveStyle, Styles } from './styles.js';
import { tightBounds } from './tight-bounds.js';

/** With more edits than this at once, and than a 64th of the curves, loading everything again costs less. */
const FEW_EDITS = 64;
const FEW_INSERTIONS = 16;
/** `reach` starts here, and only grows until other curves are loaded. */
const LEAST_POWER = -20;

/** The curves that one object draws, as the host knows them, with their styles and their tree. */
export class CurveStore extends Followed {
  loaded = new LoadedCurves(flattenSplines([]));
  styles = new Styles(0);
  /** Whether every curve has been planar since they were loaded. */
  isPlanar = true;
  /** If set, the GPU takes the points of unedited curves from here, and the host has only those from before. */
  pointBuffer: GPUBuffer | undefined;
  private builtTree: BlockTree | undefined;
  private box: number[] | undefined;
  private power = LEAST_POWER;
  private movedPoints: FlatFloats | undefined;
  /** Edits that the blocks and the tree don't show yet. */
  private readonly unsettled = new Set<number>();

  get size(): number {
    return this.loaded.size;
  }

  get isStyled(): boolean {
    return this.styles.forms !== undefined;
  }

  get blocks(): Blocks {
    this.settle();
    return this.loaded.blocks;
  }

  /** Built on first use. There must be a curve. */
  get tree(): BlockTree {
    this.settle();
    this.builtTree ??= new BlockTree(this.loaded, this.loaded.blocks);
    return this.builtTree;
  }

  /** Whether every point has moved since the tree was last needed. */
  get hasOnlyMoved(): boolean {
    return !this.builtTree && this.loaded.points === this.movedPoints && this.loaded.edits.size === 0;
  }

  /** No coordinate that `setPoints` was given is larger. */
  get reach(): number {
    return 2 ** this.power;
  }

  /** The control points' box, as a node of the last tree. Undefined once they have all moved, until there is a new one. */
  get roughBounds(): Float64Array | undefined {
    const tree = this.builtTree;
    return this.pointBuffer ? undefined : tree?.nodes.subarray(tree.root);
  }

  /** The tight box, as `tightBounds` gives it. */
  get bounds(): readonly number[] {
    this.box ??= tightBounds(this);
    return this.box;
  }

  read(curve: number): CurveData {
    return this.loaded.read(curve);
  }

  load(loaded: LoadedCurves, styles: Styles): void {
    this.styles = styles;
    this.isPlanar = !loaded.flat.dimensions.includes(3);
    this.pointBuffer = this.movedPoints = undefined;
    this.power = LEAST_POWER;
    this.reload(loaded);
  }

  /** A buffer of points carries over only to a store on the same device. */
  copy(source: CurveStore, sharesDevice: boolean): void {
    const { flat, points, edits } = source.loaded;
    const { pointBuffer } = source;
    this.load(new LoadedCurves(flat), source.styles.clone());
    if (points !== flat.points) this.setPoints(flat, points);
    if (sharesDevice) this.pointBuffer = pointBuffer;
    for (const [curve, spline] of edits) this.setSpline(curve, spline);
  }

  setSpline(curve: number, spline: Spline): void {
    this.loaded.edits.set(curve, spline);
    this.styles.fitTints(curve, spline.basis.size);
    this.isPlanar &&= spline.dimension === 2;
    this.unsettled.add(curve);
    this.box = undefined;
  }

  setStyle(curve: number, style: CurveStyle): void {
    const [old, wasStyled] = [this.styles.get(curve), this.isStyled];
    const differs = (key: 'ink' | 'form'): boolean => old[key].some((value, i) => value !== Math.fround(style[key][i]));
    this.styles.set(curve, style);
    for (const changes of this.followers) {
      if (differs('ink')) changes.inks.add(curve);
      if (differs('form')) changes.forms.add(curve);
      if (style.tints !== old.tints || style.dash !== old.dash) changes.restyled.add(curve);
      changes.tints ||= style.tints !== old.tints;
      changes.all ||= this.isStyled !== wasStyled;
    }
  }

  /** Checks and copies points that are laid out as `flat`, the result of `loaded.flattened()`. */
  setPoints(flat: FlatCurves, given: unknown): void {
    // The one scan that finds NaN also shows, as a rule, that the points are no larger than last time.
    let { power } = this;
    const grow = (points: FlatFloats): void => {
      while (!isAllBelow(points, ++power));
    };
    const points = checkNewPoints(flat, flat.points.length, given, grow, power);
    this.power = power;
    if (flat !== this.loaded.flat) this.reload(new LoadedCurves(flat));
    const { movedPoints: kept } = this;
    const fits = kept?.length === points.length && kept.BYTES_PER_ELEMENT === points.BYTES_PER_ELEMENT;
    if (fits) kept.set(points);
    this.loaded.points = this.movedPoints = fits ? kept : points.slice();
    this.pointBuffer = this.builtTree = this.box = undefined;
    for (const changes of this.followers) changes.points = true;
  }

  setPointBuffer(flat: FlatCurves, buffer: GPUBuffer): void {
    if (flat !== this.loaded.flat) this.reload(new LoadedCurves(flat));
    this.pointBuffer = buffer;
  }

  /** Brings the blocks, the tree and the followers up to date with the edits. */
  settle(): void {
    const { loaded, unsettled } = this;
    if (unsettled.size === 0) return;
    if (unsettled.size > Math.max(FEW_EDITS, this.size / 64)) {
      // While the points come from a buffer, its layout must stand, and so the edits stay apart.
      if (this.pointBuffer) loaded.blocks = new Blocks(loaded);
      this.reload(this.pointBuffer ? loaded : new LoadedCurves(loaded.flattened()));
      return;
    }
    const { starts } = loaded.blocks;
    for (const curve of unsettled) {
      const at = starts[curve + 1];
      const count = loaded.blocks.replace(curve, loaded.read(curve));
      if (count > 0) this.builtTree = undefined;
      for (let block = starts[curve]; block < at; block++) this.builtTree?.refit(block);
      for (const changes of this.followers) {
        changes.curves.add(curve);
        if (count > 0 && !changes.all) changes.all = changes.insertions.push({ at, count }) > FEW_INSERTIONS;
      }
    }
    unsettled.clear();
  }

  private reload(loaded: LoadedCurves): void {
    this.loaded = loaded;
    this.builtTree = this.box = undefined;
    this.unsettled.clear();
    for (const changes of this.followers) changes.all = true;
  }
}

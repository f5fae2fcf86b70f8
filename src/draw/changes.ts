/** What has changed since one copy of the curves, on the GPU or as chords, last caught up. */
export class Changes {
  all = true;
  /** Every point has moved. */
  points = false;
  readonly curves = new Set<number>();
  readonly inks = new Set<number>();
  readonly forms = new Set<number>();
  /** Curves whose tints or dashes, and so whose vertices, have changed; and whether any tints were among them. */
  readonly restyled = new Set<number>();
  tints = false;
  /** Where blocks were inserted, in the order that it happened. */
  readonly insertions: { at: number; count: number }[] = [];

  get any(): boolean {
    return this.all || this.points || this.curves.size + this.inks.size + this.forms.size + this.restyled.size > 0;
  }

  clear(): void {
    this.all = this.points = this.tints = false;
    for (const curves of [this.curves, this.inks, this.forms, this.restyled]) curves.clear();
    this.insertions.length = 0;
  }
}

/** A store that keeps the changes for each of its copies. */
export class Followed {
  protected readonly followers = new Set<Changes>();

  follow(): Changes {
    const changes = new Changes();
    this.followers.add(changes);
    return changes;
  }

  unfollow(changes: Changes): void {
    this.followers.delete(changes);
  }
}

/** Past this many curves, one upload of all that lies between them costs less than an upload each. */
const FEW_CURVES = 4;

/** The stretches to upload so that all these curves are among them. */
export function rangesOf(curves: ReadonlySet<number>): [begin: number, end: number][] {
  const all = [...curves];
  if (all.length <= FEW_CURVES) return all.map((curve) => [curve, curve + 1]);
  return [[all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b)) + 1]];
}

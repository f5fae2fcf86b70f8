/** Union–find over the integers below `size`. Each set is known by its least member. */
export class DisjointSets {
  private readonly parents: number[] = [];

  constructor(size: number) {
    for (let i = 0; i < size; i++) this.parents.push(i);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  unite(a: number, b: number): void {
    const [x, y] = [this.find(a), this.find(b)];
    this.parents[Math.max(x, y)] = Math.min(x, y);
  }
}

// Disjoint sets of numbered things, for finding what is connected.

export class Unions {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, member) => member);
  }

  /** The member that stands for a set. */
  root(member: number): number {
    const { parent } = this;
    while (parent[member] !== member) member = parent[member] = parent[parent[member]];
    return member;
  }

  join(a: number, b: number): void {
    this.parent[this.root(a)] = this.root(b);
  }

  /** Each in ascending order, and in the order of their first members. */
  sets(): number[][] {
    const sets = new Map<number, number[]>();
    this.parent.forEach((_, member) => {
      if (sets.get(this.root(member))?.push(member) === undefined) sets.set(this.root(member), [member]);
    });
    return [...sets.values()];
  }
}

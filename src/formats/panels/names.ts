// Conductors of list files are known by a group and a name. Renaming can make two of them one.

/** The programs count groups differently, and spell the names differently. */
export type Dialect = 'fastcap' | 'fastercap';

export interface Group {
  /** FasterCap's: nothing in the root file, `g1_` under it, and `g1_2_` under that. */
  readonly prefix: string;
  /** FastCap's, or one that a G statement gave. */
  readonly label?: string;
}

interface Entry {
  name: string;
  group: Group;
  mergedInto?: Entry;
}

function spell({ prefix, label }: Group, name: string): string {
  return label === undefined ? prefix + name : `${name}%${label}`;
}

export class Roster {
  private readonly entries: Entry[] = [];
  private readonly known = new Map<string, number>();

  /** A number that `settle` turns into the conductor's. */
  enrol(group: Group, name: string): number {
    const key = spell(group, name);
    const index = this.known.get(key) ?? this.entries.push({ name, group }) - 1;
    this.known.set(key, index);
    return index;
  }

  /** False if there is no such conductor. */
  rename(group: Group, from: string, to: string): boolean {
    const [index, other] = [from, to].map((name) => this.known.get(spell(group, name)));
    if (index === undefined || index === other) return index !== undefined;
    this.known.delete(spell(group, from));
    if (other !== undefined) this.entries[index].mergedInto = this.entries[other];
    else {
      Object.assign(this.entries[index], { name: to, group });
      this.known.set(spell(group, to), index);
    }
    return true;
  }

  /** In order of first appearance. A short name leaves out the group unless another conductor has the same. */
  settle(): { numbers: number[]; full: string[]; short: string[] } {
    const kept = this.entries.filter(({ mergedInto }) => !mergedInto);
    const places = new Map(kept.map((entry, i) => [entry, i]));
    const numberOf = (entry: Entry): number =>
      entry.mergedInto ? numberOf(entry.mergedInto) : (places.get(entry) ?? 0);
    const full = kept.map(({ group, name }) => spell(group, name));
    const uses = new Map<string, number>();
    kept.forEach(({ name }, i) =>
      new Set([name, full[i]]).forEach((each) => uses.set(each, (uses.get(each) ?? 0) + 1)),
    );
    return {
      numbers: this.entries.map(numberOf),
      full,
      short: kept.map(({ name }, i) => (uses.get(name) === 1 ? name : full[i])),
    };
  }
}

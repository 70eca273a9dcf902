// The order of a multifrontal elimination. An element is a dense matrix on some numbered variables, and the
// system is the sum of the elements. A variable goes once all the elements that hold it have been merged.

export interface Merge {
  /** Numbers of elements; the result of each merge takes the next number. */
  readonly parts: readonly number[];
  readonly eliminated: readonly number[];
  readonly kept: readonly number[];
}

/** Variables that the same elements hold. */
interface Group {
  readonly variables: number[];
  readonly stays: boolean;
  /** None once it is eliminated. */
  holders: number[];
  /** Of merging its holders, or NaN if they have changed since that was worked out. */
  cost: number;
  /** How many of the elements in hand hold it. */
  count: number;
}

/** A round takes every merge within this factor of the cheapest, so that the tree stays bushy. */
const NEARLY_LEAST = 1.25;

function groupsByElement(
  elements: readonly (readonly number[])[],
  stays: (variable: number) => boolean,
): Group[][] {
  const holdersOf: number[][] = [];
  elements.forEach((variables, id) => variables.forEach((v) => (holdersOf[v] ??= []).push(id)));
  const held = elements.map((): Group[] => []);
  const known = new Map<string, Group>();
  holdersOf.forEach((holders, variable) => {
    const key = `${stays(variable)} ${holders.join()}`;
    let group = known.get(key);
    if (!group) {
      known.set(key, (group = { variables: [], stays: stays(variable), holders, cost: NaN, count: 0 }));
      for (const id of holders) held[id].push(group);
    }
    group.variables.push(variable);
  });
  return held;
}

/** By minimum degree. The last merge leaves one element, with only what must stay. */
export function planMerges(
  elements: readonly (readonly number[])[],
  stays: (variable: number) => boolean,
): Merge[] {
  const held = groupsByElement(elements, stays);
  const live = new Set(elements.keys());
  const merges: Merge[] = [];

  const sortOut = (parts: readonly number[]): { going: Group[]; kept: Group[] } => {
    const all: Group[] = [];
    for (const part of parts) for (const group of held[part]) if (group.count++ === 0) all.push(group);
    const [going, kept]: Group[][] = [[], []];
    for (const group of all) {
      (!group.stays && group.count === group.holders.length ? going : kept).push(group);
      group.count = 0;
    }
    return { going, kept };
  };
  const costOf = (parts: readonly number[]): number => {
    const weight = (groups: Group[]): number =>
      groups.reduce((sum, { variables }) => sum + variables.length, 0);
    const { going, kept } = sortOut(parts);
    return weight(kept) + weight(going) / 2;
  };
  const merge = (parts: readonly number[]): void => {
    const { going, kept } = sortOut(parts);
    const id = held.push(kept) - 1;
    for (const part of parts) live.delete(part);
    for (const group of going) Object.assign(group, { holders: [], cost: NaN });
    for (const group of kept)
      Object.assign(group, {
        holders: [...group.holders.filter((holder) => live.has(holder)), id],
        cost: NaN,
      });
    live.add(id);
    const listed = (groups: Group[]): number[] => groups.flatMap(({ variables }) => variables);
    merges.push({ parts, eliminated: listed(going), kept: listed(kept) });
  };

  let waiting = [...new Set(held.flat())].filter((group) => !group.stays);
  for (; waiting.length > 0; waiting = waiting.filter(({ holders }) => holders.length > 0)) {
    const costs = new Map<string, number>();
    for (const group of waiting.filter(({ cost }) => Number.isNaN(cost))) {
      const key = group.holders.join();
      costs.set(key, (group.cost = costs.get(key) ?? costOf(group.holders)));
    }
    const limit = NEARLY_LEAST * waiting.reduce((least, { cost }) => Math.min(least, cost), Infinity);
    for (const group of waiting.filter(({ cost }) => cost <= limit).sort((a, b) => a.cost - b.cost))
      if (!Number.isNaN(group.cost)) merge(group.holders);
  }
  if (live.size > 1 || merges.length === 0) merge([...live]);
  return merges;
}

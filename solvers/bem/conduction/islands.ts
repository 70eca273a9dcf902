// Which parts of a circuit can carry current. Each part is the list of its nodes, and the first nodes are ports.
import { Unions } from '../../structure/unions.js';

type Parts = readonly (readonly number[])[];

/** For each node that is no port, the parts on it. */
function holdersOf(parts: Parts, ports: number): Map<number, Set<number>> {
  const holders = new Map<number, Set<number>>();
  parts.forEach((nodes, part) => {
    for (const node of nodes)
      if (node >= ports) holders.set(node, (holders.get(node) ?? new Set<number>()).add(part));
  });
  return holders;
}

/** Whether each part's island joins two ports. */
export function onLiveIslands(parts: Parts, ports: number): boolean[] {
  const islands = new Unions(parts.length);
  for (const [first, ...rest] of holdersOf(parts, ports).values())
    for (const part of rest) islands.join(part, first);
  const live = parts.map(() => false);
  for (const members of islands.sets()) {
    if (new Set(members.flatMap((part) => parts[part].filter((node) => node < ports))).size > 1)
      for (const part of members) live[part] = true;
  }
  return live;
}

/** The same, less the parts in dead ends. */
export function carryCurrent(parts: Parts, ports: number): boolean[] {
  const holders = holdersOf(parts, ports);
  const live = onLiveIslands(parts, ports);
  const waiting = [...parts.keys()];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    if (!live[part] || parts[part].filter((node) => holders.get(node)?.size !== 1).length > 1) continue;
    live[part] = false;
    for (const node of parts[part]) {
      const others = holders.get(node);
      if (others?.delete(part) && others.size === 1) waiting.push(...others);
    }
  }
  return live;
}

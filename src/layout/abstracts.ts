// Whose the metal in a cell's abstract is.
import { clustersOf } from './contacts.js';
import type { Macro, Pin } from './design.js';
import type { Drawn } from './layout.js';

interface Abstract {
  /** Each pin's own shapes, and the obstructions that are connected to it and to no other. */
  readonly pins: ReadonlyMap<Pin, readonly Drawn[]>;
  readonly rest: readonly Drawn[];
}

const known = new WeakMap<Macro, Abstract>();

export function abstractOf(macro: Macro): Abstract {
  const found = known.get(macro);
  if (found) return found;
  const pins = new Map([...macro.pins.values()].map((pin) => [pin, [...pin.shapes]]));
  const pinOf = new Map([...pins].flatMap(([pin, shapes]) => shapes.map((shape) => [shape, pin] as const)));
  const rest: Drawn[] = [];
  for (const cluster of clustersOf([...pinOf.keys(), ...macro.obstructions])) {
    const [pin, other] = new Set(cluster.flatMap((shape) => pinOf.get(shape) ?? []));
    const owner = other ? rest : (pins.get(pin) ?? rest);
    for (const shape of cluster) if (!pinOf.has(shape)) owner.push(shape);
  }
  known.set(macro, { pins, rest });
  return { pins, rest };
}

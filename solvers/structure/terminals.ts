// The equipotentials of a structure, numbered: the columns of the result, then infinity, then floating conductors.
import { sharedArray } from '../runtime/shared.js';
import { hasGroundFace, type Structure } from './structure.js';

export interface Terminals {
  /** By conductor. */
  readonly endings: Int32Array;
  /** The number of infinity, which is also the number of columns. Grounded faces, if any, come just before it. */
  readonly infinity: number;
  /** The conductor of each floating terminal. */
  readonly floating: Int32Array;
}

/** `reserved` numbers, if given, come before the grounded faces in place of one a conductor. */
export function terminalsOf(structure: Structure, reserved?: number): Terminals {
  const floating: number[] = [];
  structure.conductors.forEach((conductor, index) => conductor.floating && floating.push(index));
  const infinity =
    (reserved ?? structure.conductors.length - floating.length) + (hasGroundFace(structure) ? 1 : 0);
  const endings = sharedArray(Int32Array, structure.conductors.length);
  let [column, float] = [0, infinity + 1];
  structure.conductors.forEach(
    (conductor, index) => (endings[index] = conductor.floating ? float++ : column++),
  );
  return { endings, infinity, floating: Int32Array.from(floating) };
}

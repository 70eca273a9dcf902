// What a drawn wire becomes: its etched width and gap, and its resistance.
import type { Heating, Metal, Process, Table, Via } from './process.js';

/** The interval of a rising list that holds x, and how far along it x is, from 0 to 1. */
function placeIn(list: readonly number[], x: number): [index: number, share: number] {
  const i = Math.max(
    0,
    list.findLastIndex((value) => value <= x),
  );
  return [i, i + 1 < list.length && x > list[i] ? (x - list[i]) / (list[i + 1] - list[i]) : 0];
}

export function valueIn({ widths, spacings, values }: Table, width: number, spacing = 0): number {
  const [[i, u], [j, v]] = [placeIn(widths, width), placeIn(spacings, spacing)];
  const along = (row: readonly number[]): number => (v > 0 ? (1 - v) * row[j] + v * row[j + 1] : row[j]);
  return u > 0 ? (1 - u) * along(values[i]) + u * along(values[i + 1]) : along(values[i]);
}

/** The width and gap in silicon. A wire with no neighbour has an infinite spacing. */
export function etched(
  { shrink }: Process,
  etches: readonly Table[],
  width: number,
  spacing: number,
): [width: number, gap: number] {
  return etches.reduce<[number, number]>(
    ([w, s], table) => [w - 2 * valueIn(table, w, s), s + 2 * valueIn(table, w, s)],
    [shrink * width, shrink * spacing],
  );
}

function warmed({ reference, linear, square }: Heating, temperature: number, width: number): number {
  const rise = temperature - reference;
  return 1 + rise * (valueIn(linear, width) + rise * valueIn(square, width));
}

/** In ohms a metre, or null if the process gives none. */
export function wireResistance(
  process: Process,
  metal: Metal,
  width: number,
  spacing: number,
): number | null {
  const [own] = etched(process, metal.resistiveEtch, width, spacing);
  if (!metal.sheet || own <= 0) return null;
  const { table, isEtched } = metal.sheet;
  const sheet = isEtched
    ? valueIn(table, own)
    : valueIn(table, process.shrink * width, process.shrink * spacing);
  return (sheet / own) * warmed(metal.heating, process.temperature, own);
}

/** Of one cut, in ohms. */
export function viaResistance({ temperature }: Process, { resistance, heating }: Via): number | null {
  return resistance === undefined ? null : resistance * warmed(heating, temperature, 0);
}

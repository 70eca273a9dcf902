// What no solver or layout can work with in a process, whichever file it came from.
import { toDigits } from '../../solvers/structure/numbers.js';
import type { Metal, Process, Via } from './process.js';
import { viaResistance, wireResistance } from './wires.js';

/** In metres. A layout is in whole angstroms, held in 32 bits. */
const [SHORTEST, LONGEST] = [0.5e-10, 0.05];

interface Fault {
  readonly kind: 'conductor' | 'dielectric' | 'via';
  readonly name: string;
  readonly message: string;
}

type Length = readonly [what: string, metres: number, least: number];

function faultOfLengths(lengths: readonly Length[]): string | undefined {
  const bad = lengths.find(([, metres, least]) => !(metres >= least && metres <= LONGEST));
  if (!bad) return undefined;
  const [what, metres, least] = bad;
  const [value, from, to] = [metres, least, LONGEST].map((x) => toDigits(1e6 * x, 4));
  return `its ${what} comes to ${value} um, and must be from ${from} to ${to} um`;
}

function faultOfOhms({ temperature }: Process, ohms: number | null): string | undefined {
  return ohms === null || (ohms >= 0 && ohms < Infinity)
    ? undefined
    : `its resistance is negative or endless at ${temperature} C; check the temperature and its coefficients`;
}

function faultOfMetal(process: Process, metal: Metal): string | undefined {
  const { top, bottom, minWidth, minSpacing, coats, capacitiveEtch, resistiveEtch, heating } = metal;
  const etches = [...capacitiveEtch, ...resistiveEtch].flatMap(({ values }) => values.flat());
  const widths = [minWidth, ...heating.linear.widths.filter((width) => width > minWidth)];
  return (
    faultOfLengths([
      ['thickness', top - bottom, SHORTEST],
      ['least width', minWidth, SHORTEST],
      ['least spacing', minSpacing, SHORTEST],
      ['top', top, -LONGEST],
      ...coats.flatMap((coat) => [coat.side, coat.top].map((x): Length => [`coat "${coat.name}"`, x, 0])),
      ...etches.map((etch): Length => ['etch', etch, -LONGEST]),
    ]) ??
    widths
      .map((width) => faultOfOhms(process, wireResistance(process, metal, width, minSpacing)))
      .find(Boolean)
  );
}

function faultOfVia(process: Process, via: Via): string | undefined {
  return (
    faultOfLengths(via.area === undefined ? [] : [["cut's side", Math.sqrt(via.area), SHORTEST]]) ??
    faultOfOhms(process, viaResistance(process, via))
  );
}

/** The first, if there is any. */
export function faultOf(process: Process): Fault | undefined {
  const among = <T extends { readonly name: string }>(
    kind: Fault['kind'],
    layers: readonly T[],
    judge: (layer: T) => string | undefined,
  ): Fault | undefined =>
    layers
      .map((layer) => ({ kind, name: layer.name, message: judge(layer) ?? '' }))
      .find(({ message }) => message !== '');
  return (
    among('dielectric', process.dielectrics, ({ top }) => faultOfLengths([['top', top, 0]])) ??
    among('conductor', process.conductors, (metal) => faultOfMetal(process, metal)) ??
    among('via', process.vias, (via) => faultOfVia(process, via))
  );
}

// OpenRCX's extraction rules, in SI units, and the same from a library.
import { InputError } from '../../solvers/structure/errors.js';
import { isUnder } from '../technology/planes.js';
import type { Metal } from '../technology/process.js';
import type { Library } from './library.js';
import { layerIn, lookUp } from './lookup.js';

export const RULE_KINDS = ['RESOVER', 'OVER', 'UNDER', 'DIAGUNDER', 'OVERUNDER'] as const;

export type RuleKind = (typeof RULE_KINDS)[number];

/** One table for one width. Levels count from 1, and 0 is the substrate. */
export interface RuleTable {
  readonly kind: RuleKind;
  readonly level: number;
  readonly below: number;
  readonly above?: number;
  readonly width: number;
  /**
   * The gap, the coupling to one neighbour, the ground on one side, and half the resistance. In RESOVER: the two
   * gaps, nil, and the whole resistance. In DIAGUNDER the third is half the coupling to the wire above.
   */
  readonly rows: readonly (readonly number[])[];
  /** In the file that it was read from: its corner, and the line of each row. */
  readonly corner?: number;
  readonly lines?: readonly number[];
}

export interface Rules {
  readonly levels: number;
  readonly tables: readonly RuleTable[];
}

/** Spacings in a table of capacitances, and on each side in one of resistances. */
const GAPS = 15;
const RESISTANCE_GAPS = 9;

function tablesOf(library: Library, metals: readonly Metal[], level: number): RuleTable[] {
  const { name: layer, minWidth: width } = metals[level - 1];
  const { spacings, diagonals } = layerIn(library, layer);
  const ohms = (spacing: number): number => {
    const { resistance } = lookUp(library, { layer, width, spacing });
    if (resistance === null)
      throw new InputError(`the process gives "${layer}" no resistance, and OpenRCX needs one`);
    return resistance;
  };
  const table = (kind: RuleKind, below: number, above: number | undefined, rows: number[][]): RuleTable => ({
    kind,
    level,
    below,
    above,
    width,
    rows,
  });
  const between = (kind: RuleKind, below: number, above?: number): RuleTable => {
    const planes = {
      below: metals[below - 1]?.name,
      above: above === undefined ? undefined : metals[above - 1].name,
    };
    // The last row is the lone wire, and its gap is only a place to put it.
    const rows = [...spacings.slice(0, GAPS), Infinity].map((spacing) => {
      const values = lookUp(library, { layer, width, spacing, ...planes });
      return [
        Math.min(spacing, spacings[GAPS - 1] + width),
        values.coupling,
        (values.below + values.above) / 2,
        ohms(spacing) / 2,
      ];
    });
    return table(kind, below, above, rows);
  };
  const gaps = [0, ...spacings.slice(0, RESISTANCE_GAPS)];
  const resistances = gaps.flatMap((a, i) =>
    gaps.slice(i).map((b) => [a, b, 0, (ohms(a || Infinity) + ohms(b || Infinity)) / 2]),
  );
  const [lower, upper] = [
    [...metals.keys()].slice(0, level),
    [...metals.keys()].slice(level).map((i) => i + 1),
  ];
  return [
    ...lower.map((below) => table('RESOVER', below, undefined, below === 0 ? resistances : [])),
    ...lower.map((below) => between('OVER', below)),
    ...upper.map((above) => between('UNDER', 0, above)),
    ...upper.map((above) => {
      const diagonal = diagonals.find((each) => each.above === metals[above - 1].name);
      return table(
        'DIAGUNDER',
        0,
        above,
        diagonal?.gaps.map((gap, k) => [gap, 0, diagonal.coupling[k] / 2, ohms(Infinity) / 2]) ?? [],
      );
    }),
    ...lower.slice(1).flatMap((below) => upper.map((above) => between('OVERUNDER', below, above))),
  ];
}

/** `metals` are the routing levels from 1 up. */
export function rulesOf(library: Library, metals: readonly Metal[]): Rules {
  const clash = metals.findIndex((metal, i) => i > 0 && !isUnder(metals[i - 1], metal));
  if (clash > 0)
    throw new InputError(
      `routing levels must each lie above the last, and "${metals[clash].name}" does not; name them with --layers`,
    );
  return { levels: metals.length, tables: metals.flatMap((_, i) => tablesOf(library, metals, i + 1)) };
}

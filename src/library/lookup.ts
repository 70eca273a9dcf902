// A wire's capacitance and resistance from a library.
import { SMALL_ENTRY } from '../../solvers/bem/columns/small-entry.js';
import { InputError } from '../../solvers/structure/errors.js';
import { SUBSTRATE } from '../technology/process.js';
import { wireResistance } from '../technology/wires.js';
import { interpolate, INTERPOLATIONS } from './interpolate.js';
import { type LayerPatterns, type Library, type Section, sectionBetween } from './library.js';

export interface Query {
  readonly layer: string;
  /** As drawn, in metres. A wire with no neighbours has the spacing Infinity. */
  readonly width: number;
  readonly spacing: number;
  /** The layers that are planes. Default: the substrate below, and none above. */
  readonly below?: string;
  readonly above?: string;
  /** Default: `smooth`. */
  readonly interpolation?: 'smooth' | 'bilinear';
  /** -1, 0 or 1 for the width, the spacing and the thickness, in a library that has corners. */
  readonly corner?: readonly [number, number, number];
}

/** For the middle one of three equal wires, in F/m and ohm/m. */
export interface Parasitics {
  readonly total: number;
  /** To one neighbour. */
  readonly coupling: number;
  readonly below: number;
  readonly above: number;
  /** Null if the process gives none. */
  readonly resistance: number | null;
  /** Relative: the solver's, and the worst that interpolation showed. It does not hold out of range. */
  readonly error: { readonly total: number; readonly coupling: number };
  /** False if the values are extrapolated. */
  readonly inRange: boolean;
}

/** A length typed in another unit may miss a table's end by this much. */
const ROUNDING = 1e-9;

function listed(names: readonly (string | null)[], nothing: string): string {
  return [...new Set(names)].map((name) => (name === null ? nothing : `"${name}"`)).join(', ');
}

export function layerIn({ layers }: Library, name: string): LayerPatterns {
  const layer = layers.find((each) => each.name === name);
  if (!layer)
    throw new InputError(
      `the library has no wires on "${name}"; it has ${listed(
        layers.map((each) => each.name),
        '',
      )}`,
    );
  if (layer.sections.length === 0)
    throw new InputError('the library has no 2-D patterns; build it without --only 3d');
  return layer;
}

function sectionIn(layer: LayerPatterns, query: Query): Section {
  const { name, sections } = layer;
  const [below, above] = [
    query.below?.toLowerCase() === SUBSTRATE ? null : (query.below ?? null),
    query.above ?? null,
  ];
  const section = sectionBetween(layer, { below, above });
  if (section) return section;
  const side = sections.some((each) => each.below === below) ? 'above' : 'below';
  const choices = listed(
    sections.map((each) => each[side]),
    side === 'below' ? `the ${SUBSTRATE}` : 'none',
  );
  throw new InputError(`"${query[side]}" is no plane ${side} "${name}"; there are ${choices}`);
}

export function lookUp(library: Library, query: Query): Parasitics {
  const { interpolation = 'smooth', corner = [0, 0, 0] } = query;
  if (!(query.width > 0 && query.width < Infinity && query.spacing > 0))
    throw new InputError('the width and the spacing must be above 0');
  if (!INTERPOLATIONS.includes(interpolation))
    throw new InputError(`interpolation must be ${INTERPOLATIONS.join(' or ')}`);
  const layer = layerIn(library, query.layer);
  const section = sectionIn(layer, query);
  const [dw, ds, dt] = corner.map((step) => step * library.options.corners);
  const table = corner.every((step) => step === 0)
    ? section
    : section.corners.find(
        ({ variation }) => variation.width === dw && variation.spacing === ds && variation.thickness === dt,
      );
  if (!table)
    throw new InputError(
      library.options.corners > 0
        ? 'each step of a corner must be -1, 0 or 1'
        : 'the library has no corners; build it with --corners',
    );

  const { widths, spacings } = layer;
  const [narrowest, widest] = [widths[0], widths[widths.length - 1]];
  const snapped = (x: number, ends: readonly number[]): number =>
    ends.find((end) => Math.abs(x / end - 1) < ROUNDING) ?? x;
  const [width, spacing] = [snapped(query.width, [narrowest, widest]), snapped(query.spacing, [spacings[0]])];
  const metal = library.process.conductors.find(({ name }) => name === layer.name);
  const resistance = metal ? wireResistance(library.process, metal, width, spacing) : null;
  const misses = section.interpolationError[interpolation];
  const values = interpolate(layer, table, width, spacing, interpolation);
  // The errors of a small coupling were measured against a share of the total.
  const smallness = spacing < Infinity ? Math.max(1, (SMALL_ENTRY * values.total) / values.coupling) : 0;
  return {
    ...values,
    resistance: resistance && resistance / ((1 + dw) * (1 + dt)),
    error: {
      total: table.error + misses.total,
      coupling: Math.min(1, smallness * (table.error + misses.coupling)),
    },
    inRange: width >= narrowest && width <= widest && spacing >= spacings[0],
  };
}

// The layers that a router has, from a library and a design's technology. Lengths are in angstroms.
import { InputError } from '../../solvers/structure/errors.js';
import type { Floor, Technology } from '../layout/design.js';
import { ANGSTROM } from '../layout/shapes.js';
import type { LayerPatterns, Library } from '../library/library.js';
import type { Metal } from '../technology/process.js';
import { wireResistance } from '../technology/wires.js';

export interface Layer {
  readonly metal: Metal;
  /** Absent if signals are not routed on it. */
  readonly patterns?: LayerPatterns;
  readonly isVertical: boolean;
  readonly width: number;
  readonly pitch: number;
  /** In ohms an angstrom. */
  readonly resistance: number;
  /** Of the via down to the layer before: its ohms and its height. */
  readonly viaOhms: number;
  readonly viaHeight: number;
  /** The length and breadth of a via's pad on this layer, and the least length of a piece of metal. */
  readonly pad: readonly [number, number];
  readonly shortest: number;
}

/** A lowest layer that has this many times the next one's resistance is local interconnect, which routers leave to the cells. */
const LOCAL = 10;

/** From the bottom up. `names` are those to route on. */
export function layersOf(
  library: Library,
  { layers: rules }: Technology,
  floor: Floor,
  names: readonly string[] | undefined,
  onWarning: (message: string) => void,
): Layer[] {
  const { process } = library;
  const all = rules.map((rule, k): Layer => {
    const { metal } = rule;
    const below = rules[k - 1]?.metal as Metal | undefined;
    const isVertical = rule.isVertical ?? k % 2 === 1;
    const width = rule.width ?? metal.minWidth / ANGSTROM;
    const tracks = floor.tracks.find((each) => each.metal === metal && each.isVertical === isVertical);
    const via = library.vias.find(({ from, to }) => from === below?.name && to === metal.name);
    return {
      metal,
      patterns: library.layers.find(({ name, sections }) => name === metal.name && sections.length > 0),
      isVertical,
      width,
      pitch: Math.max(width + metal.minSpacing / ANGSTROM, tracks?.pitch ?? rule.pitch ?? 0),
      resistance: ANGSTROM * (wireResistance(process, metal, width * ANGSTROM, Infinity) ?? NaN),
      viaOhms: below ? (via?.resistance ?? rule.viaOhms ?? NaN) : 0,
      viaHeight: below ? (metal.bottom - below.top) / ANGSTROM : 0,
      pad: rule.pad ?? [width, width],
      shortest: (rule.leastArea ?? 0) / width,
    };
  });
  const lacking = names?.find((name) => !all.some(({ metal, patterns }) => metal.name === name && patterns));
  if (lacking !== undefined)
    throw new InputError(
      `"${lacking}" cannot be routed on: it needs a ROUTING layer in the LEF files, and 2-D patterns in the library`,
    );
  const isRouted = ({ metal, resistance }: Layer, k: number): boolean =>
    names?.includes(metal.name) ?? !(k === 0 && resistance > LOCAL * all[1]?.resistance);
  const layers = all.map((layer, k) => {
    const { name } = layer.metal;
    if (isRouted(layer, k) && !layer.patterns)
      onWarning(`the library has no 2-D patterns for "${name}", so nothing is routed on it`);
    if (isRouted(layer, k) && Number.isNaN(layer.resistance))
      onWarning(`the process gives "${name}" no resistance, so it has none`);
    if (Number.isNaN(layer.viaOhms))
      onWarning(`neither the process nor the LEF gives the via under "${name}" a resistance, so it has none`);
    return {
      ...layer,
      patterns: isRouted(layer, k) ? layer.patterns : undefined,
      resistance: layer.resistance || 0,
      viaOhms: layer.viaOhms || 0,
    };
  });
  for (const isVertical of [false, true])
    if (!layers.some((layer) => layer.patterns && layer.isVertical === isVertical))
      throw new InputError(
        `there is no ${isVertical ? 'vertical' : 'horizontal'} layer to route on; build the library for more layers, name more with --layers, or see that the LEF gives each a DIRECTION`,
      );
  return layers;
}

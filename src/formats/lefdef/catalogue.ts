// What LEF files and a DEF file's own sections define. A definition meets the process only when a design uses it, so
// that a library may hold layers and cells that the process knows nothing of.
import type { Macro, ViaMaster } from '../../layout/design.js';
import type { Drawn, Stratum } from '../../layout/layout.js';
import type { Shape } from '../../layout/shapes.js';
import type { Strata } from '../../layout/strata.js';
import type { Metal } from '../../technology/process.js';
import { faultAt, located, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';
import { suggest } from '../suggest.js';
import type { Words } from './words.js';

export interface LayerRule {
  readonly type: string;
  readonly width?: number;
  readonly extension?: number;
  readonly isVertical?: boolean;
  /** Along x and along y. */
  readonly pitches?: readonly number[];
  readonly leastArea?: number;
  /** Of one cut. */
  readonly ohms?: number;
}

/** By layer. */
export type WireRule = ReadonlyMap<string, Pick<LayerRule, 'width' | 'extension'>>;

export interface Place {
  readonly source: Source;
  readonly line: number;
}

/** Some shapes on one layer, as a file gives them. */
export interface Sketch extends Place {
  readonly layer: string;
  readonly shapes: readonly Shape[];
}

export function placeOf({ source, line }: Words): Place {
  return { source, line };
}

export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

function unknown(what: string, name: string, known: Iterable<string>, { source, line }: Place): never {
  throw faultAt(
    source.file,
    line,
    `no LEF file defines the ${what} ${quote(name)}; give the one that does with --lef, or ${suggest(name, [...known])}`,
  );
}

export class Catalogue {
  /** In the order of their definition, which is from the bottom up. */
  readonly layers = new Map<string, LayerRule>();
  readonly vias = new Map<string, () => ViaMaster>();
  readonly rules = new Map<string, WireRule>();
  readonly macros = new Map<string, () => Macro>();
  private readonly viaLayers = new Map<string, readonly string[]>();
  private readonly found = new Map<string, Stratum | undefined>();

  constructor(private readonly strata: Strata) {}

  layer(name: string, place: Place): LayerRule {
    return this.layers.get(name) ?? unknown('layer', name, this.layers.keys(), place);
  }

  via(name: string, place: Place): ViaMaster {
    return this.vias.get(name)?.() ?? unknown('via', name, this.vias.keys(), place);
  }

  rule(name: string, place: Place): WireRule {
    return this.rules.get(name) ?? unknown('rule', name, this.rules.keys(), place);
  }

  macro(name: string, place: Place): Macro {
    return this.macros.get(name)?.() ?? unknown('cell', name, this.macros.keys(), place);
  }

  /** Nothing for a layer that the process lacks. */
  metal(name: string): Metal | undefined {
    return this.strata.metal(name)?.metal;
  }

  viasBetween(a: string, b: string): ViaMaster[] {
    return [...this.viaLayers].flatMap(([name, layers]) =>
      layers.includes(a) && layers.includes(b) ? (this.vias.get(name)?.() ?? []) : [],
    );
  }

  /** Nothing, and a note, for a well, an implant or a contact to one. */
  stratum(name: string, place: Place): Stratum | undefined {
    if (this.found.has(name)) return this.found.get(name);
    const { type } = this.layer(name, place);
    const stratum = type === 'CUT' ? this.cuts(name, place) : this.strata.metal(name);
    const { file, onWarning } = place.source;
    if (!stratum && type === 'ROUTING') {
      const hint = suggest(
        name,
        this.strata.process.conductors.map((metal) => metal.name),
      );
      throw faultAt(
        file,
        place.line,
        `the process has no conductor for the layer ${quote(name)}; match them with --rename ${name}=NAME: ${hint}`,
      );
    }
    if (!stratum)
      onWarning(
        located(
          file,
          place.line,
          `shapes on ${quote(name)} are ignored, as it is no wiring layer of the process`,
        ),
      );
    else if (
      type === 'CUT' &&
      stratum.via?.resistance === undefined &&
      this.layer(name, place).ohms === undefined
    )
      onWarning(
        located(
          file,
          place.line,
          `neither the process nor the LEF gives cuts on ${quote(name)} a resistance, so they have none`,
        ),
      );
    this.found.set(name, stratum);
    return stratum;
  }

  drawn(sketches: readonly Sketch[]): Drawn[] {
    return sketches.flatMap((sketch) => {
      const stratum = this.stratum(sketch.layer, sketch);
      return stratum ? sketch.shapes.map((shape) => ({ ...shape, stratum })) : [];
    });
  }

  defineVia(name: string, sketches: readonly Sketch[]): void {
    this.viaLayers.set(
      name,
      sketches.map(({ layer }) => layer),
    );
    this.vias.set(
      name,
      once(() => {
        const cuts = sketches.filter((sketch) => this.layer(sketch.layer, sketch).type === 'CUT');
        const each = cuts.length > 0 ? this.layer(cuts[0].layer, cuts[0]).ohms : undefined;
        const count = cuts.flatMap(({ shapes }) => shapes).length;
        if (cuts.length > 0 && count === 0)
          throw faultAt(cuts[0].source.file, cuts[0].line, `the cuts of the via ${quote(name)} have no area`);
        return { shapes: this.drawn(sketches), ohms: each && each / count };
      }),
    );
  }

  /** The layer that a route is on once it has passed through a via. */
  beyond(via: ViaMaster, layer: string): string {
    const others = via.shapes.filter(({ stratum }) => stratum.metal && stratum !== this.found.get(layer));
    return [...this.found].find(([, stratum]) => stratum && stratum === others.at(0)?.stratum)?.[0] ?? layer;
  }

  private cuts(name: string, place: Place): Stratum | undefined {
    const names = [...this.layers.keys()];
    const at = names.indexOf(name);
    const carries = (other: string): boolean =>
      this.layer(other, place).type === 'ROUTING' ||
      (this.layer(other, place).type !== 'CUT' && !!this.strata.metal(other));
    const [lower, upper] = [names.slice(0, at).findLast(carries), names.slice(at).find(carries)].map((end) =>
      end === undefined ? undefined : this.stratum(end, place)?.metal,
    );
    if (!lower || !upper) return undefined;
    const stratum = this.strata.between(name, lower, upper);
    if (stratum) return stratum;
    throw faultAt(
      place.source.file,
      place.line,
      `${quote(name)} leads up from ${quote(lower.name)} to ${quote(upper.name)}, but in the process that does not lie above it`,
    );
  }
}

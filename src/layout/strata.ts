// A layout's layers, found in a process by name.
import { InputError } from '../../solvers/structure/errors.js';
import { printable } from '../formats/plain-text.js';
import { faultOf } from '../technology/limits.js';
import { holdsWires, isUnder } from '../technology/planes.js';
import type { Metal, Process } from '../technology/process.js';
import type { Stratum } from './layout.js';

export class Strata {
  private readonly known = new Map<string, Stratum>();

  /** `renamed` takes a layout's name for a layer to the process's. Letter case matters only where it tells two apart. */
  constructor(
    readonly process: Process,
    private readonly renamed: ReadonlyMap<string, string> = new Map(),
  ) {
    const fault = faultOf(process);
    if (fault)
      throw new InputError(printable(`the process's ${fault.kind} "${fault.name}": ${fault.message}`));
  }

  /** Nothing for a layer that the process lacks, or that lies on the ground plane. */
  metal(layer: string): Stratum | undefined {
    const metal = this.find(this.process.conductors, layer);
    return metal && holdsWires(metal)
      ? this.kept({ name: metal.name, bottom: metal.bottom, top: metal.top, metal })
      : undefined;
  }

  /** The cuts of a via that the process names. */
  via(layer: string): Stratum | undefined {
    const via = this.find(this.process.vias, layer);
    const [lower, upper] = [via?.from, via?.to].map((end) =>
      this.process.conductors.find(({ name }) => name === end),
    );
    return via && lower && upper && holdsWires(lower) ? this.between(via.name, lower, upper) : undefined;
  }

  between(name: string, lower: Metal, upper: Metal): Stratum | undefined {
    const vias = this.process.vias.filter(({ from, to }) => from === lower.name && to === upper.name);
    if (!isUnder(lower, upper)) return undefined;
    return this.kept({
      name,
      bottom: lower.top,
      top: upper.bottom,
      via: this.find(vias, name) ?? vias.at(0),
    });
  }

  private find<T extends { readonly name: string }>(among: readonly T[], layer: string): T | undefined {
    const wanted = this.renamed.get(layer) ?? layer;
    return (
      among.find(({ name }) => name === wanted) ??
      among.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())
    );
  }

  private kept(stratum: Stratum): Stratum {
    const key = `${stratum.name} ${stratum.bottom} ${stratum.top}`;
    const first = this.known.get(key) ?? stratum;
    this.known.set(key, first);
    return first;
  }
}

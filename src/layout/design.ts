// A placed and routed block, and the cells that it is made of. Lengths are whole angstroms.
import type { Vertex } from '../../solvers/structure/structure.js';
import type { Metal } from '../technology/process.js';
import type { Direction, Drawn, Naming, Stratum } from './layout.js';
import type { Placement } from './shapes.js';

export interface Pin {
  readonly name: string;
  readonly direction: Direction;
  readonly isSupply: boolean;
  readonly shapes: readonly Drawn[];
}

/** Its shapes are measured from the lower left corner of its outline. */
export interface Macro {
  readonly name: string;
  readonly size: Vertex;
  readonly pins: ReadonlyMap<string, Pin>;
  readonly obstructions: readonly Drawn[];
}

export interface Instance {
  readonly name: string;
  readonly macro: Macro;
  /** Absent if it is not placed. */
  readonly placement?: Placement;
  readonly line: number;
}

export interface ViaMaster {
  /** Pads and cuts, about its own origin. */
  readonly shapes: readonly Drawn[];
  /** Of all its cuts together. */
  readonly ohms?: number;
}

export interface Wire {
  readonly stratum: Stratum;
  readonly from: Vertex;
  readonly to: Vertex;
  readonly width: number;
  /** How far it runs on past each end. */
  readonly extensions: readonly number[];
}

export interface Routing {
  readonly wires: Wire[];
  readonly vias: { readonly master: ViaMaster; readonly placement: Placement }[];
  readonly patches: Drawn[];
}

export interface Net extends Routing {
  readonly name: string;
  readonly line: number;
  /** As its file declares it. */
  readonly isSupply: boolean;
  readonly isClock: boolean;
  /** With no instance, a port of the block, whose shapes are in place. */
  readonly terminals: { readonly instance?: Instance; readonly pin: Pin }[];
}

/** The room for wiring. */
export interface Floor {
  /** Its lower corner, then its upper. */
  readonly die?: readonly number[];
  readonly tracks: readonly { readonly metal: Metal; readonly isVertical: boolean; readonly pitch: number }[];
  readonly blockages: readonly Drawn[];
}

/** The routing layers from the bottom up, with what their LEF files give. */
export interface Technology {
  readonly layers: readonly {
    readonly metal: Metal;
    readonly isVertical?: boolean;
    readonly width?: number;
    readonly pitch?: number;
    readonly leastArea?: number;
    /** The length and breadth of the smallest via's pad, and the ohms of a via to the layer below. */
    readonly pad?: readonly [number, number];
    readonly viaOhms?: number;
  }[];
}

export interface Design {
  readonly file: string;
  readonly name: string;
  readonly naming: Naming;
  readonly instances: readonly Instance[];
  readonly nets: readonly Net[];
  readonly ports: readonly Pin[];
  /** Empty unless it was read for its placement. */
  readonly floor: Floor;
  readonly fills: readonly Drawn[];
}

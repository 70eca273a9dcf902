// Conductors and dielectric interfaces given by their surfaces, as FastCap has them.
import { InputError } from '../structure/errors.js';
import type { Point } from '../structure/vectors.js';
import type { Complex } from './complex.js';

export const INTERFACE = -1;

/** What a piece of surface is. A conductor's that touches one medium has it on both sides. */
export interface Sides {
  /** A conductor's number, or INTERFACE. */
  readonly conductor: number;
  /** Relative permittivities. */
  readonly front: Complex;
  readonly back: Complex;
  /** Its number among the panels that were given, for messages. */
  readonly origin: number;
}

/**
 * Three or four corners in metres, anticlockwise seen from the front. In a cross-section two, in the plane z = 0,
 * with the front on the right.
 */
export interface Panel extends Sides {
  readonly corners: readonly Point[];
}

export interface PanelModel {
  readonly dimensions: 2 | 3;
  readonly conductors: readonly string[];
  readonly panels: readonly Panel[];
  /** Where a panel came from, as `file:line`. */
  placeOf(origin: number): string;
}

export function faultOf(model: PanelModel, { origin }: Sides, message: string): InputError {
  return new InputError(`${model.placeOf(origin)}: ${message}`);
}

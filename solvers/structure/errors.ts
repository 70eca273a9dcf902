import type { Box } from './structure.js';

/** A fault in what the user supplied. The message says where it is, why, and the way out. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** Points at one entry of a structure, and at one of its shapes if the fault is that narrow. */
export interface ShapeReference {
  readonly list: 'conductors' | 'regions';
  readonly index: number;
  readonly shape?: { readonly kind: 'boxes' | 'prisms'; readonly index: number };
}

/** A structure that no solver can take. Readers turn `culprit` into a line, and `place` into their units. */
export class GeometryError extends InputError {
  constructor(
    message: string,
    readonly culprit: ShapeReference,
    readonly place?: Box,
  ) {
    super(message);
  }
}

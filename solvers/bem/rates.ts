// Seconds for each unit of work on one core, measured on the machine of docs/figures.md.
// They choose between methods and size tasks; no accuracy depends on them.

export interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

/** Of setting up a preconditioner, and of using it once. */
export interface LevelCost extends Cost {
  readonly secondsAVector: number;
}

export const SECONDS_A_ROW = 8e-6;
export const SECONDS_AN_ENTRY = 7e-9;
/** For a group of four right-hand sides. */
export const SECONDS_A_PRODUCT_ENTRY = 0.25e-9;
export const SECONDS_A_FLOP = 1 / 16e9;
/** To copy an entry into a dense square. */
export const SECONDS_A_COPY = 12e-9;
/** A whole job over the sum of those units: meshing, bookkeeping and the compiler's warm-up. */
export const OVERHEAD = 1.5;
/** To add an entry into a front. */
export const SECONDS_A_SCATTER = 2e-9;
/** For each term of a cuboid's Green's function: on an atom, between two polynomials, and in an entry. */
export const SECONDS_AN_ATOM = 2e-6;
export const SECONDS_A_PAIR = 8e-9;
export const SECONDS_A_TERM = 0.5e-9;

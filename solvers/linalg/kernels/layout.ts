// Shapes that the dense kernels and their callers agree on.

/** An f32 matrix is stored in tiles of this many rows: tile by tile, then column by column. */
export const TILE = 8;
/** Products take right-hand sides in groups of four, side by side. */
export const GROUP = 4;
/** Columns that elimination takes at a time. An f64 matrix is stored by columns, padded to fours both ways. */
export const PANEL = 48;

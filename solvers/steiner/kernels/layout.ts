// Byte offsets of the exact search's tables. Every number is a u32 or an i32.

export const SEARCH_DEGREE = 9;
/** Steiner points need only the inner lines of the Hanan grid: at most 7 by 7, in rows of 8. */
export const ROW = 32;
export const GRID = 7 * ROW;

export const COLUMNS_AT = 0;
export const ROWS_AT = 32;
/** x and y of each pin but the last. */
export const PINS_AT = 64;
/** By set of pins: a grid of the shortest trees that also reach each point, and one of those that branch at it. */
export const REACHING_AT = 128;
export const BRANCHING_AT = REACHING_AT + 256 * GRID;

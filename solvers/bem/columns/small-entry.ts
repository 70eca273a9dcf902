/** An entry under this share of the total is held to the accuracy as if it were that large. */
export const SMALL_ENTRY = 0.01;

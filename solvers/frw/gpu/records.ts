// The records that the shader and its host share, as offsets in words. The shader gets these and kernels/layout.ts as constants.

// Walk: in the queue, in a lane, or retired. It starts with x, y and z.
/** Its leaf, plus IS_FAR in the far world. Once it has ended, its ending. */
export const WALK_TAG = 3;
export const IS_FAR = 1;
export const WALK_RANDOM = 4;
/** Nil in a lane that has no walk. */
export const WALK_GROUP = 8;
/** Its place in its group, plus HAS_ENDED. */
export const WALK_INDEX = 9;
export const HAS_ENDED = 1 << 30;
export const WALK_HOPS = 10;
export const WALK_WORDS = 11;

// Orders, from the host to one dispatch.
/** How many walks have ever been queued, modulo 2^32. */
export const ORDER_QUEUED = 0;
export const ORDER_PATCH_COUNT = 1;
/** Pairs of a word's address in the arena and its value. */
export const ORDER_PATCHES = 2;

// Report, from one dispatch to the host.
/** The queue's first walk, and how many from there on this dispatch may take. */
export const REPORT_FIRST = 0;
export const REPORT_OFFERED = 1;
/** It may count past the offer. */
export const REPORT_TAKEN = 2;
export const REPORT_RETIRED = 3;
export const REPORT_REQUESTED = 4;
export const REPORT_HOPS = 5;
/** By workgroup, the most steps that any of its lanes took. */
export const REPORT_STEPS = 8;
export const MOST_WORKGROUPS = 256;
export const REPORT_WORDS = REPORT_STEPS + MOST_WORKGROUPS;

// Request: for something that a walk needs and that has not been built. Its argument follows.
export const REQUEST_KIND = 0;
/** The address of the word that will point to it. */
export const REQUEST_SLOT = 1;
export const REQUEST_LENGTH = 2;
export const REQUEST_WORDS = 3;
/** Of a point, of a layered box's description, and of a floating conductor's number. */
export const NEEDS_CELL = 1;
export const NEEDS_TABLE = 2;
export const NEEDS_EMITTER = 3;

export const WORKGROUP = 64;

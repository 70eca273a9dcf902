// Byte offsets of the records that the kernels and their host share.
//
// A charge here is 4 pi eps0 times smaller than the true one, so the kernel is 1 / r, or -2 ln r in a plane.

// Job.
export const JOB_ELEMENTS = 0;
export const JOB_MOMENTS = 4;
/** Bytes from one column of the moments to the next. */
export const JOB_STRIDE = 8;
export const JOB_IS_PLANE = 12;
/** f64: the relative error allowed in one entry. */
export const JOB_TOLERANCE = 16;
/** f32 by order: the least gap, in half-lengths, at which a Gauss rule of that order will do. */
export const JOB_GAPS = 24;
export const MOST_ORDER = 8;
/** The address of each product rule, by (MOST_ORDER + 1) m + n. It has vectors of s, t and weight, for four points each. */
export const JOB_RULES = 64;
export const JOB_BYTES = 400;

// Element, in f64. Its points are middle + s u + t v + s t twist, for s and t from -1 to 1.
export const ELEMENT_MIDDLE = 0;
export const ELEMENT_U = 24;
export const ELEMENT_V = 48;
export const ELEMENT_TWIST = 72;
/** Two axes in its plane, then the normal. */
export const ELEMENT_AXES = 96;
export const ELEMENT_NORMAL = 144;
/** In a plane, its length. */
export const ELEMENT_AREA = 168;
/** The area's density over s and t is 1 + a s + b t. */
export const ELEMENT_SLOPES = 176;
/** Four sides in turn, along those axes and from the middle. */
export const ELEMENT_SIDES = 192;
export const SIDE_X = 0;
export const SIDE_Y = 8;
export const SIDE_COSINE = 16;
export const SIDE_SINE = 24;
export const SIDE_LENGTH = 32;
export const SIDE_BYTES = 40;
/** Vectors of f32: u, v and twist; the rotation to its axes, by columns; and its half-extents along them. */
export const ELEMENT_SHAPE = 352;
export const ELEMENT_ROTATION = 400;
export const ELEMENT_EXTENT = 448;
/** f32: the longest half-lengths along s and t, and its radius about the centroid. */
export const ELEMENT_HALVES = 464;
export const ELEMENT_RADIUS = 472;
/** 1 if anything uses the flux through it. */
export const ELEMENT_IS_TWO_SIDED = 476;
export const ELEMENT_BYTES = 480;

// Moments: columns of f32, with a row an element.
/** The centroid, then what rounding left of it. */
export const MOMENT_CENTRE = 0;
export const MOMENT_REST = 3;
/** Traceless: xx, yy, zz, xy, yz, zx. */
export const MOMENT_QUADRUPOLE = 6;
export const MOMENT_NORMAL = 12;
/** Two elements further apart than the sum of these need no more than their moments. */
export const MOMENT_REACH = 15;
export const MOMENT_COLUMNS = 16;

// Block of a matrix, in words.
export const BLOCK_ROW = 0;
export const BLOCK_ROWS = 1;
export const BLOCK_COLUMN = 2;
export const BLOCK_COLUMNS = 3;
export const BLOCK_FLAGS = 4;
/** Its entries are mean normal fields and not mean potentials. */
export const IS_FLUX = 1;
/** It also stands for its transpose. */
export const IS_MIRRORED = 2;
/** It is stored as factors: `rank` columns, then `rank` rows. Otherwise by rows. All are padded to fours. */
export const IS_LOW_RANK = 4;
export const BLOCK_RANK = 5;
export const BLOCK_DATA = 6;
/** f32: a size of entry that the tolerance applies to, even if the block's own are smaller. */
export const BLOCK_FLOOR = 7;
export const BLOCK_WORDS = 8;
export const MOST_RANK = 96;

// Node of a tree of elements. Its first child follows it.
export const NODE_CENTRE = 0;
export const NODE_RADIUS = 24;
/** f32: the most that any solution's charges in it add up to, without their signs. */
export const NODE_STRENGTH = 28;
export const NODE_FIRST = 32;
export const NODE_COUNT = 36;
/** The address of the node after its last descendant. */
export const NODE_END = 40;
/** The address of its charge, dipole and quadrupole in f32, each a row over the solutions. */
export const NODE_MULTIPOLE = 44;
export const NODE_BYTES = 48;
export const MULTIPOLE_TERMS = 10;

// A thread's desk.
/** The four points of a probe: x, y and z, each as four f64. */
export const DESK_PROBE = 0;
export const DESK_BASIS = 96;
export const DESK_POINTS = 256;
export const DESK_CELLS = 2304;
export const CELL_BYTES = 32;
export const MOST_CELLS = 64;
export const DESK_BYTES = 4352;

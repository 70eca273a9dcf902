// The records that the assembly kernels and their host share, as byte offsets.

/** The most nodes along one side of an element, and the most Gauss points. */
export const MOST_NODES = 4;
export const MOST_POINTS = 12;

// Rules: Gauss-Legendre rules of 1 to MOST_POINTS points, one after another, and how many points a distance needs.
export const RULE_ENTRIES = (MOST_POINTS * (MOST_POINTS + 1)) / 2;
export const RULES_POINTS = 0;
export const RULES_WEIGHTS = 8 * RULE_ENTRIES;
/** A byte for each number of nodes and each half octave of (distance / half length)^2 from 1/16 up. */
export const RULES_NEEDED = 16 * RULE_ENTRIES;
export const DISTANCE_STEPS = 64;
export const NEAREST_EXPONENT = -4;
export const RULES_BYTES = RULES_NEEDED + MOST_NODES * DISTANCE_STEPS;

// Basis: the Lagrange polynomials of one side.
/** f64: for each polynomial, its coefficients from the constant up. */
export const BASIS_COEFFICIENTS = 0;
/** f32: for each point of each rule, the weight times each polynomial. */
export const BASIS_WEIGHTED = 8 * MOST_NODES * MOST_NODES;
export const BASIS_BYTES = BASIS_WEIGHTED + 16 * RULE_ENTRIES;

// Source: one element as one block sees it, in f64. It is x = skew v + (width + taper v) u, y = height v, for u and v in [-1, 1].
export const SOURCE_CENTRE = 0;
/** Unit vectors along x, y and the outward normal. */
export const SOURCE_AXES = 24;
export const SOURCE_WIDTH = 96;
export const SOURCE_HEIGHT = 104;
export const SOURCE_SKEW = 112;
export const SOURCE_TAPER = 120;
// Then, as i32, the numbers of nodes and the bases along u and v.
export const SOURCE_NODES = 128;
export const SOURCE_BASES = 136;
/** The first column of its fluxes and of its potentials, or -1. */
export const SOURCE_FLUX = 144;
export const SOURCE_POTENTIAL = 148;
/** 1 if each node has its own potential, 0 if they share their conductor's. */
export const SOURCE_STEP = 152;
/** f32: the centre's rounded coordinates and their remainders, the axes, then width, height, skew and taper. */
export const SOURCE_SINGLES = 160;
export const SOURCE_BYTES = 240;

// Targets: four collocation points side by side, as f32 coordinates, their remainders, and their potentials' columns.
export const TARGETS_REMAINDER = 48;
export const TARGETS_COLUMN = 96;
export const TARGETS_BYTES = 112;

// Block: one medium's equations.
export const BLOCK_SOURCES = 0;
export const BLOCK_SOURCE_COUNT = 4;
export const BLOCK_TARGETS = 8;
export const BLOCK_MATRIX = 12;
export const BLOCK_COLUMNS = 16;
export const BLOCK_RULES = 20;
export const BLOCK_IS_PLANE = 24;
/** f32: what a row's potential entries add up to, 1 if the block reaches infinity and otherwise 0. */
export const BLOCK_ROW_SUM = 28;
/** f64: in a plane, the squared length at which the logarithm is nil. */
export const BLOCK_REFERENCE = 32;
export const BLOCK_BYTES = 64;

// Axis: the functions along one side of a cuboid, and the table of their products with its heat kernel.
export const AXIS_ATOMS = 0;
export const AXIS_ATOM_COUNT = 4;
export const AXIS_SHAPES = 8;
export const AXIS_SHAPE_COUNT = 12;
/** The polynomials on all the atoms together. */
export const AXIS_POLYNOMIALS = 16;
/** 1 for each end that is held at nil, and 0 for a mirror. */
export const AXIS_ENDS = 20;
/** The contour's points as pairs of complex numbers: the root of the point, and its weight. */
export const AXIS_CONTOUR = 28;
/** Pairs of f64: a time, and what its term is multiplied by. There is an even number of them. */
export const AXIS_TERMS = 32;
export const AXIS_TERM_COUNT = 36;
/** For each pair of shapes, the second no later than the first, all the terms. */
export const AXIS_TABLE = 40;
/** f64: the time by which every mode but the constant has died, and the constant's own kernel. */
export const AXIS_SETTLED = 48;
export const AXIS_STEADY = 56;
export const AXIS_BYTES = 64;
export const CONTOUR_POINTS = 12;
/** The most polynomials on an atom. */
export const MOST_ORDER = 10;

// Atom: an interval that no function has a break in.
export const ATOM_LENGTH = 0;
export const ATOM_COEFFICIENT = 8;
export const ATOM_FIRST = 16;
export const ATOM_ORDER = 20;
export const ATOM_BYTES = 24;

// Shape: a function along an axis, as weights on a run of the atoms' polynomials.
export const SHAPE_FIRST = 0;
export const SHAPE_LENGTH = 4;
export const SHAPE_WEIGHTS = 8;
export const SHAPE_BYTES = 12;

// What `tabulateAxis` works in: a fixed part, then so much for each atom and each polynomial, then their square.
export const HEAT_FIXED_BYTES = 32 * (MOST_ORDER + 2);
export const HEAT_ATOM_BYTES = 16 * (CONTOUR_POINTS + 3);
export const HEAT_POLYNOMIAL_BYTES = 32 * CONTOUR_POINTS + 32;

// Scratch of one thread.
/** The single and double layer of each node, for four targets as f32, and for one as f64. */
export const SCRATCH_FOUR = 0;
export const SCRATCH_ONE = 512;
/** The same of each monomial. */
export const SCRATCH_MOMENTS = 768;
export const SCRATCH_LINES = 1024;
export const SCRATCH_SHIFTED = 1280;
export const SCRATCH_BYTES = 2048;

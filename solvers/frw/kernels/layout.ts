// The records that the kernels and their TypeScript host share, as byte offsets. Both languages read this file.

/** No hop is longer, so that sums of coordinates stay within 32 bits. */
export const LONGEST_HOP = 1 << 28;
/** A walk further out than this goes on in the far world. */
export const NEAR_RADIUS = 1 << 29;
/** A coordinate that no walk reaches. */
export const BEYOND = 1 << 30;
/** A step of the far world is 2^FAR_SHIFT steps of the lattice. */
export const FAR_SHIFT = 14;

// World: the mirrors and planar layers, at the lattice's scale or the far one.
export const WORLD_MIRROR_LOW = 0;
export const WORLD_MIRROR_HIGH = 16;
export const WORLD_MIRRORED = 32;
/** The leaf that serves wherever the grid does not. */
export const WORLD_LEAF = 36;
/** Ascending heights, after a -BEYOND and before four BEYOND. */
export const WORLD_PLANES = 40;
export const WORLD_PLANE_COUNT = 44;
/** f32: the permittivity above each plane. */
export const WORLD_PERMITTIVITY = 48;
/** A count and the records of what lies outside the grid. */
export const WORLD_CANDIDATES = 52;

// Scene: the root of everything that the threads share.
export const SCENE_NEAR = 0;
export const SCENE_FAR = 64;
export const SCENE_GRID_LOW = 128;
export const SCENE_GRID_CELLS = 144;
export const SCENE_GRID_SHIFT = 160;
export const SCENE_GRID = 164;
/** Addresses of the tables of uniform boxes, by quantity, far extent and lateral extent. */
export const SCENE_UNIFORM = 168;
/** Hash chains of the tables of layered boxes. */
export const SCENE_CHAINS = 172;
/** The address of each floating conductor's emitter. */
export const SCENE_EMITTERS = 176;
/** Endings from this number up are floating conductors. */
export const SCENE_FIRST_FLOATING = 180;
export const SCENE_OCTANTS_ONLY = 184;
/** Byte shuffles from a table's frame to space, by axis and then by whether x and y are swapped. */
export const SCENE_FRAMES = 192;
export const SCENE_BYTES = 288;

// Octree node: three shifts and three masks, a byte each, that turn a point into a child's number.
export const NODE_SHIFTS = 0;
export const NODE_MASKS = 4;
export const NODE_REACH = 8;
export const NODE_CANDIDATES = 12;
export const NODE_CHILDREN = 16;
/** Added to a child's address if it is a leaf. A child of 0 has not been built. */
export const IS_LEAF = 1;
/** The base-2 logarithm of the smallest cell, which leaves room for the shifts of a node's children. */
export const FINEST_CELL = 6;

// Leaf: every candidate inside the cell's horizon. After the groups of conductors come the rows of dielectric
// faces, the groups of regions and the addresses of wedges; the header says where each of those begins.
export const LEAF_CELL_LOW = 0;
export const LEAF_CELL_HIGH = 12;
export const LEAF_HORIZON_LOW = 24;
export const LEAF_HORIZON_HIGH = 36;
export const LEAF_FACES = 48;
export const LEAF_REGIONS = 52;
export const LEAF_WEDGES = 56;
export const LEAF_END = 60;
/** Four times the number of the plane at or below the cell. */
export const LEAF_PLANE = 64;
export const LEAF_GROUPS = 80;

// Row: three faces side by side, normal to x, y and z. Each has its level, and its range on the other two axes.
export const ROW_LEVEL = 0;
export const ROW_NEXT_LOW = 16;
export const ROW_NEXT_HIGH = 32;
export const ROW_LAST_LOW = 48;
export const ROW_LAST_HIGH = 64;
export const ROW_BYTES = 80;

// Group: four boxes side by side, as x0, y0, z0, x1, y1, z1 and two more rows.
/** A conductor's ending, or a region's permittivity as f32. */
export const GROUP_VALUE = 96;
/** A conductor's distance from the cell, or a region's wedge if it has one. */
export const GROUP_EXTRA = 112;
export const GROUP_BYTES = 128;

// Candidate: six bounds, a kind and a value.
export const CANDIDATE_HIGH = 12;
/** Kinds 0 to 2 are dielectric faces normal to that axis. The address of a wedge, if it is one, is added. */
export const CANDIDATE_KIND = 24;
/** A conductor's ending, or a region's permittivity as f32. */
export const CANDIDATE_VALUE = 28;
export const CANDIDATE_BYTES = 32;
export const CONDUCTOR = 3;
export const REGION = 4;
export const KIND_MASK = 7;

// Wedge: six bounds, cut by one or two upright planes nx x + ny y <= c, each as three f64.
export const WEDGE_HIGH = 12;
export const WEDGE_SLANT_COUNT = 24;
/** -1 for a region. */
export const WEDGE_ENDING = 28;
export const WEDGE_SLANTS = 32;
/** The same for a GPU, which has no f64: the normal as two i32, a lattice point near the side, and its f32 height. */
export const SLANT_NORMAL = 24;
export const SLANT_UNIT = 1 << 30;
export const SLANT_POINT = 32;
export const SLANT_HEIGHT = 40;
export const SLANT_BYTES = 48;
export const WEDGE_BYTES = 128;

// Alias table: a header, then entries whose first two vectors have the alias entry in their spare lanes.
export const TABLE_COUNT = 0;
export const TABLE_ENTRIES = 32;
export const ENTRY_KEEP = 12;
export const ENTRY_ALIAS = 28;
export const ONE_BITS = 0x3f800000;

// Transition table: an alias table over cells of a box's surface.
/** f32: the integral of the Green's function that the table draws from. */
export const TABLE_MASS = 4;
/** For a flux, the table of the negative part. */
export const TABLE_NEGATIVE = 8;
export const TABLE_NEXT = 12;
export const TABLE_HASH = 16;
// A cell is three vectors of f32.
export const CELL_CORNER = 0;
export const CELL_SIZE = 16;
export const CELL_TILT = 32;
export const CELL_BYTES = 48;

export const POTENTIAL = 0;
export const AXIAL_FLUX = 1;
export const LATERAL_SLOPE = 2;

/** A uniform box's extents, over its nearest face's distance, come from 1, 1.5, 2, 3, 4, 6, 8. */
export const TOP_RUNG = 6;
export const CHAIN_COUNT = 1 << 16;

// Description of a layered box: all that its table depends on, in words.
export const BOX_QUANTITY = 0;
export const BOX_RADIUS = 4;
export const BOX_BELOW = 8;
export const BOX_ABOVE = 12;
/** 1 if the box ends below on a mirror, plus 2 if it does above. */
export const BOX_MIRRORS = 16;
/** The world whose planar layers the axis crosses, or 0. */
export const BOX_WORLD = 20;
/** The height among those layers, or else the surrounding permittivity as f32. */
export const BOX_SETTING = 24;
/** From, to and f32 permittivity of each region on the axis, the prevailing one last. */
export const BOX_SPANS = 28;
export const SPAN_BYTES = 12;
export const BOX_BYTES = BOX_SPANS + 251 * SPAN_BYTES;

// Gaussian surface: a count, then rectangles.
export const SURFACE_PATCHES = 64;
/** Its spare lane is the patch's thinning. */
export const PATCH_CORNER = 0;
/** Two f32 vectors: the longer side, then the shorter. */
export const PATCH_LONG = 16;
export const PATCH_SHORT = 32;
/** f64: the chance of drawing this patch or an earlier one, first before it and then with it. */
export const PATCH_FROM = 48;
export const PATCH_TO = 56;
/** f64: area over chance. */
export const PATCH_WEIGHT = 64;
export const PATCH_AXIS = 72;
export const PATCH_SIDE = 76;
export const PATCH_BYTES = 80;

// Emitter of a floating conductor: an alias table over its solids, and for each one over triangles of its surface.
export const PART_ORIGIN = 0;
export const PART_TRIANGLES = 16;
export const PART_BYTES = 32;
/** f32 vectors from the corner to the other two. */
export const TRIANGLE_FIRST = 0;
export const TRIANGLE_SECOND = 16;
/** i32 vector from the solid's origin; its spare lane is the half cube's size as f32. */
export const TRIANGLE_CORNER = 32;
export const TRIANGLE_RADIUS = 44;
/** f32 vector. */
export const TRIANGLE_NORMAL = 48;
export const TRIANGLE_BYTES = 64;

// Workspace of one thread.
/** Four generators' states, side by side. */
export const WORK_RANDOM = 0;
export const WORK_WALKS = 64;
export const WORK_HOPS = 72;
export const WORK_TOUCHED = 80;
/** 1 if nothing is tallied: a batch gives its starts to the host, and a walk writes its end and ending over its start. */
export const WORK_TRACING = 84;
export const WORK_WINDOW = 96;
export const WORK_RANKS = 128;
export const RANKS_BYTES = 64;
export const WORK_BOX = WORK_RANKS + REGION * RANKS_BYTES;
/** Walkers under way at once. Two more slots serve first hops and edges. */
export const WAVE = 192;
export const LAUNCH_SLOT = WAVE;
export const EDGE_SLOT = WAVE + 1;
export const WALKER_BYTES = 144;
export const WORK_WALKERS = WORK_BOX + BOX_BYTES;
export const QUEUE_BYTES = 4 * (WAVE + 1);
export const MOST_STARTS = 2048;
export const WORK_STARTS = WORK_WALKERS + (WAVE + 2) * WALKER_BYTES;
/** For each pair, its point of the surface as a start, with the thinning in the low bits of the leaf's address. */
export const WORK_ORIGINS = WORK_STARTS + 16 * MOST_STARTS;
export const MOST_THINNING = 7;
export const WORK_QUEUES = WORK_ORIGINS + 8 * MOST_STARTS;
/** For each ending: its signed count, whether it has been reached, and a slot of the list of those reached. */
export const WORK_TALLY = WORK_QUEUES + 10 * QUEUE_BYTES;
export const TALLY_SEEN = 4;
export const TALLY_LIST = 8;
export const TALLY_BYTES = 12;

/** Points of the Gaussian surface in a batch. */
export const BATCH = 512;
/** Walks that average more hops than this are caught. Real stacks take under a hundred, or thousands by octants alone. */
export const MOST_HOPS = 50000;

// What a page shows, as plain data. The commands make it, and the browser's code in page/ draws it.
// Every text in it may come from a user's file.

export interface Page {
  readonly title: string;
  /** What was computed, and how. */
  readonly summary: string;
  readonly warnings: readonly string[];
  readonly cards: readonly Card[];
}

/** One figure at a time. Each has a key for each of the `choices`, which become menus. */
export interface Card {
  readonly title: string;
  readonly note?: string;
  readonly isWide?: boolean;
  readonly choices?: readonly string[];
  readonly figures: readonly (Figure & { readonly keys?: readonly string[] })[];
}

export type Figure = Scene | HeatMap | Chart | Table | Stack | TileMap;

export interface Axis {
  readonly label: string;
  /** An SI unit, which is given a prefix; or `%`, for values that are shares. */
  readonly unit: string;
  readonly isLog?: boolean;
}

interface Series {
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly errors?: readonly number[];
  /** What each point is. */
  readonly labels?: readonly string[];
}

export interface Chart {
  readonly kind: 'chart';
  /** The x of `bars` are the edges of their bins, so there is one more than there are y. */
  readonly style: 'lines' | 'dots' | 'bars';
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly hasDiagonal?: boolean;
  /** Dashed lines, at these values of x and of y. */
  readonly rules?: { readonly x?: readonly number[]; readonly y?: readonly number[] };
}

export interface HeatMap {
  readonly kind: 'heat map';
  readonly unit: string;
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** By rows. */
  readonly values: Float32Array;
  readonly errors: Float32Array;
}

export interface Table {
  readonly kind: 'table';
  /** The first column is a name, and the others are figures. */
  readonly heading: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

interface Heights {
  readonly name: string;
  readonly bottom: number;
  readonly top: number;
}

/** In metres. */
export interface Stack {
  readonly kind: 'stack';
  readonly dielectrics: readonly (Heights & { readonly permittivity: number })[];
  readonly conductors: readonly (Heights & {
    readonly minWidth: number;
    readonly minSpacing: number;
    readonly coats: readonly {
      readonly name: string;
      readonly permittivity: number;
      readonly side: number;
      readonly top: number;
    }[];
  })[];
  readonly vias: readonly { readonly name: string; readonly from: string; readonly to: string }[];
}

export interface TileMap {
  readonly kind: 'tiles';
  /** In metres: the lower left corner, and a tile's side. */
  readonly origin: readonly number[];
  readonly side: number;
  readonly columns: number;
  /** In tracks, by rows from the bottom. */
  readonly supply: Float32Array;
  readonly demand: Float32Array;
}

/** Solids that are shown and hidden together. An owner is a net's number, or -1. */
export interface SceneLayer {
  readonly name: string;
  /** Ground is a face of the domain, and a slab is a planar layer. Both are cut off at the frame. */
  readonly role: 'conductor' | 'region' | 'ground' | 'slab';
  /** Six numbers a box, and nine a triangle, anticlockwise from outside. */
  readonly boxes: Float32Array;
  readonly boxOwners: Int32Array;
  readonly triangles: Float32Array;
  readonly triangleOwners: Int32Array;
  /** The triangles enclose nothing. */
  readonly isHollow?: boolean;
}

/** Boundary elements of one role, in one layer or in none (-1). */
export interface MeshPart {
  readonly role: 'terminal' | 'interface' | 'cut' | 'wall';
  readonly layer: number;
  /** By element: four corners, with u x v pointing away from a terminal; its owner; and its cells along u and v. */
  readonly quads: Float32Array;
  readonly owners: Int32Array;
  readonly cells: Int32Array;
  /** By driven net: each cell's mean density, with u running fastest. Empty if the part has none. */
  readonly densities: readonly Float32Array[];
}

export interface SceneMesh {
  readonly quantity: 'charge' | 'current';
  readonly parts: readonly MeshPart[];
  /** The nets that had a volt in turn, and each one's row of the result, by net. */
  readonly drives: readonly { readonly net: number; readonly row: readonly (number | null)[] }[];
  /** Six numbers a block. */
  readonly blocks: Float32Array;
  /** In metres: what a cross-section's integrals are divided by. */
  readonly depth?: number;
}

/** Lengths are in `unit` metres from `origin`, so that single precision holds them. */
export interface Scene {
  readonly kind: 'scene';
  readonly origin: readonly number[];
  readonly unit: number;
  readonly isPlane: boolean;
  /** The box round the solids, that box with a margin, and the domain if it is larger still. */
  readonly hull: readonly number[];
  readonly frame: readonly number[];
  readonly domain?: readonly number[];
  readonly nets: readonly string[];
  readonly layers: readonly SceneLayer[];
  readonly mesh?: SceneMesh;
}

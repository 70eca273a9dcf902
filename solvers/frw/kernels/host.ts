// What the kernels ask of TypeScript when they meet something that has not been built yet.

export declare function buildLeaf(x: i32, y: i32, z: i32): usize;
export declare function buildUniformTable(key: i32): usize;
/** For the description in the workspace that ends at `end`. */
export declare function buildLayeredTable(end: usize): usize;
export declare function buildEmitter(floating: i32): usize;

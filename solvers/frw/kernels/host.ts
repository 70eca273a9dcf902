// What the kernels ask of TypeScript when they meet something that has not been built yet.

export declare function allocate(bytes: u32): usize;
/** A counted list of the candidates in the workspace's window, good until the next call. */
export declare function findCandidates(): usize;
export declare function buildUniformTable(key: i32): usize;
/** For the description in the workspace that ends at `end`. */
export declare function buildLayeredTable(end: usize): usize;
export declare function buildEmitter(floating: i32): usize;
/** So many starts are in the workspace, with their pairs' origins. */
export declare function keepStarts(count: u32): void;
/** Throws: the walks do not end. */
export declare function giveUp(): void;

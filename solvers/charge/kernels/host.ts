export declare function allocate(bytes: usize): usize;

/** Thrown through a solve when its signal is aborted. */
export class Interrupted extends Error {}

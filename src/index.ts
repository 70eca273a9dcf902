// The public API. Whatever is exported here is kept for good; docs/api.md describes it.
export { InputError } from '../solvers/structure/errors.js';
export type { CapacitanceResult, Progress } from '../solvers/structure/result.js';
export type { Structure } from '../solvers/structure/structure.js';
export { extractCapacitance } from './analysis/capacitance.js';
export type { CapacitanceOptions } from './analysis/request.js';
export { type ReadOptions, readStructure } from './formats/read-structure.js';

// The public API. Whatever is exported here is kept for good; docs/api.md describes it.
export { InputError } from '../solvers/structure/errors.js';
export type {
  AdmittanceResult,
  CapacitanceResult,
  ConductanceResult,
  Progress,
} from '../solvers/structure/result.js';
export type { Structure } from '../solvers/structure/structure.js';
export { extractCapacitance } from './analysis/capacitance.js';
export { extractAdmittance, extractConductance } from './analysis/conduction.js';
export type { AdmittanceOptions, ConductanceOptions } from './analysis/conduction-options.js';
export type { CapacitanceOptions } from './analysis/request.js';
export { type ReadOptions, readStructure } from './formats/read-structure.js';
export { readLibrary } from './formats/read-library.js';
export type { Library } from './library/library.js';
export { lookUp, type Parasitics, type Query } from './library/lookup.js';

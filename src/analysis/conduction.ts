// The conductance and admittance analyses. They are loaded only when they run, to keep start-up short.
import type { AdmittanceResult, ConductanceResult } from '../../solvers/structure/result.js';
import type { Structure } from '../../solvers/structure/structure.js';
import type { AdmittanceOptions, ConductanceOptions } from './conduction-options.js';

export async function extractConductance(
  structure: Structure,
  options: ConductanceOptions = {},
): Promise<ConductanceResult> {
  return (await import('./resistance.js')).conductanceOf(structure, options);
}

export async function extractAdmittance(
  structure: Structure,
  options: AdmittanceOptions,
): Promise<AdmittanceResult> {
  return (await import('./substrate.js')).admittanceOf(structure, options);
}

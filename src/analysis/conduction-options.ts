// The public options of the conductance and admittance analyses. No solver's types may be reached from here.
import type { CapacitanceOptions } from './request.js';

export interface CommonOptions extends Pick<
  CapacitanceOptions,
  'masters' | 'cut' | 'threads' | 'signal' | 'onProgress'
> {
  /** The relative error of each row; default 0.005. */
  readonly accuracy?: number;
  /** Default: `galerkin` wherever every face follows the axes, and `collocation` elsewhere. */
  readonly elements?: 'galerkin' | 'collocation';
}

export interface ConductanceOptions extends CommonOptions {
  /** Solves wiring in one piece, and takes no straight run by formula. So does `cut`. */
  readonly whole?: boolean;
}

export interface AdmittanceOptions extends CommonOptions {
  /** In hertz, from 0 up, each once and in any order. */
  readonly frequencies: readonly number[];
}

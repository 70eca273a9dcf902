// What a caller asks of the conductance and admittance analyses, checked and completed.
import { availableParallelism } from 'node:os';
import type { ConductionOptions } from '../../solvers/bem/conduction/choose.js';
import { ELEMENT_KINDS } from '../../solvers/bem/conduction/model.js';
import { InputError } from '../../solvers/structure/errors.js';
import type { Structure } from '../../solvers/structure/structure.js';
import { terminalsOf } from '../../solvers/structure/terminals.js';
import type { CommonOptions } from './conduction-options.js';
import { checkOptions, columnsOf, DEFAULT_ACCURACY, masterIndices } from './request.js';

interface ConductionRequest {
  readonly settings: ConductionOptions;
  /** What is the same in every result. */
  readonly heading: {
    readonly unit: 'S' | 'S/m';
    readonly solver: 'bem';
    readonly device: 'cpu';
    readonly conductors: readonly string[];
    readonly masters: readonly string[];
  };
}

/** Every entry between the ports is computed and held, whichever rows are asked for. */
const MOST_ENTRIES = 2.5e7;
/** Double precision does not support a smaller error. */
const TIGHTEST = 1e-8;
/** In hertz: from a day's drift up to light. */
const [LOWEST, HIGHEST] = [1e-6, 1e15];

export function checkFrequencies(frequencies: readonly number[]): void {
  if (frequencies.length === 0) throw new InputError('give at least one frequency');
  const bad = frequencies.findIndex((hertz) => hertz !== 0 && !(hertz >= LOWEST && hertz <= HIGHEST));
  if (bad >= 0)
    throw new InputError(
      `a frequency must be 0, or from ${LOWEST} to ${HIGHEST.toExponential()} Hz; got ${frequencies[bad]}`,
    );
  const seen = new Set<number>();
  const repeat = frequencies.find((hertz, i) => seen.add(hertz).size <= i);
  if (repeat !== undefined) throw new InputError(`the frequency ${repeat} Hz is given twice; keep one`);
}

/** `matrices` is how many the result has. */
export function conductionRequest(
  structure: Structure,
  options: CommonOptions,
  matrices: number,
): ConductionRequest {
  checkOptions(options);
  const { accuracy = DEFAULT_ACCURACY, threads = availableParallelism(), elements } = options;
  if (accuracy < TIGHTEST) throw new InputError(`accuracy must be ${TIGHTEST} or more; got ${accuracy}`);
  if (elements !== undefined && !ELEMENT_KINDS.includes(elements))
    throw new InputError(`elements must be ${ELEMENT_KINDS.join(' or ')}; got ${elements}`);
  const resistivities = [structure.background, ...structure.layers, ...structure.regions].flatMap(
    ({ resistivity }) => resistivity ?? [],
  );
  const unphysical = resistivities.findIndex((resistivity) => !(resistivity > 0));
  if (unphysical >= 0)
    throw new InputError(
      `a resistivity must be above 0, not ${resistivities[unphysical]}; leave it out for an insulator`,
    );
  if (resistivities.length === 0)
    throw new InputError(
      'nothing conducts: give the wires or the substrate a resistivity, as regions or layers',
    );
  const conductors = columnsOf(structure);
  if (matrices * conductors.length ** 2 > MOST_ENTRIES) {
    const what =
      matrices > 1
        ? `${conductors.length} ports at ${matrices / 2} frequencies`
        : `${conductors.length} ports`;
    throw new InputError(
      `${what} are over the limit of ${MOST_ENTRIES} entries; join some ports into one, or let them float`,
    );
  }
  const { endings } = terminalsOf(structure);
  const masters = masterIndices(structure, options.masters ?? structure.masters).map(
    (index) => endings[index],
  );
  return {
    settings: { ...options, masters, accuracy, threads },
    heading: {
      unit: structure.dimensions === 2 ? 'S/m' : 'S',
      solver: 'bem',
      device: 'cpu',
      conductors,
      masters: masters.map((column) => conductors[column]),
    },
  };
}

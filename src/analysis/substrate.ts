// The admittance between a substrate's contacts, over frequency.
import { CholeskyDecomposition, Matrix as Dense } from 'ml-matrix';
import { solveAdmittance } from '../../solvers/bem/conduction/admittance.js';
import { solveConductance } from '../../solvers/bem/conduction/conductance.js';
import type { Refined } from '../../solvers/bem/conduction/refine.js';
import { InputError } from '../../solvers/structure/errors.js';
import type { AdmittanceResult, Matrix } from '../../solvers/structure/result.js';
import { reachesInfinity, type Structure } from '../../solvers/structure/structure.js';
import type { AdmittanceOptions } from './conduction-options.js';
import { checkFrequencies, conductionRequest } from './conduction-request.js';

/** A part this much smaller than the other may be all rounding. */
const ROUNDING = 1e-7;

/** Media that only store and lose energy make both G and C positive semidefinite, to within three stated errors. */
export function isPassive(
  parts: readonly Matrix[],
  masters: readonly number[],
  errors: readonly number[],
): boolean {
  return parts.every((rows, k) => {
    const margin = (i: number): number =>
      3 * errors[i] * Math.abs(rows[i][masters[i]]) + ROUNDING * Math.abs(parts[1 - k][i][masters[i]]) || 1;
    const square = masters.map((a, i) =>
      masters.map((b, j) => (rows[i][b] + rows[j][a]) / 2 + (i === j ? margin(i) : 0)),
    );
    return new CholeskyDecomposition(new Dense(square)).isPositiveDefinite();
  });
}

/** In ohm metres. A better conductor's displacement current never matters. */
const METALLIC = 1e-4;

/** A permittivity left out is 1, which no semiconductor has. */
function permittivityNote({ layers, regions }: Structure): string[] {
  const medium = [...layers, ...regions].find(
    ({ permittivity, resistivity = 0 }) => permittivity === 1 && resistivity > METALLIC,
  );
  return medium
    ? [`"${medium.name}" has a resistivity but the permittivity of vacuum; silicon's is about 11.9`]
    : [];
}

/** Direct current as a band of its own, with no imaginary part. */
function withoutImaginary(outcome: Refined): Refined {
  const nil = outcome.rows[0].map((row) => row.map(() => 0));
  return { ...outcome, rows: [...outcome.rows, nil], entryErrors: [...outcome.entryErrors, nil] };
}

export async function admittanceOf(
  structure: Structure,
  options: AdmittanceOptions,
): Promise<AdmittanceResult> {
  const frequencies = [...(options?.frequencies ?? [])];
  checkFrequencies(frequencies);
  const { settings, heading } = conductionRequest(structure, options, 2 * frequencies.length);
  const { conductors } = heading;
  if (conductors.length === 1 && !reachesInfinity(structure))
    throw new InputError(
      `current from "${conductors[0]}" has nowhere to go; add a contact or a grounded face`,
    );
  const rising = frequencies.toSorted((a, b) => a - b);
  const omegas = rising.filter((hertz) => hertz > 0).map((hertz) => 2 * Math.PI * hertz);
  const outcomes = [
    ...(rising[0] === 0
      ? [
          withoutImaginary(
            await solveConductance(structure, { ...settings, splits: !options.cut, mayFloat: true }),
          ),
        ]
      : []),
    ...(await solveAdmittance(structure, omegas, settings)),
  ];

  const [rows, entryErrors] = [
    outcomes.flatMap((band) => band.rows),
    outcomes.flatMap((band) => band.entryErrors),
  ];
  // A run that was stopped has no later bands.
  const done = frequencies.filter((hertz) => 2 * rising.indexOf(hertz) < rows.length);
  const partOf = (parts: readonly Matrix[], k: number): Matrix[] =>
    done.map((hertz) => parts[2 * rising.indexOf(hertz) + k]);
  const columns = (matrix: Matrix): Matrix => matrix.map((row) => row.slice(0, conductors.length));
  const lost = (matrix: Matrix): number[] => matrix.map((row) => 0 - row[conductors.length]);
  const [real, imag] = [partOf(rows, 0), partOf(rows, 1)];
  const error = settings.masters.map((_, i) => Math.max(...outcomes.map(({ errors }) => errors[i])));
  const active = done.find((_, f) => !isPassive([real[f], imag[f]], settings.masters, error));
  const shortfalls = [...new Set(outcomes.flatMap(({ shortfall }) => shortfall ?? []))];
  const largest = outcomes.reduce((most, band) => (band.stats.unknowns > most.stats.unknowns ? band : most));
  return {
    kind: 'admittance',
    ...heading,
    frequencies: done,
    real: real.map(columns),
    imag: imag.map(columns),
    realError: partOf(entryErrors, 0).map(columns),
    imagError: partOf(entryErrors, 1).map(columns),
    ...(outcomes.some(({ escapes }) => escapes) && {
      toInfinity: { real: real.map(lost), imag: imag.map(lost) },
    }),
    error,
    converged: shortfalls.length === 0 && done.length === frequencies.length,
    warnings: [
      ...(omegas.length > 0 ? permittivityNote(structure) : []),
      ...(active === undefined
        ? []
        : [
            `the admittance at ${active} Hz is not passive, which its error does not explain; do not rely on it`,
          ]),
      ...(done.length < frequencies.length
        ? [`the run was stopped before ${frequencies.length - done.length} of the frequencies had a result`]
        : []),
      ...(options.signal?.aborted ? [] : shortfalls),
    ],
    stats: {
      ...largest.stats,
      realSolves: outcomes.length,
      updateSteps: Math.max(...outcomes.map(({ stats }) => stats.updateSteps ?? 0)) || undefined,
    },
  };
}

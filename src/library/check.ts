// Solves again what a library claims, and lists what is off.
import type { Process } from '../technology/process.js';
import { ABOVE } from '../technology/structure.js';
import { wireResistance } from '../technology/wires.js';
import { type CheckOptions, compared, type Finding, findingsOf, settingIn } from './findings.js';
import { crossedTotal, type LayerPatterns, type Library } from './library.js';
import { halfSections } from './sections.js';
import { couplingsOf, type Method, solveCrossing } from './solids.js';

/** A walk's error on a total is this share of the tolerance, and so many of those are put down to chance. */
const NOISE = 1 / 4;
const SIGMAS = 4;

/** One point of every table, a different one from each to the next, and one crossing of each kind. */
function samplesOf(
  library: Library,
  layer: LayerPatterns,
  process: Process,
  tolerance: number,
): (() => Promise<Finding[]>)[] {
  const method = (solver: Method['solver'], seed: number): Method => ({
    solver,
    accuracy: NOISE * tolerance,
    seed: `check ${seed}`,
  });
  const sections = layer.sections.map((section, k) => async () => {
    const [i, j] = [k % layer.widths.length, (3 * k) % Math.ceil(layer.spacings.length / 2)];
    const point = { width: layer.widths[i], spacing: layer.spacings[j] };
    const setting = settingIn(process, layer.name, section);
    const { to, total, error } = await couplingsOf(halfSections(setting, [point])[0], method('frw', k));
    const [place, allowed] = [
      { layer: layer.name, below: section.below, above: section.above, ...point },
      tolerance + SIGMAS * error,
    ];
    const [stored, solved] = [
      layer.resistance[i][j],
      wireResistance(process, setting.metal, point.width, point.spacing),
    ];
    return [
      compared(place, 'coupling', section.coupling[i][j], to('neighbour'), total, allowed),
      compared(
        place,
        'ground',
        section.toBelow[i][j] + section.toAbove[i][j],
        2 * (to('ground') + to(ABOVE)),
        2 * total,
        allowed,
      ),
      ...(stored && solved ? [compared(place, 'resistance', stored, solved, solved, tolerance)] : []),
    ];
  });
  const crossings = layer.crossings.map((crossing, k) => async () => {
    const stored =
      crossing.samples.findLast(({ spacing }) => spacing === layer.spacings[0]) ??
      crossing.samples[crossing.samples.length - 1];
    const [point, crosser] = [
      { width: stored.width, spacing: stored.spacing },
      settingIn(process, crossing.layer, { below: null, above: null }).metal,
    ];
    const other = method(library.options.solver === 'frw' ? 'bem' : 'frw', k);
    const solved = await solveCrossing(
      settingIn(process, layer.name, crossing),
      crosser,
      point,
      stored.density,
      other,
    );
    const total = crossedTotal(solved);
    const place = {
      layer: layer.name,
      below: crossing.below,
      above: crossing.above,
      crossing: crossing.layer,
      ...point,
    };
    const allowed = tolerance + SIGMAS * Math.hypot(stored.error, solved.error);
    return [
      compared(place, 'coupling', stored.coupling, solved.coupling, total / 2, allowed),
      compared(place, 'crossing', stored.toCrossing, solved.toCrossing, total, allowed),
    ];
  });
  return [...sections, ...crossings];
}

/** The cross-sections go to random walks, and the crossings to the solver that did not make them. */
export function checkLibrary(library: Library, process: Process, options: CheckOptions): Promise<Finding[]> {
  return findingsOf(
    library.layers.flatMap((layer) => samplesOf(library, layer, process, options.tolerance)),
    options,
  );
}

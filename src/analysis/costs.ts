// What each solver is likely to cost, in seconds on one core. The rates come from `npm run bench -- solver-choice`.
import { isGroundOutOfReach } from '../../solvers/frw/reach.js';
import { checkStructure } from '../../solvers/structure/check.js';
import { reachesInfinity } from '../../solvers/structure/structure.js';
import type { Request } from './request.js';

/** For one master to one percent: in one medium, and what layers, regions, fill and open space each add. */
const WALKS = { uniform: 0.006, layers: 0.012, regions: 0.07, floating: 0.08, open: 0.025 };
/** A master has some batches however loose the accuracy, as many as about this one needs. */
const LOOSEST = 0.012;
/** Finding and meshing the faces of one solid in one layer. */
const MESHING = 0.0005;

export function walkSeconds({ structure, masters, accuracy }: Request): number {
  if (isGroundOutOfReach(structure, checkStructure(structure))) return Infinity;
  const each =
    WALKS.uniform +
    (structure.layers.length > 0 ? WALKS.layers : 0) +
    (structure.regions.length > 0 ? WALKS.regions : 0) +
    (structure.conductors.some(({ floating }) => floating) ? WALKS.floating : 0) +
    (reachesInfinity(structure) ? WALKS.open : 0);
  return masters.length * each * (0.01 / Math.min(accuracy, LOOSEST)) ** 2;
}

/** What it costs just to learn what boundary elements would. */
export function meshingSeconds({ structure }: Request): number {
  const { conductors, regions } = checkStructure(structure);
  const solids = conductors.owner.length + regions.owner.length;
  return MESHING * solids * (1 + structure.layers.length) * (1 + solids / 200);
}

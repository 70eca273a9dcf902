// Galerkin boundary elements on cuboids, for structures whose faces all follow the axes.
//
// The unknown is the current through contacts and interfaces, and it minimises the power lost. So the result is
// symmetric, conserves current exactly, and approaches the true conductance from below.
import type { Model } from '../conduction/equations.js';
import type { ConductionProblem } from '../conduction/problem.js';
import { reductionSeconds } from '../conduction/reduction.js';
import { type CutCounts, placeCuts } from '../cutting.js';
import { SECONDS_A_PAIR, SECONDS_A_TERM } from '../rates.js';
import { assembleCuboids } from './assemble.js';
import { AXES, BoxIndex, type Item, itemsOf } from '../boxes.js';
import { type Feature, findFeatures } from './features.js';
import { meshPatch } from './mesh.js';
import { type Numbering, numberVariables } from './numbering.js';
import { partition } from './partition.js';
import { findPatches, type Layout } from './patches.js';
import { cornersIn, type Zone, zonesBetween, zonesWithin } from './zones.js';

export interface CuboidSettings {
  /** Of the Green's functions, relative. */
  readonly tolerance: number;
  /** The rung that the cuts are chosen for. */
  readonly likelyRung: number;
  readonly cut?: CutCounts;
}

/** The first trial's corners to a zone. Each later one has a third as many. */
const MOST_CORNERS = 256;
const FEWEST_CORNERS = 6;
/** In seconds; below this, trying more cuts would cost more than it could save. */
const CHEAP = 0.15;
const TYPICAL_TERMS = 40;
/** Below this exponent no mesh resolves an edge. */
const PINCHED = 0.2;

interface Trial {
  readonly layout: Layout;
  readonly features: readonly Feature[];
  numbering(rung: number): Numbering;
}

/** The axes along which nothing changes, as in a cross-section or a wire of one thickness. */
function uniformAxes({ blocks, patches }: Layout): number[] {
  return AXES.filter((a) =>
    patches.every(({ box, sides }) =>
      sides.every((side) => {
        if (side < 0) return true;
        const { box: whole, cells, held } = blocks[side];
        return (
          box[a] === whole[a] &&
          box[a + 3] === whole[a + 3] &&
          !(a === 2 && cells.length > 1) &&
          !held?.faces.some((face) => face % 3 === a)
        );
      }),
    ),
  );
}

function trialOf(
  problem: ConductionProblem,
  items: readonly Item[],
  zones: readonly Zone[],
  known?: readonly Feature[],
): Trial {
  const layout = findPatches(
    problem,
    items,
    zones.flatMap((zone) => partition(problem, zone)),
  );
  const live = [...new Set(layout.patches.flatMap(({ sides }) => sides))].filter((side) => side >= 0);
  const boxes = [...live.flatMap((block) => layout.blocks[block].cells), ...layout.patches].map(
    ({ box }) => box,
  );
  const features = known ?? findFeatures(problem, new BoxIndex(items), boxes);
  const [index, uniform] = [new BoxIndex(features), uniformAxes(layout)];
  const numberings: Numbering[] = [];
  return {
    layout,
    features,
    numbering: (rung) =>
      (numberings[rung] ??= numberVariables(problem, layout, (patch) =>
        meshPatch(patch, index, uniform, rung),
      )),
  };
}

function secondsOf({ blocks }: Numbering, terminals: number): number {
  const assembly = blocks.reduce(
    (sum, { fluxes }) =>
      sum + TYPICAL_TERMS * fluxes * ((SECONDS_A_TERM * fluxes) / 2 + 100 * SECONDS_A_PAIR),
    0,
  );
  return (
    assembly +
    reductionSeconds(
      blocks.map(({ variables }) => variables),
      terminals,
    )
  );
}

/** Cuts finer for as long as that looks faster. */
function chooseTrial(problem: ConductionProblem, { cut, likelyRung }: CuboidSettings): Trial {
  const items = itemsOf(problem);
  const whole = { box: problem.box, items };
  if (cut) return trialOf(problem, items, zonesBetween(whole, placeCuts(problem, cut)));
  let corners = Math.min(MOST_CORNERS, cornersIn(whole).length);
  let best = trialOf(problem, items, zonesWithin(whole, corners));
  if (corners < 2 * FEWEST_CORNERS) return best;
  for (
    let least = secondsOf(best.numbering(likelyRung), problem.infinity + 1);
    least > CHEAP && corners > FEWEST_CORNERS;
  ) {
    corners = Math.max(FEWEST_CORNERS, corners / 3);
    const trial = trialOf(problem, items, zonesWithin(whole, corners), best.features);
    const seconds = secondsOf(trial.numbering(likelyRung), problem.infinity + 1);
    if (seconds >= least) break;
    [best, least] = [trial, seconds];
  }
  return best;
}

export function cuboidModel(problem: ConductionProblem, settings: CuboidSettings): Model {
  const trial = chooseTrial(problem, settings);
  return {
    kind: 'galerkin',
    touched: trial.layout.touched,
    blocks: new Set(trial.layout.patches.flatMap(({ sides }) => sides.filter((side) => side >= 0))).size,
    pinch: trial.features.find(({ exponent }) => exponent < PINCHED)?.box,
    async equations(team, rung) {
      const { blocks, potentials, size } = trial.numbering(rung);
      const leaves = await assembleCuboids(team, problem, blocks, settings.tolerance);
      return { leaves, terminals: problem.infinity + 1, potentials, size, unknowns: size - potentials };
    },
  };
}

// Galerkin boundary elements on cuboids, for structures whose solids all follow the axes.
//
// The unknown is the current through contacts and interfaces, and it minimises the power lost. So the result is
// symmetric, conserves current exactly, and approaches the true conductance from below.
import { SolveFailure } from '../../linalg/algebra.js';
import { BoxIndex } from '../boxes.js';
import { FIRST_TRUSTED } from '../climb.js';
import type { Model } from '../conduction/model.js';
import type { ConductionProblem } from '../conduction/problem.js';
import { reduce, reductionSeconds } from '../conduction/reduction.js';
import { type CutCounts, placeCuts } from '../cutting.js';
import { type Item, itemsOf } from '../items.js';
import { SECONDS_A_PAIR, SECONDS_A_TERM } from '../rates.js';
import { assembleCuboids } from './assemble.js';
import { type Feature, findFeatures } from './features.js';
import { isExhausted, meshPatch, PINCHED, shareLeft } from './mesh.js';
import { type Numbering, numberVariables } from './numbering.js';
import { partition } from './partition.js';
import { findPatches, type Layout, uniformAxes } from './patches.js';
import { staircaseOf, stairPlanes, withSteps } from './stairs.js';
import { cuboidSurface } from './surface.js';
import { admittancesOf } from './two-step.js';
import { cornersIn, type Zone, zonesBetween, zonesWithin } from './zones.js';

interface CuboidSettings {
  /** Of the Green's functions, relative. */
  readonly tolerance: number;
  /** The rung that the cuts are chosen for. */
  readonly likelyRung: number;
  readonly cut?: CutCounts;
}

/** The first trial's corners to a zone. Each later one has a third as many. */
const MOST_CORNERS = 256;
const FEWEST_CORNERS = 1;
/** In seconds; below this, trying more cuts would cost more than it could save. */
const CHEAP = 0.15;
/** Elimination counts this many times over, since it grows fastest if a further rung is needed. */
const HEDGE = 3;
/** For the cost of a trial: the terms of a Green's function, and the pairs tabulated for each unknown. */
const TYPICAL_TERMS = 40;
const TYPICAL_PAIRS = 100;

interface Mesh {
  readonly layout: Layout;
  readonly features: readonly Feature[];
  readonly numbering: Numbering;
}

/** The meshes of one way of cutting, by rung. */
type Trial = (rung: number) => Mesh;

function trialOf(problem: ConductionProblem, items: readonly Item[], zones: readonly Zone[]): Trial {
  const [solids, planes] = [new Set(items), stairPlanes(problem, items)];
  const cuboids = zones.flatMap((zone) =>
    partition(problem, { ...zone, items: [...zone.items.filter((item) => solids.has(item)), ...planes] }),
  );
  const drawn = new BoxIndex(items);
  const meshes: Mesh[] = [];
  const meshOf = (rung: number): Mesh => {
    const stairs = staircaseOf(problem, items, rung);
    const known = stairs.steps.length === 0 ? meshes.find(Boolean) : undefined;
    const layout = known?.layout ?? findPatches(problem, stairs.items, cuboids);
    const features =
      known?.features ??
      withSteps(findFeatures(problem, layout, new BoxIndex(stairs.items), drawn), stairs.steps);
    const [index, uniform] = [new BoxIndex(features), uniformAxes(layout)];
    return {
      layout,
      features,
      numbering: numberVariables(problem, layout, (patch) => meshPatch(patch, index, uniform, rung)),
    };
  };
  return (rung) => (meshes[rung] ??= meshOf(rung));
}

function secondsOf({ blocks }: Numbering, terminals: number): number {
  const eachTerm = blocks.reduce(
    (sum, { fluxes }) => sum + fluxes * ((SECONDS_A_TERM * fluxes) / 2 + TYPICAL_PAIRS * SECONDS_A_PAIR),
    0,
  );
  return (
    TYPICAL_TERMS * eachTerm +
    HEDGE *
      reductionSeconds(
        blocks.map(({ variables }) => variables),
        terminals,
      )
  );
}

/** Cuts finer for as long as that looks faster. */
function chooseTrial(problem: ConductionProblem, { cut, likelyRung }: CuboidSettings): Trial {
  const items = itemsOf(problem);
  // The corners of a coarse staircase stand for the cost of a fine one.
  const whole = { box: problem.box, items: staircaseOf(problem, items, likelyRung - 2).items };
  if (cut) return trialOf(problem, items, zonesBetween(whole, placeCuts(problem, cut)));
  const costOf = (trial: Trial): number => secondsOf(trial(likelyRung).numbering, problem.infinity + 1);
  let corners = Math.min(MOST_CORNERS, cornersIn(whole).length);
  let best = trialOf(problem, items, zonesWithin(whole, corners));
  let least = costOf(best);
  while (least > CHEAP && corners > FEWEST_CORNERS) {
    corners = Math.max(FEWEST_CORNERS, corners / 3);
    const trial = trialOf(problem, items, zonesWithin(whole, corners));
    const seconds = costOf(trial);
    if (seconds > least) break;
    [best, least] = [trial, seconds];
  }
  return best;
}

export function cuboidModel(problem: ConductionProblem, settings: CuboidSettings): Model {
  const trial = chooseTrial(problem, settings);
  const { layout, features } = trial(FIRST_TRUSTED);
  const sharpest = features.toSorted((a, b) => a.exponent - b.exponent).at(0);
  return {
    kind: 'galerkin',
    isSteady: features.every(({ step }) => step === undefined),
    touched: layout.touched,
    pinch:
      sharpest && sharpest.exponent < PINCHED
        ? { box: sharpest.box, shareLeft: shareLeft(sharpest) }
        : undefined,
    surface: (team, rung, driven) => cuboidSurface(team, problem, trial(rung), settings.tolerance, driven),
    async solve(team, rung, sweep) {
      if (features.some((feature) => isExhausted(feature, rung)))
        throw new SolveFailure('the mesh cannot be made finer');
      const { arena } = team.algebra;
      const mark = arena.used;
      const { blocks, potentials, size } = trial(rung).numbering;
      const leaves = await assembleCuboids(team, problem, blocks, settings.tolerance);
      const equations = { leaves, terminals: problem.infinity + 1, potentials, size };
      const solved = sweep
        ? await admittancesOf(team, equations, problem, sweep)
        : { parts: [{ matrix: (await reduce(team, equations)).matrix }] };
      arena.release(mark);
      return { ...solved, unknowns: size - potentials, blocks: blocks.length };
    },
  };
}

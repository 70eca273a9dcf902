// A library as independent tasks, and the library again from their outcomes. Each task is declared once, with its
// work, so that a worker, a shard and a merge all get the same list from the recipe.
import type { Team } from '../../solvers/bem/team.js';
import { InputError } from '../../solvers/structure/errors.js';
import type { Task } from '../batch/tasks.js';
import type { Metal } from '../technology/process.js';
import { viaResistance, wireResistance } from '../technology/wires.js';
import { fitsOf } from './fits.js';
import { allPlanes, contextOf, neighboursOf, spacingsOf, variationsAt, widthsOf } from './grids.js';
import {
  type Crossing,
  type CrossingSample,
  type LayerPatterns,
  type Library,
  LIBRARY_FORMAT,
  type Recipe,
  type Section,
} from './library.js';
import { solveDiagonal, solveWires, tabulate } from './sections.js';
import {
  densitiesOf,
  END_GAP_STEPS,
  type Method,
  settingOf,
  solveCrossing,
  solveLineEnd,
  SPACING_STEPS,
  WIDTH_STEPS,
} from './solids.js';

type Outcomes = ReadonlyMap<string, unknown>;

/** Gives a part of the library, once its tasks are done. */
type Later<T> = (done: Outcomes) => T;

interface Plan {
  readonly tasks: readonly Task[];
  readonly work: ReadonlyMap<string, (team: Team) => Promise<unknown>>;
  readonly finish: Later<Library>;
}

type Declare = <T>(
  name: readonly unknown[],
  cost: number,
  work: (team: Team, id: string) => Promise<T>,
) => Later<T>;

/** In about seconds, at the default accuracy. */
const COSTS = { section: 0.5, diagonal: 0.2, frw: 0.3, bem: 2 };
/** The totals of the 3-D patterns have this many times the error of a 2-D value. A line end is a small difference, and has half. */
const SOLID_ERROR = 3;

function sectionsOf({ process, options }: Recipe, metal: Metal, declare: Declare): Later<Section>[] {
  return allPlanes(process, metal).map((planes) => {
    const context = contextOf(planes);
    const families = [...new Set([0, -options.corners || 0, options.corners])].map((thickness) => {
      const variations = variationsAt(thickness, options.corners);
      return declare(['section', context, thickness], COSTS.section * variations.length, (team) =>
        tabulate(team, { process, metal, ...planes }, variations, options.accuracy),
      );
    });
    return (done) => {
      const [{ coupling, toBelow, toAbove, error }, ...corners] = families.flatMap(
        (family) => family(done).corners,
      );
      return {
        ...context,
        coupling,
        toBelow,
        toAbove,
        error,
        interpolationError: families[0](done).interpolationError,
        corners,
      };
    };
  });
}

function solidsOf(
  { process, options }: Recipe,
  metal: Metal,
  declare: Declare,
): Later<Pick<LayerPatterns, 'crossings' | 'ends'>> {
  const { crossers, ...setting } = settingOf(process, metal);
  const { solver, accuracy, device } = options;
  const methodFor = (seed: string, share: number): Method => ({
    solver,
    seed,
    device,
    accuracy: Math.min(0.05, share * SOLID_ERROR * accuracy),
  });
  const widths = WIDTH_STEPS.map((step) => step * metal.minWidth);
  const points = widths.flatMap((width) =>
    SPACING_STEPS.map((step) => ({ width, spacing: step * metal.minSpacing })),
  );
  const empty = declare(['uncrossed'], COSTS.diagonal, async (team) =>
    (await solveWires(team, setting, points, accuracy)).map(
      ({ coupling, below, above, error }, i): CrossingSample => ({
        ...points[i],
        density: 0,
        coupling,
        toCrossing: 0,
        toPlanes: below + above,
        error,
      }),
    ),
  );
  const crossings = crossers.map((crosser): Later<Crossing> => {
    const crossed = densitiesOf(crosser).flatMap((density) =>
      points.map((point) =>
        declare(['crossing', crosser.name, point, density], COSTS[solver], (_, id) =>
          solveCrossing(setting, crosser, point, density, methodFor(id, 1)),
        ),
      ),
    );
    return (done) => {
      const samples = [...empty(done), ...crossed.map((sample) => sample(done))];
      return { layer: crosser.name, ...contextOf(setting), samples, fits: fitsOf(metal, samples) };
    };
  });
  const ends = widths.flatMap((width) =>
    END_GAP_STEPS.map((step) =>
      declare(['end', width, step], 3 * COSTS[solver], (team, id) =>
        solveLineEnd(team, setting, width, step && step * metal.minSpacing, methodFor(id, 1 / 2)),
      ),
    ),
  );
  return (done) => ({
    crossings: crossings.map((crossing) => crossing(done)),
    ends: ends.map((end) => end(done)),
  });
}

function layerOf(recipe: Recipe, metal: Metal, declare: Declare): Later<LayerPatterns> {
  const { process, options } = recipe;
  const [widths, spacings] = [widthsOf(metal), spacingsOf(process, metal)];
  const sections = options.only === '3d' ? [] : sectionsOf(recipe, metal, declare);
  const diagonals = (options.only === '3d' ? [] : neighboursOf(process, metal).upper).map((upper) =>
    declare(['diagonal', upper.name], COSTS.diagonal, (team) =>
      solveDiagonal(team, process, metal, upper, options.accuracy),
    ),
  );
  const solids = options.only === '2d' ? undefined : solidsOf(recipe, metal, declare);
  return (done) => ({
    name: metal.name,
    widths,
    spacings,
    resistance: widths.map((width) =>
      [...spacings, Infinity].map((spacing) => wireResistance(process, metal, width, spacing)),
    ),
    sections: sections.map((section) => section(done)),
    diagonals: diagonals.map((diagonal) => diagonal(done)),
    ...(solids?.(done) ?? { crossings: [], ends: [] }),
  });
}

export function planOf(recipe: Recipe): Plan {
  const { process, options } = recipe;
  const tasks: Task[] = [];
  const work = new Map<string, (team: Team) => Promise<unknown>>();
  const layers = process.conductors
    .filter(({ name }) => options.layers.includes(name))
    .map((metal) =>
      layerOf(
        recipe,
        metal,
        <T>(
          name: readonly unknown[],
          cost: number,
          solve: (team: Team, id: string) => Promise<T>,
        ): Later<T> => {
          const id = JSON.stringify([metal.name, ...name]);
          tasks.push({ id, cost });
          work.set(id, (team) => solve(team, id));
          return (done) => {
            if (!done.has(id))
              throw new InputError(
                `the pattern ${id} is missing; it was left out by another version of Greenwalk`,
              );
            return done.get(id) as T;
          };
        },
      ),
    );
  const vias = process.vias.map((via) => ({
    name: via.name,
    from: via.from,
    to: via.to,
    resistance: viaResistance(process, via),
  }));
  return {
    tasks,
    work,
    finish: (done) => ({
      format: LIBRARY_FORMAT,
      kind: 'library',
      ...recipe,
      layers: layers.map((layer) => layer(done)),
      vias,
    }),
  };
}

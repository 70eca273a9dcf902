// The page of a structure or a panel file, alone or with what a solver made of it.
import type { PanelModel } from '../../solvers/charge/panels.js';
import { InputError } from '../../solvers/structure/errors.js';
import type {
  AdmittanceResult,
  CapacitanceResult,
  ConductanceResult,
} from '../../solvers/structure/result.js';
import type { Structure } from '../../solvers/structure/structure.js';
import { extractConductance } from '../analysis/conduction.js';
import type { ConductanceOptions } from '../analysis/conduction-options.js';
import { DEFAULT_ACCURACY } from '../analysis/request.js';
import { conductionProvenance, provenance, UNFINISHED, verdict } from '../formats/output/heading.js';
import type { Card, Page, Scene } from './figures.js';
import { matrixCards } from './matrices.js';
import { counted, quantity } from './quantities.js';
import { Recorder } from './recorder.js';
import { sceneOfPanels, uprightSurface } from './scene/of-panels.js';
import { sceneOfStructure } from './scene/of-structure.js';
import { meshOf } from './scene/of-surface.js';

export type Model = Structure | PanelModel;
export type Result = CapacitanceResult | ConductanceResult | AdmittanceResult;
export type Settings = Pick<ConductanceOptions, 'accuracy' | 'threads' | 'elements' | 'cut' | 'signal'>;

/** A solve that only the picture needs is this coarse, and is not tried on more shapes or for longer. */
const [COARSE, MOST_SHAPES, MOST_MILLISECONDS] = [0.02, 500, 30_000];

function sceneOfModel(model: Model): Scene {
  return 'panels' in model ? sceneOfPanels(model) : sceneOfStructure(model);
}

function shapesIn({ conductors, regions }: Structure): number {
  return [...conductors, ...regions].reduce(
    (sum, { boxes, prisms }) => sum + boxes.length + prisms.length,
    0,
  );
}

export function modelPage(title: string, model: Model): Page {
  const parts = 'panels' in model ? counted(model.panels.length, 'panel') : counted(shapesIn(model), 'shape');
  return {
    title,
    summary: `${model.dimensions === 2 ? 'A cross-section of ' : ''}${counted(model.conductors.length, 'conductor')}, ${parts}.`,
    warnings: [],
    cards: [{ title: 'Structure', isWide: true, figures: [sceneOfModel(model)] }],
  };
}

/** The structure, with the mesh and densities that the recorder has from solving for `result`. */
function meshedScene(
  model: Model,
  result: CapacitanceResult | ConductanceResult,
  { surface }: Recorder,
): Scene {
  const scene = sceneOfModel(model);
  if (!surface) return scene;
  const isTurned = 'panels' in model && model.dimensions === 2;
  const slice = 'panels' in model || model.dimensions === 3 ? undefined : model.domain?.box;
  const mesh = meshOf(
    scene,
    isTurned ? uprightSurface(surface) : { ...surface, depth: slice && slice[4] - slice[1] },
    result.kind === 'capacitance' ? 'charge' : 'current',
    (terminal) => result.matrix[result.masters.indexOf(result.conductors[terminal])],
  );
  return { ...scene, mesh };
}

/** Split wiring has no mesh of the whole, and a sweep no real current, so for those a direct current is solved for. */
async function withDirectCurrent(
  structure: Structure,
  { masters }: Result,
  settings: Settings,
): Promise<Card> {
  const card = (note: string, scene = sceneOfStructure(structure)): Card => ({
    title: 'Structure',
    note,
    isWide: true,
    figures: [scene],
  });
  if (shapesIn(structure) > MOST_SHAPES)
    return card(
      `Over ${MOST_SHAPES} shapes, the current is shown only for a run in one piece at direct current.`,
    );
  const probe = new Recorder();
  const stop = new AbortController();
  setTimeout(() => stop.abort(), MOST_MILLISECONDS).unref();
  settings.signal?.addEventListener('abort', () => stop.abort());
  if (settings.signal?.aborted) stop.abort();
  const options = {
    ...settings,
    masters: masters.slice(0, probe.mostDriven),
    accuracy: Math.max(COARSE, settings.accuracy ?? 0),
    whole: true,
    signal: stop.signal,
    probe,
  };
  try {
    const direct = await extractConductance(structure, options);
    return card(
      `The mesh and the current are those of a separate solve at direct current, in one piece, with an error of ${quantity(Math.max(...direct.error), '%', 2)}.`,
      meshedScene(structure, direct, probe),
    );
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    return card(`No direct current is shown: ${cause.message}.`);
  }
}

function surfaceNote({ solver, masters }: Result, { surface }: Recorder): string | undefined {
  if (!surface)
    return solver === 'frw'
      ? 'Random walks need no mesh. With --solver bem, this view has the mesh and the surface charge.'
      : 'The run ended early, and left no mesh to show.';
  if (surface.driven.length === 0)
    return 'The solve for the densities was stopped or failed, so only the mesh is shown.';
  return surface.driven.length < masters.length
    ? `Densities are kept for the first ${surface.driven.length} masters; --masters chooses others.`
    : undefined;
}

export async function runPage(
  title: string,
  model: Model,
  result: Result,
  recorder: Recorder,
  settings: Settings,
): Promise<Page> {
  const cards = [...matrixCards(result), ...recorder.convergence(settings.accuracy ?? DEFAULT_ACCURACY)];
  if (result.kind === 'capacitance' || (result.kind === 'conductance' && result.stats.runs === undefined))
    cards.unshift({
      title: 'Structure',
      note: surfaceNote(result, recorder),
      isWide: true,
      figures: [meshedScene(model, result, recorder)],
    });
  else if (!('panels' in model)) cards.unshift(await withDirectCurrent(model, result, settings));
  const check = result.kind === 'capacitance' && result.crossCheck;
  return {
    title,
    summary: `${result.kind === 'capacitance' ? provenance(result) : conductionProvenance(result)}.${check ? ` Cross-check: ${verdict(check)}.` : ''}`,
    warnings: [...(result.converged ? [] : [UNFINISHED]), ...result.warnings],
    cards,
  };
}

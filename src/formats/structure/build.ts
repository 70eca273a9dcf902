// From the values of a structure file to a Structure.
import {
  type Conductor,
  type Domain,
  GROUND,
  hasGroundFace,
  type Layer,
  type Region,
  type Structure,
} from '../../../solvers/structure/structure.js';
import { flatAxis, GROUND_NAME_TAKEN } from '../input/geometry.js';
import { FieldError, isMapping } from '../input/tree.js';
import type { LengthUnit } from '../input/units.js';
import { validate } from '../input/validate.js';
import { findBadMaster } from '../masters.js';
import { quote } from '../plain-text.js';
import { readMedium } from './medium.js';
import { Parameters } from './parameters.js';
import {
  conductorOutline,
  FORMAT,
  isPlainConductor,
  type Outline,
  outline,
  regionOutline,
} from './schema.js';
import { type Frame, readBox, readLength, readShapes } from './shapes.js';
import { toSlice } from './slice.js';

/** Comes before all else, since a later format's keys would only look like misspellings. */
function checkFormat(root: unknown): void {
  if (!isMapping(root)) {
    throw new FieldError([], 'not a structure file, which has keys such as "units" and "conductors"');
  }
  const format = Number(root.format);
  if (format > FORMAT) {
    throw new FieldError(
      ['format'],
      `${format} is newer than this version reads (${FORMAT}); upgrade Greenwalk`,
    );
  }
}

function readDomain({ box: corners, boundary = {} }: NonNullable<Outline['domain']>, frame: Frame): Domain {
  const section = frame.dimensions === 2;
  const box = readBox(corners, frame, ['domain', 'box']);
  const flat = flatAxis(section ? [box[0], 0, box[2], box[3], 1, box[5]] : box);
  if (flat) throw new FieldError(['domain', 'box'], `the domain has no extent in ${flat}`);
  for (const face of ['ymin', 'ymax'] as const) {
    if (section && boundary[face]) {
      throw new FieldError(
        ['domain', 'boundary', face],
        'a cross-section has the faces xmin, xmax, zmin and zmax',
      );
    }
  }
  const rest = boundary.default ?? 'neumann';
  const restInY = section ? 'neumann' : rest;
  const { xmin = rest, ymin = restInY, zmin = rest, xmax = rest, ymax = restInY, zmax = rest } = boundary;
  return { box, boundary: [xmin, ymin, zmin, xmax, ymax, zmax] };
}

function readLayers(entries: NonNullable<Outline['layers']>, frame: Frame): Layer[] {
  const layers = entries.map((entry, i): Layer => ({
    name: entry.name ?? `layer ${i + 1}`,
    top: readLength(entry.top, frame, ['layers', i, 'top']),
    ...readMedium(entry, frame.parameters, ['layers', i]),
  }));
  const i = layers.findIndex(({ top }, k) => k > 0 && top <= layers[k - 1].top);
  if (i < 0) return layers;
  const below = `${entries[i - 1].top}, the top of ${quote(layers[i - 1].name)}`;
  throw new FieldError(
    ['layers', i, 'top'],
    `${entries[i].top} is not above ${below}; list layers from the bottom up`,
  );
}

function readRegions(entries: readonly unknown[], frame: Frame): Region[] {
  return entries.map((raw, i) => {
    const path = ['regions', i];
    const entry = validate(regionOutline, raw, path);
    return {
      name: entry.name ?? `region ${i + 1}`,
      ...readMedium(entry, frame.parameters, path),
      ...readShapes(entry, frame, path),
    };
  });
}

function readConductors(entries: readonly unknown[], frame: Frame): Conductor[] {
  const conductors = entries.map((raw, i): Conductor => {
    const path = ['conductors', i];
    const entry = isPlainConductor(raw) ? raw : validate(conductorOutline, raw, path);
    const { boxes, prisms } = readShapes(entry, frame, path);
    return { name: entry.name, floating: entry.floating ?? false, boxes, prisms };
  });
  if (conductors.every(({ floating }) => floating)) {
    throw new FieldError(['conductors'], 'give at least one conductor that does not float');
  }
  return conductors;
}

/** The first entry that has the name of an earlier one, or -1. */
export function firstRepeat(entries: readonly { readonly name: string }[]): number {
  const seen = new Set<string>();
  return entries.findIndex(({ name }, i) => seen.add(name).size <= i);
}

function checkNames(structure: Structure): void {
  const { conductors, masters } = structure;
  const repeat = firstRepeat(conductors);
  if (repeat >= 0) {
    const cause = 'an earlier conductor has this name; rename one, or list their shapes together';
    throw new FieldError(['conductors', repeat], cause, 'name');
  }
  const ground = hasGroundFace(structure) ? conductors.findIndex(({ name }) => name === GROUND) : -1;
  if (ground >= 0) throw new FieldError(['conductors', ground], GROUND_NAME_TAKEN, 'name');
  if (!masters) return;
  if (masters.length === 0)
    throw new FieldError(['masters'], 'name a conductor, or leave the key out for all');
  const bad = findBadMaster(structure, masters);
  if (bad) throw new FieldError(['masters', bad.index], bad.cause);
  const twice = firstRepeat(masters.map((name) => ({ name })));
  if (twice >= 0) throw new FieldError(['masters', twice], `${quote(masters[twice])} is listed twice`);
}

/** Takes over `root`, whose lists of boxes become the structure's. Throws FieldError. */
export function buildStructure(root: unknown): { structure: Structure; unit: LengthUnit } {
  checkFormat(root);
  const file = validate(outline, root, []);
  const { units: unit, dimensions = 3 } = file;
  const frame: Frame = { unit, dimensions, parameters: new Parameters(file.parameters ?? {}) };
  const structure: Structure = {
    dimensions,
    ...(file.domain && { domain: readDomain(file.domain, frame) }),
    background: readMedium(file.background ?? {}, frame.parameters, ['background']),
    layers: readLayers(file.layers ?? [], frame),
    regions: readRegions(file.regions ?? [], frame),
    conductors: readConductors(file.conductors, frame),
    ...(file.masters && { masters: file.masters }),
  };
  checkNames(structure);
  return { structure: dimensions === 2 ? toSlice(structure) : structure, unit };
}

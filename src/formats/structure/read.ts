// Greenwalk's own structure file, in YAML or JSON.
import type { Structure } from '../../../solvers/structure/structure.js';
import { findLine, parseDocument } from '../input/document.js';
import { describeFault } from '../input/geometry.js';
import { checkedAt } from '../input/origin.js';
import { faultAt, located, type Source } from '../input/source.js';
import { FieldError, type Path, valueAt } from '../input/tree.js';
import type { LengthUnit } from '../input/units.js';
import { quote } from '../plain-text.js';
import { buildStructure, firstRepeat } from './build.js';

/** Such as `conductor "east", boxes[0]`. */
function describePath(root: unknown, path: Path): string {
  const name = typeof path[1] === 'number' ? valueAt(root, [path[0], path[1], 'name']) : undefined;
  const named = typeof name === 'string';
  const steps = path
    .slice(named ? 2 : 0)
    .map((step, i) => (typeof step === 'number' ? `[${step}]` : `${i > 0 ? '.' : ''}${step}`))
    .join('');
  if (!named) return steps;
  return `${String(path[0]).replace(/s$/, '')} ${quote(name)}${steps && `, ${steps}`}`;
}

async function parse(source: Source): Promise<{ structure: Structure; unit: LengthUnit }> {
  const root = await parseDocument(source);
  try {
    return buildStructure(root);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const { path, key, message } = error;
    const field = describePath(root, path);
    const line = await findLine(source, key === undefined ? path : [...path, key]);
    throw faultAt(source.file, line, field ? `${field}: ${message}` : message);
  }
}

/** Names of media appear in no result, so a repeat does no harm, but it often marks a line pasted twice. */
async function warnOfRepeats(source: Source, structure: Structure): Promise<void> {
  for (const list of ['layers', 'regions'] as const) {
    const repeat = firstRepeat(structure[list]);
    if (repeat < 0) continue;
    const message = `two ${list} are named ${quote(structure[list][repeat].name)}; both are used`;
    source.onWarning(located(source.file, await findLine(source, [list, repeat]), message));
  }
}

export async function readStructureFile(source: Source): Promise<Structure> {
  const { structure, unit } = await parse(source);
  await warnOfRepeats(source, structure);
  return checkedAt(structure, async (error) => {
    const { list, index, shape } = error.culprit;
    const line = await findLine(source, shape ? [list, index, shape.kind, shape.index] : [list, index]);
    return faultAt(source.file, line, describeFault(error, unit, structure.dimensions));
  });
}

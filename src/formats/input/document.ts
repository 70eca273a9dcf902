// A YAML or JSON file as a tree of plain values. Lines are looked up only when there is a fault to report.
import { parseJson } from './json.js';
import type { Source } from './source.js';
import type { Path } from './tree.js';

/** The tree shares no part of itself, so the caller may change it in place. A scalar may stay text. */
export async function parseDocument(source: Source): Promise<unknown> {
  return parseJson(source) ?? (await import('./yaml.js')).parseYaml(source);
}

/** The line of the value at `path`, or of its nearest parent that the file spells out. */
export async function findLine(source: Source, path: Path): Promise<number> {
  return (await import('./yaml-lines.js')).lineOfPath(source, path);
}

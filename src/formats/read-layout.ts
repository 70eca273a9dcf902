// A DEF or GDSII file, told apart by its contents, as a flat layout in a process.
import { createHash } from 'node:crypto';
import type { Layout } from '../layout/layout.js';
import { type LayoutOptions, routedLayout } from '../layout/routed.js';
import { Strata } from '../layout/strata.js';
import { tracedLayout } from '../layout/traced.js';
import type { Process } from '../technology/process.js';
import { type LayerMap, readLayerMap } from './gds/layer-map.js';
import { readArtwork } from './gds/read.js';
import { isStream, readStream } from './gds/records.js';
import { faultAt, type Source } from './input/source.js';
import { readBinary, readSource, sourceOf } from './input/text.js';
import { Catalogue } from './lefdef/catalogue.js';
import { readDef } from './lefdef/def.js';
import { readLef } from './lefdef/lef.js';
import { shipped, shippedOr } from './shipped.js';

export interface LayoutFiles extends LayoutOptions {
  readonly lefs: readonly string[];
  readonly layerMap?: string;
  readonly cell?: string;
  /** From a layout's name for a layer to the process's. */
  readonly renamed: ReadonlyMap<string, string>;
}

const SHIPPED_MAPS = ['sky130', 'sg13g2'];
/** A shipped map is taken unasked if the process has this many of its layers by name. */
const ENOUGH_NAMES = 10;

/** `digest` changes with any of the files. */
export async function readLayout(
  file: string,
  process: Process,
  options: LayoutFiles,
): Promise<{ layout: Layout; isRouted: boolean; digest: string }> {
  const { lefs, layerMap, cell, renamed, onWarning } = options;
  const [bytes, strata] = [await readBinary(file), new Strata(process, renamed)];
  const hash = createHash('sha256').update(bytes);
  const read = async (name: string): Promise<Source> => {
    const source = await readSource(name, onWarning);
    hash.update(`\0${source.text}`);
    return source;
  };
  const refuse = (message: string): never => {
    throw faultAt(file, undefined, message);
  };
  if (!isStream(bytes)) {
    if (bytes.toString('latin1', 0, 11) === '%SEMI-OASIS') refuse('OASIS is not read; save it as GDSII');
    const source = sourceOf(file, bytes, onWarning);
    if ((layerMap ?? cell) !== undefined)
      refuse('--layer-map and --cell are for GDSII, and this is not such a file');
    if (lefs.length === 0)
      refuse('this is not GDSII; as DEF it needs its technology and cells, each file with --lef');
    const catalogue = new Catalogue(strata);
    for (const lef of lefs) readLef(await read(lef), catalogue);
    return {
      layout: routedLayout(readDef(source, catalogue), process, options),
      isRouted: true,
      digest: hash.digest('hex'),
    };
  }
  if (lefs.length > 0) refuse('--lef would have no effect, as this is GDSII');
  let map: LayerMap | undefined =
    layerMap === undefined ? undefined : readLayerMap(await read(shippedOr(layerMap, '.layermap')), strata);
  for (const name of map ? [] : SHIPPED_MAPS) {
    const candidate = readLayerMap(await read(shipped(`${name}.layermap`)), strata);
    if (new Set([...candidate.values()].flatMap(({ stratum }) => stratum ?? [])).size >= ENOUGH_NAMES)
      map ??= candidate;
  }
  const artwork = readArtwork(
    file,
    readStream(file, bytes),
    map ?? refuse('say which layer is which with --layer-map'),
    cell,
    onWarning,
  );
  return { layout: tracedLayout(artwork, process, options), isRouted: false, digest: hash.digest('hex') };
}

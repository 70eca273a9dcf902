// A placed design, from its DEF and LEF files, in a process.
import type { Design, Technology } from '../layout/design.js';
import { Strata } from '../layout/strata.js';
import type { Process } from '../technology/process.js';
import { readSource } from './input/text.js';
import { Catalogue } from './lefdef/catalogue.js';
import { readDef } from './lefdef/def.js';
import { readLef } from './lefdef/lef.js';
import { technologyOf } from './lefdef/technology.js';
import type { LayoutFiles } from './read-layout.js';

/** The wiring of regular nets is passed over. */
export async function readPlaced(
  file: string,
  process: Process,
  { lefs, renamed, onWarning }: Pick<LayoutFiles, 'lefs' | 'renamed' | 'onWarning'>,
): Promise<{ design: Design; technology: Technology }> {
  const catalogue = new Catalogue(new Strata(process, renamed));
  for (const lef of lefs) readLef(await readSource(lef, onWarning), catalogue);
  return {
    design: readDef(await readSource(file, onWarning), catalogue, 'placement'),
    technology: technologyOf(catalogue),
  };
}

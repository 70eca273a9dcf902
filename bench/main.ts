// `npm run bench [-- SUITE...]`: every figure of docs/figures.md. Run it on an otherwise idle machine.
import { buses, cutting, fill, preconditioners } from './bem.js';
import { bias, exactWalk, realSections } from './bias.js';
import { powerMeshes, resistanceRace, substrates, sweeps } from './conduction.js';
import { bemRace, panelRace } from './fastcap-race.js';
import { largeBlock, wholeBlock } from './layouts.js';
import { corners, libraries, libraryRace } from './library.js';
import { panelScale } from './panels.js';
import { preroute, prerouteError, prerouteTrial } from './preroute.js';
import { scale, scaleTrial } from './scale.js';
import { crossSection, solverChoice, startUp } from './small-jobs.js';
import { gpu, threads, walkRace } from './walk-race.js';

const QUICK: Record<string, () => Promise<void> | void> = {
  'start-up': startUp,
  'walk-race': walkRace,
  threads,
  gpu,
  scale,
  'bem-race': bemRace,
  'cross-section': crossSection,
  cutting,
  preconditioners,
  fill,
  buses,
  'solver-choice': solverChoice,
  'panel-race': panelRace,
  'panel-scale': panelScale,
  'resistance-race': resistanceRace,
  'power-meshes': powerMeshes,
  substrates,
  sweeps,
  'library-race': libraryRace,
  libraries,
  corners,
  'whole-block': wholeBlock,
  'large-block': largeBlock,
  preroute,
};
/** These take many minutes, and run only when named. */
const SLOW: typeof QUICK = {
  bias,
  'exact-walk': exactWalk,
  'real-sections': realSections,
  'preroute-error': prerouteError,
};

const [first, ...rest] = process.argv.slice(2);
if (first === '--scale-trial') await scaleTrial(rest[0]);
else if (first === '--preroute-trial') await prerouteTrial(rest);
else {
  const suites = { ...QUICK, ...SLOW };
  const names = first === undefined ? Object.keys(QUICK) : [first, ...rest];
  const unknown = names.find((name) => !Object.hasOwn(suites, name));
  if (unknown) {
    console.error(`no suite "${unknown}"; there are ${Object.keys(suites).join(', ')}`);
    process.exit(2);
  }
  for (const name of names) {
    console.log(`\n## ${name}\n`);
    await suites[name]();
  }
}

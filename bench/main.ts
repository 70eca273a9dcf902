// `npm run bench [-- SUITE...]`: every figure of docs/figures.md. Run it on an otherwise idle machine.
import { bias, exactWalk } from './bias.js';
import { scale, scaleTrial } from './scale.js';
import { threads, walkRace } from './walk-race.js';

const QUICK: Record<string, () => Promise<void> | void> = { 'walk-race': walkRace, threads, scale };
/** These take many minutes, and run only when named. */
const SLOW: typeof QUICK = { bias, 'exact-walk': exactWalk };

const [first, ...rest] = process.argv.slice(2);
if (first === '--scale-trial') await scaleTrial(rest[0]);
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

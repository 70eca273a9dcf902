// `preroute`: its speed on made-up placements of any size, and its error on real ones.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readLibrary } from '../src/formats/read-library.js';
import { readPlaced } from '../src/formats/read-placed.js';
import { estimateParasitics, MODELS } from '../src/preroute/preroute.js';
import { greenwalk, lefsIn, save, scratch, table, timed } from './harness.js';
import { lef, METALS, writePlacement } from './made-placements.js';

/** In a process of its own, with no helper threads. It prints the pins, and the seconds after the files are read. */
export async function prerouteTrial([placed, cells, built]: readonly string[]): Promise<void> {
  const [library, onWarning] = [await readLibrary(built), (): void => undefined];
  const { design, technology } = await readPlaced(placed, library.process, {
    lefs: [cells],
    renamed: new Map(),
    onWarning,
  });
  globalThis.gc?.();
  const started = performance.now();
  const { terminals } = estimateParasitics(
    design,
    technology,
    library,
    { loads: new Map(), clockPorts: new Set() },
    { model: 'tracks', utilisation: 0.5, isIdeal: () => false, onWarning },
  );
  console.log(terminals.terminals.length, (performance.now() - started) / 1000);
}

export function preroute(): void {
  const [built, cells, placed] = [
    join(scratch, 'library.json'),
    save('cells.lef', lef()),
    join(scratch, 'placed.def'),
  ];
  const command = [process.execPath, 'dist/cli.js'];
  timed([
    ...command,
    'library',
    'build',
    'sky130',
    '--only',
    '2d',
    '--layers',
    METALS.map(([name]) => name).join(),
    '--accuracy',
    '0.01',
    '--output',
    built,
    '--quiet',
  ]);
  const row = table(
    'Nets',
    'Pins a net',
    'Extraction on one core, s',
    'Nets a second',
    'The whole command to SPEF, s',
    'MB',
  );
  for (const nets of [100_000, 300_000, 1_000_000]) {
    writePlacement(placed, nets);
    const { wall, megabytes } = timed([
      ...command,
      'preroute',
      placed,
      '--lef',
      cells,
      '--library',
      built,
      '--output',
      join(scratch, 'placed.spef'),
    ]);
    const trial = timed([
      process.execPath,
      '--single-threaded',
      '--expose-gc',
      process.argv[1],
      '--preroute-trial',
      placed,
      cells,
      built,
    ]);
    const [pins, seconds] = trial.output.split(' ').map(Number);
    row(
      nets,
      (pins / nets).toFixed(1),
      seconds.toFixed(2),
      Math.round(nets / seconds),
      wall.toFixed(1),
      megabytes.toFixed(0),
    );
  }
}

/** The routed designs, by name, with the folder that has their LEF files. */
const DESIGNS = { gcd: 'gcd_sky130hs', digital_pll: 'sky130hd' };

function designWords(root: string, name: string, folder: string): string[] {
  return [
    join(root, folder, `${name}.routed.def`),
    ...lefsIn(join(root, folder)).map((file) => `--lef=${file}`),
  ];
}

interface Nets {
  readonly nets: readonly { readonly name: string; readonly total: number }[];
}

/** Each model against `nets` on the routed design, whose routing `preroute` ignores. */
export function prerouteError(): void {
  const root = process.env.DESIGNS ?? '../shared/public/designs';
  if (!existsSync(root)) return console.log('Skipped: set DESIGNS to the folder of the routed designs.');
  const built = join(scratch, 'sky130.json');
  greenwalk('library', 'build', 'sky130', '--layers', 'met1,met2,met3,met4,met5', '--output', built);
  const designs = Object.entries(DESIGNS).map(([name, folder]) => {
    const words = designWords(root, name, folder);
    const { result } = greenwalk<Nets>('nets', ...words, '--tech', 'sky130', '--accuracy', '0.02');
    return { name, words, golden: result.nets, file: save(`${name}.json`, JSON.stringify(result)) };
  });
  const row = table('Design', 'Model', 'Summed error', 'Error of the sum', 'Summed error of nets under 2 fF');
  for (const { name, words, golden } of designs) {
    const trials = [
      ...MODELS.map((model) => [model, `--model=${model}`]),
      ...designs.map((routed) => [
        `tracks, calibrated on ${routed.name}`,
        `--calibrate=${routed.file}`,
        ...(routed.name === name ? [] : [`--calibrate-design=${routed.words[0]}`, ...routed.words.slice(2)]),
      ]),
    ];
    for (const [label, ...more] of trials) {
      const { nets } = greenwalk<Nets>('preroute', ...words, '--library', built, ...more).result;
      const ours = new Map(nets.map((net) => [net.name, net.total]));
      const share = (some: typeof golden, size: (miss: number) => number): string =>
        `${((100 * some.reduce((sum, net) => sum + size((ours.get(net.name) ?? 0) - net.total), 0)) / some.reduce((sum, { total }) => sum + total, 0)).toFixed(1)} %`;
      row(
        name,
        label,
        share(golden, Math.abs),
        share(golden, Number),
        share(
          golden.filter(({ total }) => total < 2e-15),
          Math.abs,
        ),
      );
    }
  }
}

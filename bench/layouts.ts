// Golden parasitics of a real block: all its nets, and a few of them in a million shapes.
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readProcess } from '../src/formats/itf/read.js';
import { readLayout } from '../src/formats/read-layout.js';
import { greenwalk, lefsIn, median, percent, type Run, save, table } from './harness.js';

interface Result {
  readonly nets: readonly { total: number; sigma: number }[];
  readonly stats: { walks: number };
}

const FOLDER = process.env.GCD ?? '../shared/public/designs/gcd_sky130hs';
const DESIGN = join(FOLDER, 'gcd.routed.def');
/** A public stack of the same process. */
const PUBLIC_STACK = process.env.ITF ?? '../shared/public/itf/skywater130.nominal.itf';
/** Columns and rows of copies, and their pitch in the file's nanometres. */
const [COLUMNS, ROWS, PITCH] = [3, 2, 302_000];

function lefs(): string[] {
  if (existsSync(DESIGN)) return lefsIn(FOLDER);
  console.log("Skipped: set GCD to a folder with OpenROAD's gcd.routed.def and its LEF files.");
  return [];
}

function extract(design: string, tech: string, ...options: string[]): Run<Result> {
  return greenwalk(
    'nets',
    design,
    ...lefs().map((lef) => `--lef=${lef}`),
    '--tech',
    tech,
    '--accuracy',
    '0.01',
    ...options,
  );
}

/** The first copy keeps its names. Supplies are shared, as are the shapes of pins about their own origins. */
function tiled(text: string): string {
  return text.replace(
    /^(COMPONENTS|PINS|SPECIALNETS|NETS) (\d+) ;([^]*?)^END \1/gm,
    (_, key: string, count: string, body: string) => {
      const copies = Array.from({ length: COLUMNS * ROWS }, (_, copy) => {
        const moved = body.replace(
          key === 'PINS'
            ? /(?<=(?:PLACED|FIXED) )\( (\S+) (\S+)/g
            : /(?<!RECT )\( ([-\d]+|\*) ([-\d]+|\*)(?= )/g,
          (_, x: string, y: string) => {
            const shifted = (word: string, by: number): string | number =>
              word === '*' ? word : Number(word) + PITCH * by;
            return `( ${shifted(x, copy % COLUMNS)} ${shifted(y, Math.floor(copy / COLUMNS))}`;
          },
        );
        return copy === 0 || key === 'SPECIALNETS'
          ? moved
          : moved.replace(/(^\s*- |\+ NET |\( PIN |\( (?!PIN )(?=[^-\d*]))/gm, `$1c${copy}_`);
      });
      return `${key} ${Number(count) * copies.length} ;${copies.join('')}END ${key}`;
    },
  );
}

export function wholeBlock(): void {
  if (lefs().length === 0) return;
  const row = table(
    'At 1 %, every core',
    'Nets',
    'Median sigma',
    'Largest',
    'Million walks',
    'Wall s',
    'CPU s',
    'MB',
  );
  for (const tech of [PUBLIC_STACK, 'sky130'].filter(
    (each) => each !== PUBLIC_STACK || existsSync(PUBLIC_STACK),
  )) {
    const { result, wall, cpu, megabytes } = extract(DESIGN, tech);
    const sigmas = result.nets.map(({ total, sigma }) => sigma / total).sort((a, b) => a - b);
    const errors = [sigmas[sigmas.length >> 1], sigmas[sigmas.length - 1]].map(percent);
    row(
      `gcd in ${basename(tech)}`,
      result.nets.length,
      ...errors,
      (result.stats.walks / 1e6).toFixed(0),
      wall.toFixed(0),
      cpu.toFixed(0),
      megabytes.toFixed(0),
    );
  }
}

export async function largeBlock(): Promise<void> {
  if (lefs().length === 0) return;
  const tech = await readProcess('sky130', { onWarning: console.warn });
  const row = table(
    'At 1 %, one thread',
    'Shapes',
    'The command for one net, s',
    'MB',
    'Each of 19 more nets, s',
    'MB',
  );
  for (const [name, design] of [
    ['gcd', DESIGN],
    [`${COLUMNS * ROWS} copies`, save('tiled.def', tiled(readFileSync(DESIGN, 'utf8')))],
  ]) {
    const { layout } = await readLayout(design, tech, {
      lefs: lefs(),
      renamed: new Map(),
      isSupply: () => false,
      onWarning: console.warn,
    });
    const [one, twenty] = ['_100_', '_10?_,_11?_'].map((nets) =>
      median(
        () => extract(design, 'sky130', '--nets', nets, '--threads', '1'),
        ({ wall }) => wall,
      ),
    );
    row(
      name,
      layout.pieces.length,
      one.wall.toFixed(1),
      one.megabytes.toFixed(0),
      ((twenty.wall - one.wall) / 19).toFixed(2),
      twenty.megabytes.toFixed(0),
    );
  }
}

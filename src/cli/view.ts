// `view`. It is loaded only when it runs, to keep start-up short.
import { basename } from 'node:path';
import { InputError } from '../../solvers/structure/errors.js';
import { isStream } from '../formats/gds/records.js';
import { faultAt, type Source } from '../formats/input/source.js';
import { readBinary, sourceOf } from '../formats/input/text.js';
import { PER_METRE } from '../formats/input/units.js';
import { readPanels } from '../formats/panels/read.js';
import { readLayout } from '../formats/read-layout.js';
import { isPanelFile, structureIn } from '../formats/read-structure.js';
import { shippedOr } from '../formats/shipped.js';
import type { Page } from '../report/figures.js';
import { layoutPage } from '../report/of-nets.js';
import { stackPage } from '../report/of-process.js';
import { modelPage } from '../report/of-run.js';
import { storedPage } from '../report/of-stored.js';
import type { Arguments } from './arguments.js';
import { EXIT, type ExitCode } from './command.js';
import { warn } from './messages.js';
import { chooseRenames } from './nets/choose.js';
import { chooseUnits } from './options.js';
import { openPageAt } from './page.js';
import { openProcess } from './process.js';

/** Each kind of file, and the options that it takes. */
const OPTIONS = {
  'a layout': ['tech', 'lef', 'layer-map', 'cell', 'rename', 'ground'],
  'a process': ['ground'],
  'a FastCap or FasterCap file': ['units'],
  'a stored result': [],
  'a structure': [],
} satisfies Record<string, readonly string[]>;

type Kind = keyof typeof OPTIONS;

/** What Greenwalk writes has a kind, and a structure file has none. */
function isStored(text: string): boolean {
  if (!/^\s*\{/.test(text)) return false;
  try {
    return 'kind' in (JSON.parse(text) as object);
  } catch {
    return /"kind"\s*:/.test(text);
  }
}

function kindOf(source: Source): Kind {
  const { file, text } = source;
  if (isStored(text)) return 'a stored result';
  if (/\.(def|oas)(\.gz)?$/i.test(file) || /^[ \t]*DESIGN\s+\S+\s*;/m.test(text)) return 'a layout';
  if (/\.itf(\.gz)?$/i.test(file) || /^[ \t]*DIELECTRIC\s+[^\s:]+\s*\{/im.test(text)) return 'a process';
  if (/\.(spef|dspf|lef)(\.gz)?$/i.test(file) || /^[ \t]*\*(SPEF|\|\s*DSPF)\b/m.test(text))
    throw faultAt(
      file,
      undefined,
      'there is no picture of this alone; a LEF file goes with a DEF, as --lef, and parasitics go to `compare --report`',
    );
  return isPanelFile(source) ? 'a FastCap or FasterCap file' : 'a structure';
}

async function pageOfLayout(args: Arguments, file: string): Promise<Page> {
  const tech = args.text('tech');
  if (tech === undefined)
    throw faultAt(file, undefined, 'a layout has no heights; give its process with --tech');
  const { process } = await openProcess(args, tech);
  const { layout } = await readLayout(file, process, {
    lefs: args.all('lef'),
    layerMap: args.text('layer-map'),
    cell: args.text('cell'),
    renamed: chooseRenames(args, process),
    isSupply: () => false,
    onWarning: warn,
  });
  return layoutPage(layout);
}

async function pageOf(args: Arguments, file: string): Promise<Page> {
  const path = shippedOr(file, '.itf');
  const bytes = await readBinary(path);
  const notes: string[] = [];
  const source = isStream(bytes) ? undefined : sourceOf(path, bytes, (note) => notes.push(note));
  const kind = source ? kindOf(source) : 'a layout';
  const taken: readonly string[] = OPTIONS[kind];
  const idle = Object.values(OPTIONS)
    .flat()
    .find((name) => !taken.includes(name) && args.all(name).length > 0);
  if (idle) throw faultAt(file, undefined, `--${idle} would have no effect, as this is ${kind}`);
  // These two readers open the file themselves.
  if (!source || kind === 'a layout') return pageOfLayout(args, file);
  if (kind === 'a process') return stackPage((await openProcess(args, file)).process);

  notes.forEach(warn);
  const [title, read] = [basename(file), { ...source, onWarning: warn }];
  if (kind === 'a stored result') return storedPage(title, read);
  if (kind === 'a structure') return modelPage(title, await structureIn(read));
  return modelPage(title, await readPanels(read, { perMetre: PER_METRE[chooseUnits(args) ?? 'm'] }));
}

export async function view(args: Arguments): Promise<ExitCode> {
  const [file, output] = [args.file('file'), args.text('output')];
  if (output === undefined) throw new InputError('--output must name the page to write, such as view.html');
  const write = openPageAt(args, 'output', output);
  await write(await pageOf(args, file));
  return EXIT.done;
}

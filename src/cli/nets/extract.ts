// `nets` and `nets merge`.
import manifest from '../../../package.json' with { type: 'json' };
import { InputError } from '../../../solvers/structure/errors.js';
import { type NetsJob, parasiticsOf } from '../../analysis/nets/parasitics.js';
import { type NetOptions, type NetSample, sampleNets } from '../../analysis/nets/sample.js';
import { digestOf } from '../../batch/journal.js';
import { NET_FORMATS, NET_WRITERS, netFormatOf } from '../../formats/parasitics/write.js';
import { quote } from '../../formats/plain-text.js';
import { readLayout } from '../../formats/read-layout.js';
import { type Layout, unescaped } from '../../layout/layout.js';
import { FewOf } from '../../layout/notices.js';
import { siliconOf } from '../../layout/silicon.js';
import type { Arguments } from '../arguments.js';
import { EXIT, type ExitCode } from '../command.js';
import { openDestination } from '../destination.js';
import { chooseDevice } from '../devices.js';
import { LongRun, merged, repeated } from '../long-run.js';
import { say, warn } from '../messages.js';
import { FRACTION } from '../options.js';
import { openPage } from '../page.js';
import { openProcess } from '../process.js';
import { chooseNets, choosePatterns, chooseRenames } from './choose.js';

/** With the nets asked for, in the layout's order. */
type Job = NetsJob & { readonly asked: readonly string[] };

const COMMAND = 'nets';
const USUAL_ACCURACY = 0.005;
const OF_THE_JOB = [
  'tech',
  'lef',
  'layer-map',
  'cell',
  'rename',
  'nets',
  'supplies',
  'fill',
  'cell-metal',
  'accuracy',
  'seed',
  'device',
  'ground',
  'temperature',
];

function warnOfTables({ process: { conductors }, pieces }: Layout): void {
  for (const metal of conductors) {
    const tables = [
      ...metal.capacitiveEtch,
      ...metal.resistiveEtch,
      ...(metal.sheet ? [metal.sheet.table] : []),
    ];
    const varies =
      tables.some(({ spacings }) => spacings.length > 1) ||
      metal.capacitiveEtch.some(({ widths }) => widths.length > 1);
    if (varies && pieces.some(({ stratum }) => stratum.metal === metal))
      warn(
        `the tables of ${quote(metal.name)} are read at its least spacing everywhere, and for capacitance at its least width too`,
      );
  }
}

/** Refuses a bad format or file now, and returns what writes the result. */
function openResult(
  args: Arguments,
  input: string,
): (job: Job, done: ReadonlyMap<string, NetSample>, layout?: Layout) => Promise<void> {
  const [format, output] = [args.choice('format', NET_FORMATS), args.text('output')];
  if (output?.endsWith('.gz'))
    throw new InputError('--output is not compressed; name a plain file, and gzip it afterwards');
  const deliver = openDestination(output, input);
  const writePage = openPage(args);
  return async (job, done, layout) => {
    const missing = (name: string): never => {
      throw new InputError(`the net ${quote(name)} is in none of the shards`);
    };
    const result = parasiticsOf(
      job,
      job.asked.map((name) => [name, done.get(name) ?? missing(name)]),
    );
    const opens = new FewOf('open nets, which the JSON output marks');
    for (const { name, open } of result.nets)
      if (open) opens.add(name, () => `net ${quote(unescaped(name))} is open: ${open}`);
    opens.messages().forEach(warn);
    await deliver(() => NET_WRITERS[format ?? netFormatOf(output, job.isRouted)](result));
    await writePage?.((await import('../../report/of-nets.js')).parasiticsPage(result, layout));
  };
}

export async function extract(args: Arguments): Promise<ExitCode> {
  const [file, tech] = [args.file('layout'), args.text('tech')];
  if (tech === undefined) throw new InputError('--tech is required; see greenwalk nets --help');
  const [long, write] = [new LongRun(args, file), openResult(args, file)];
  if (args.text('shard') !== undefined && args.text('format') !== undefined)
    throw new InputError('--format would have no effect on a shard; give it to `nets merge`');
  const options: NetOptions = {
    accuracy: args.number('accuracy', FRACTION) ?? USUAL_ACCURACY,
    seed: args.text('seed') ?? '1',
    device: (await chooseDevice(args)) ?? 'cpu',
    fill: args.choice('fill', ['float', 'ground']) ?? 'float',
    cellMetal: args.choice('cell-metal', ['exclude', 'include']) ?? 'exclude',
  };
  const [wanted, supplies] = [await choosePatterns(args, 'nets'), await choosePatterns(args, 'supplies')];
  const { process } = await openProcess(args, tech);
  const renamed = chooseRenames(args, process);
  const { layout, isRouted, digest } = await readLayout(file, process, {
    lefs: args.all('lef'),
    layerMap: args.text('layer-map'),
    cell: args.text('cell'),
    renamed,
    isSupply: (name) => supplies.matches(name),
    onWarning: warn,
  });
  if (!isRouted && args.text('cell-metal') !== undefined)
    throw new InputError('--cell-metal would have no effect, as all the metal in GDSII counts');
  supplies.requireAll('supplies', layout);
  warnOfTables(layout);
  const job: Job = {
    version: manifest.version,
    digest: digestOf([digest, process, [...renamed]]),
    design: layout.name,
    process: process.name,
    isRouted,
    naming: layout.naming,
    supplies: layout.supplies,
    options,
    asked: chooseNets(layout, wanted),
  };
  if (layout.supplies.length > 0 && !args.flag('quiet'))
    say(`these supplies are grounded: ${layout.supplies.map(unescaped).join(', ')}`);
  const numbers = new Map(layout.nets.map((name, net) => [name, net]));
  return long.run<Job, NetSample>({
    command: COMMAND,
    job,
    tasks: job.asked.map((id) => ({ id, cost: 1 })),
    words: repeated(args, OF_THE_JOB),
    solve: (tasks, journal, threads, watch) =>
      sampleNets(
        layout,
        siliconOf(layout, options.fill),
        tasks.flatMap(({ id }) => numbers.get(id) ?? []),
        { ...options, ...watch, threads, onWarning: warn },
        (net, sample) => journal.add(layout.nets[net], sample),
      ),
    finish: (done) => write(job, done, layout),
  });
}

export async function merge(args: Arguments): Promise<ExitCode> {
  const files = args.all('shards');
  const [write] = files.map((file) => openResult(args, file));
  const { job, done } = await merged<Job, NetSample>(COMMAND, files);
  await write(job, done);
  return EXIT.done;
}

// `convert`.
import { inFile } from '../formats/input/origin.js';
import { faultAt, type Source } from '../formats/input/source.js';
import { readSource } from '../formats/input/text.js';
import { type LengthUnit, PER_METRE } from '../formats/input/units.js';
import { isPanelFile, structureIn } from '../formats/read-structure.js';
import { type Command, EXIT } from './command.js';
import { openDestination } from './destination.js';
import { warn } from './messages.js';
import { chooseUnits, RUN_OPTIONS, valued } from './options.js';

type Text = () => Iterable<string>;

async function asList(source: Source, units: LengthUnit = 'm'): Promise<Text> {
  const [{ toPanelList }, perMetre] = [await import('../formats/panels/write.js'), PER_METRE[units]];
  if (isPanelFile(source)) {
    const model = await (await import('../formats/panels/read.js')).readPanels(source, { perMetre });
    return () => toPanelList(model, perMetre, []);
  }
  const [structure, { panelsOf }] = [
    await structureIn(source),
    await import('../../solvers/charge/surface/of-structure.js'),
  ];
  const notes: string[] = [];
  try {
    const model = panelsOf(structure, (note) => notes.push(note));
    notes.forEach(warn);
    return () => toPanelList(model, perMetre, notes);
  } catch (error) {
    throw await inFile(error, structure, source.file);
  }
}

async function asStructure(source: Source, units: LengthUnit = 'um'): Promise<Text> {
  if (isPanelFile(source))
    throw faultAt(
      source.file,
      undefined,
      'panels are surfaces, and a structure file holds solids; use --format fastercap to gather them in one file',
    );
  const text = (await import('../formats/structure/write.js')).toStructureFile(
    await structureIn(source),
    units,
  );
  return () => [text];
}

export const convert: Command = {
  name: 'convert',
  summary: 'Write a structure as YAML, or as a list for FasterCap',
  positionals: { file: 'A structure file, a .cap3d file, or a FastCap or FasterCap file' },
  options: {
    format: valued('yaml or fastercap. Default: fastercap if --output ends in .lst, else yaml'),
    units: valued('Of the lengths written. Default: um in YAML, m in a list'),
    output: RUN_OPTIONS.output,
  },
  examples: [
    ['$0 convert wires.yaml --output wires.lst', 'Panels, to check with FasterCap'],
    ['$0 convert cell.cap3d --output cell.yaml', 'A structure file to edit'],
  ],
  async run(args) {
    const [file, output, units] = [args.file('file'), args.text('output'), chooseUnits(args)];
    const format =
      args.choice('format', ['yaml', 'fastercap']) ?? (/\.lst$/i.test(output ?? '') ? 'fastercap' : 'yaml');
    const deliver = openDestination(output, file);
    await deliver(await (format === 'yaml' ? asStructure : asList)(await readSource(file, warn), units));
    return EXIT.done;
  },
};

// The library's commands. Each is loaded only when it runs, to keep start-up short.
import type { Command } from '../command.js';
import { DEVICE_OPTION } from '../devices.js';
import { LONG_RUN_OPTIONS, PAGE_OPTION, valued } from '../options.js';
import { PROCESS_OPTIONS, QUIET, REPORT_OPTIONS, TECH } from '../process.js';

const LIBRARY = { library: 'A file from `greenwalk library build`' };
const SUMMARY = {
  output: valued('The library to write. Required'),
  format: valued('Of the summary: table or json. Default: table'),
  ...PAGE_OPTION,
};
const LEVELS = valued('The routing levels, as a,b,c');

export const LIBRARY_COMMANDS: readonly Command[] = [
  {
    name: 'library build',
    summary: 'Precharacterize a process into a library of patterns',
    positionals: { tech: TECH },
    options: {
      ...SUMMARY,
      layers: valued(
        'The layers to have wires on, as a,b. Every layer still serves as a plane. Default: all',
      ),
      only: valued('2d or 3d. Default: both'),
      accuracy: valued('A fraction: the error of each 2-D value. Default: 0.002'),
      solver: valued('For the 3-D patterns: frw (random walks) or bem (boundary elements). Default: frw'),
      ...DEVICE_OPTION,
      corners: {
        describe:
          'Also vary width, spacing and thickness up and down, by this fraction. Default if given: 0.1',
        type: 'string',
      },
      ...PROCESS_OPTIONS,
      ...LONG_RUN_OPTIONS,
      ...QUIET,
    },
    examples: [
      ['$0 library build tech.itf --output tech.json', 'Every pattern of a process'],
      ['$0 library build tech.itf --output tech.json --corners --slurm', 'With corners, on a cluster'],
    ],
    run: async (args) => (await import('./build.js')).build(args),
  },
  {
    name: 'library merge',
    summary: 'Join the shards of a library',
    positionals: { 'shards..': 'Every file that `library build --shard` wrote' },
    options: SUMMARY,
    examples: [['$0 library merge part-*.json --output tech.json', 'The library that one run would give']],
    run: async (args) => (await import('./build.js')).merge(args),
  },
  {
    name: 'library query',
    summary: "Look up a wire's capacitance and resistance",
    positionals: LIBRARY,
    options: {
      layer: valued("The wire's layer. Required"),
      width: valued('As drawn, in um. Required'),
      spacing: valued('To both neighbours, as drawn, in um; or none. Required'),
      below: valued('The layer that is a plane below. Default: the substrate'),
      above: valued('The layer that is a plane above. Default: none'),
      interpolation: valued('smooth or bilinear. Default: smooth'),
      corner: valued('The width, spacing and thickness, each min, nom or max: max,min,max. Default: nominal'),
      ...REPORT_OPTIONS,
    },
    examples: [['$0 library query tech.json --layer met1 --width 0.14 --spacing 0.2', 'Over the substrate']],
    run: async (args) => (await import('./query.js')).query(args),
  },
  {
    name: 'library export',
    summary: 'Write a library for OpenRCX, OpenROAD or a spreadsheet',
    positionals: LIBRARY,
    options: {
      format: valued(
        'openrcx, set-layer-rc or csv. Default: by the extension of --output: .rules, .tcl or .csv',
      ),
      output: REPORT_OPTIONS.output,
      layers: { ...LEVELS, describe: `${LEVELS.describe}. Default: all but the devices' layers` },
      spacing: valued('For set-layer-rc: the neighbours, in least spacings away. Default: 2'),
    },
    examples: [['$0 library export tech.json --output tech.rules', 'Rules for OpenRCX']],
    run: async (args) => (await import('./export.js')).exportLibrary(args),
  },
  {
    name: 'library check',
    summary: 'Solve a sample of a library or of OpenRCX rules again, and list what is off',
    positionals: { file: 'A library, or an OpenRCX rules file' },
    options: {
      tech: valued(`${TECH}. Default for a library: the process that it records`),
      tolerance: valued("A fraction of a wire's total. Default: 0.01 for a library, and 0.15 for rules"),
      layers: { ...LEVELS, describe: `For rules. ${LEVELS.describe}. Default: the process's top ones` },
      ...PROCESS_OPTIONS,
      ...REPORT_OPTIONS,
      ...PAGE_OPTION,
      ...QUIET,
    },
    examples: [['$0 library check pdk.rules --tech tech.itf', "Where a PDK's rules differ from its stack"]],
    run: async (args) => (await import('./check.js')).check(args),
  },
];

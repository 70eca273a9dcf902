// The commands on layouts. Each is loaded only when it runs, to keep start-up short.
import type { Command } from '../command.js';
import { DEVICE_OPTION } from '../devices.js';
import { LONG_RUN_OPTIONS, PAGE_OPTION, valued } from '../options.js';
import { PROCESS_OPTIONS, QUIET, REPORT_OPTIONS, TECH } from '../process.js';

const OUTPUT = {
  format: valued('table, spef, spice, json or csv. Default: by the extension of --output, else table'),
  output: REPORT_OPTIONS.output,
  ...PAGE_OPTION,
};

export const NET_COMMANDS: readonly Command[] = [
  {
    name: 'nets',
    summary: 'Golden parasitics of the nets in a layout',
    positionals: { layout: 'A routed DEF file, or a GDSII file' },
    options: {
      tech: valued(`${TECH}. Required`),
      lef: valued('For DEF: a LEF file. Repeat it for each, the technology first'),
      'layer-map': valued(
        "For GDSII: a file, sky130 or sg13g2. Default: whichever of those has the process's names",
      ),
      cell: valued('For GDSII: the cell to extract. Default: the top one'),
      rename: valued("The process's names for the layout's layers, as metal1=M1,metal2=M2"),
      nets: valued(
        'Names or patterns with * and ?, as a,b*; or @FILE, with one on each line. Default: all but the supplies',
      ),
      supplies: valued('More nets to ground, in the same form'),
      fill: valued('float or ground. Default: float'),
      'cell-metal': valued(
        "exclude or include: whether the charge on cells' pins counts in a net. Default: exclude",
      ),
      accuracy: valued("A fraction: one sigma of each net's total. Default: 0.005"),
      seed: valued('Any text. Default: 1'),
      ...DEVICE_OPTION,
      ...PROCESS_OPTIONS,
      ...OUTPUT,
      ...LONG_RUN_OPTIONS,
      ...QUIET,
    },
    examples: [
      [
        '$0 nets top.def --lef tech.lef --lef cells.lef --tech sky130 --output top.spef',
        'Every net of a routed block',
      ],
      ['$0 nets amp.gds --tech sg13g2 --nets "out*" --output amp.sp', 'Some nets of a cell, for SPICE'],
    ],
    run: async (args) => (await import('./extract.js')).extract(args),
  },
  {
    name: 'nets merge',
    summary: 'Join the shards of an extraction',
    positionals: { 'shards..': 'Every file that `nets --shard` wrote' },
    options: OUTPUT,
    examples: [['$0 nets merge part-*.json --output top.spef', 'The file that one run would give']],
    run: async (args) => (await import('./extract.js')).merge(args),
  },
  {
    name: 'preroute',
    summary: 'Estimate the parasitics and Elmore delays of a placed design',
    positionals: { design: 'A DEF file. Any routing of its signals is ignored' },
    options: {
      lef: valued('A LEF file of the technology or the cells. Repeat it, the technology first'),
      library: valued('A pattern library of the process, from `library build`'),
      liberty: valued("A Liberty file, for pins' capacitances and directions. May be repeated"),
      sdc: valued('An SDC file, for the loads on ports and for clocks'),
      layers: valued('The layers to route on, as a,b. Default: all but local interconnect'),
      rename: valued("The process's names for the layout's layers, as metal1=M1,metal2=M2"),
      'ideal-clocks': { describe: 'Leave out the nets of clocks', type: 'boolean' },
      ideal: valued('More nets to leave out: names, patterns with * and ?, or @FILE'),
      model: valued('tracks, or plain for even spacing between two planes. Default: tracks'),
      utilisation: valued(
        "The share of a layer's tracks that is filled before wires go higher. Default: 0.5",
      ),
      tile: valued('The side of a tile of the congestion map, in micrometres. Default: 15 tracks'),
      calibrate: valued("Fit the capacitances to a routed design's, given as SPEF, DSPF or Greenwalk's JSON"),
      'calibrate-design': valued('The DEF file that those were extracted from. Default: this design'),
      format: valued(
        'table, spef, json, or csv of the delays. Default: by the extension of --output, else table',
      ),
      output: valued('Write the result to this file, whole or not at all'),
      delays: valued("Also write each sink's Elmore delay to this file, as CSV"),
      congestion: valued('Also write the congestion map to this file, as CSV'),
      ...PAGE_OPTION,
      quiet: { describe: 'Do not list the ideal nets', type: 'boolean' },
    },
    examples: [
      [
        '$0 preroute a.def --lef a.lef --library sky130.json --output a.spef',
        'SPEF for a timer, before routing',
      ],
      [
        '$0 preroute b.def --lef a.lef --library sky130.json --calibrate a.spef --calibrate-design a.def',
        'Fitted to a design that has been routed',
      ],
    ],
    run: async (args) => (await import('../preroute.js')).preroute(args),
  },
  {
    name: 'compare',
    summary: "Set a fast extractor's capacitances against golden ones",
    positionals: { fast: "SPEF, DSPF or Greenwalk's JSON", golden: 'The same' },
    options: {
      tolerance: valued(
        "A fraction. Exit with 1 if a net's total is further off, beyond the noise, or is missing",
      ),
      'coupling-tolerance': valued('The same for the main couplings'),
      corner: valued('min, typ or max: which value of a triplet. Default: typ'),
      worst: valued('How many of the worst nets and couplings to show. Default: 10'),
      ...REPORT_OPTIONS,
      ...PAGE_OPTION,
    },
    examples: [['$0 compare fast.spef golden.spef --tolerance 0.1', 'A verdict for CI']],
    run: async (args) => (await import('./compare.js')).compare(args),
  },
];

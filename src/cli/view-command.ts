import type { Command } from './command.js';
import { valued } from './options.js';
import { PROCESS_OPTIONS, TECH } from './process.js';

export const view: Command = {
  name: 'view',
  summary: 'Draw a structure, layout, process, library or result as an HTML page',
  positionals: {
    file: "A structure, .cap3d or FasterCap file; DEF or GDSII; a process; a library; or a command's JSON output",
  },
  options: {
    output: valued('The page to write, as NAME.html. Required'),
    units: valued('Of the lengths in a FastCap or FasterCap file: nm, um, mm, m or mil. Default: m'),
    tech: valued(`For a layout. ${TECH}`),
    lef: valued('For DEF: a LEF file. Repeat it for each, the technology first'),
    'layer-map': valued('For GDSII: a file, sky130 or sg13g2. Default: chosen, as by `nets`'),
    cell: valued('For GDSII: the cell to draw. Default: the top one'),
    rename: valued("The process's names for the layout's layers, as metal1=M1,metal2=M2"),
    ground: PROCESS_OPTIONS.ground,
  },
  examples: [
    ['$0 view wires.yaml --output wires.html', 'A structure in 3-D'],
    ['$0 view amp.gds --tech sg13g2 --output amp.html', 'A layout, with its nets traced'],
  ],
  run: async (args) => (await import('./view.js')).view(args),
};

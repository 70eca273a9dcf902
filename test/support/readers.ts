// Every reader with a good file, and the stage that takes what it reads.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { tidySurface } from '../../solvers/charge/surface/tidy.js';
import { checkStructure } from '../../solvers/structure/check.js';
import { shardOf } from '../../src/batch/shards.js';
import { merged } from '../../src/cli/long-run.js';
import { choosePatterns, chooseNets } from '../../src/cli/nets/choose.js';
import { compareNets } from '../../src/compare/compare.js';
import { readSource } from '../../src/formats/input/text.js';
import { readProcess } from '../../src/formats/itf/read.js';
import { stackReport } from '../../src/formats/library/reports.js';
import { readRules } from '../../src/formats/library/rules.js';
import { readPanels } from '../../src/formats/panels/read.js';
import { readLumped } from '../../src/formats/parasitics/read.js';
import { readLiberty } from '../../src/formats/preroute/liberty.js';
import { readSdc } from '../../src/formats/preroute/sdc.js';
import { readLayout } from '../../src/formats/read-layout.js';
import { readLibrary } from '../../src/formats/read-library.js';
import { readPlaced } from '../../src/formats/read-placed.js';
import { readStructure } from '../../src/formats/read-structure.js';
import { siliconOf } from '../../src/layout/silicon.js';
import { spacingsOf } from '../../src/library/grids.js';
import { lookUp } from '../../src/library/lookup.js';
import { estimateParasitics, totalOf } from '../../src/preroute/preroute.js';
import { save } from '../formats/fixtures.js';
import { MAP } from './layouts.js';
import * as good from './specimens.js';

const example = (name) => readFileSync(`structures/${name}`, 'utf8');

/** The stored library with few rows of its long lists, so that changes fall on every kind of value, and a layer more. */
function smallLibrary() {
  const library = JSON.parse(gunzipSync(readFileSync('test/library/format-1.json.gz')));
  const cut = (grid) => grid.slice(0, 4).map((row) => [...row.slice(0, 16), row.at(-1)]);
  for (const layer of library.layers) {
    Object.assign(layer, { widths: layer.widths.slice(0, 4), spacings: layer.spacings.slice(0, 16) });
    layer.resistance = cut(layer.resistance);
    for (const section of layer.sections) {
      for (const part of ['coupling', 'toBelow', 'toAbove']) section[part] = cut(section[part]);
      section.corners = [];
    }
  }
  const [lower] = library.layers;
  const sections = [null, 'M1'].map((below) => ({ ...lower.sections[0], below }));
  for (const crossing of lower.crossings) crossing.samples = crossing.samples.filter((_, k) => k % 8 === 0);
  library.layers.push({ ...lower, name: 'M2', sections, diagonals: [], crossings: [] });
  return `${JSON.stringify(library).replace(/,(?="\w+":[[{])/g, ',\n')}\n`;
}

const LIBRARY = smallLibrary();
const files = {
  itf: save('good.itf', good.ITF),
  lef: save('good.lef', good.LEF),
  def: save('good.def', good.DEF),
  gds: save('good.gds', good.GDS),
  map: save('good.layermap', MAP),
};
const quiet = () => {};
const library = await readLibrary(save('good.json', LIBRARY));
const process = await readProcess(files.itf, { onWarning: quiet });
const golden = await readLumped(save('good.spef', good.SPEF), 'typ', quiet);
const placedIn = ({ def, lef }, { process }, onWarning) =>
  readPlaced(def, process, { lefs: [lef], renamed: new Map(), onWarning });
const { design } = await placedIn(files, library, quiet);

async function routed(file, inputs, onWarning, inProcess = process) {
  const options = { lefs: [], renamed: new Map(), isSupply: () => false, onWarning, ...inputs };
  const { layout } = await readLayout(file, inProcess, options);
  const { structure } = siliconOf(layout, 'float');
  const networks = layout.nets.map((_, net) => layout.networkOf(net));
  for (const { open } of networks) if (open) onWarning(open);
  checkStructure(structure);
  return { structure, positive: networks.map(({ resistors }) => resistors) };
}

async function estimated(inputs, stored, onWarning) {
  const { design, technology } = await placedIn({ ...files, ...inputs }, stored, onWarning);
  const timing = { loads: new Map(), clockPorts: new Set() };
  const options = { model: 'tracks', utilisation: 0.5, isIdeal: () => false, onWarning };
  const estimate = estimateParasitics(design, technology, stored, timing, options);
  return { positive: [estimate.terminals.nets.map((_, net) => totalOf(estimate, net)), estimate.trees] };
}

async function structure(file, onWarning) {
  return { structure: await readStructure(file, { onWarning }) };
}

async function panels(file, onWarning) {
  const model = await readPanels(await readSource(file, onWarning));
  for (const warning of tidySurface(model).warnings) onWarning(warning);
  return { names: model.conductors, panels: model.panels };
}

async function compared(file, onWarning) {
  const nets = await readLumped(file, 'typ', onWarning);
  return {
    comparisons: [compareNets(nets, golden, { total: 0.1 }), compareNets(golden, nets, { total: 0.1 })],
    positive: [...nets.values()].map(({ value, sigma }) => [value, sigma]),
  };
}

async function stack(file, onWarning) {
  const own = await readProcess(file, { onWarning });
  const { conductors, vias } = stackReport(own, []).json;
  return {
    layout: await routed(files.def, { lefs: [files.lef] }, onWarning, own),
    positive: [
      conductors.map((metal) => [metal.resistance, metal.area, spacingsOf(own, metal)]),
      vias.map(({ resistance }) => resistance),
    ],
  };
}

async function lookedUp(file, onWarning) {
  const stored = await readLibrary(file);
  const queries = stored.layers.flatMap(({ name, sections }) =>
    sections.flatMap(({ below, above }) =>
      [0.45e-6, 2e-6, 1e-3, Infinity].map((spacing) => ({
        layer: name,
        width: 0.45e-6,
        spacing,
        below,
        above,
      })),
    ),
  );
  return {
    positive: [queries.map((query) => lookUp(stored, query)), await estimated({}, stored, onWarning)],
  };
}

/** A capacitance below 0 is read, as `library check` is there to report it. */
async function rules(file, onWarning) {
  const { tables } = readRules(await readSource(file, onWarning));
  return {
    rows: tables.map(({ rows }) => rows),
    positive: tables.map(({ width, rows }) => [width, rows.map(([gap]) => gap)]),
  };
}

const lower = (text) => text.toLowerCase();
/** Of a LEF or DEF file, whose names are short or have a digit. */
const lowerKeywords = (text) => text.replace(/\b(?!BUF|VSS)[A-Z]{2,}\b/g, lower);
const SHARD = shardOf('nets', { accuracy: 0.01 }, [1, 1], [{ id: 'a' }], new Map([['a', [1.5e-15, 2]]]));

/**
 * `open` gives all that the file leads to; no number under `positive` may be below 0. `recase` changes the letter case
 * where it is free. `isWhole` says whether the start of a file could be a whole one; with none, no start could.
 */
export const READERS = [
  { name: 'crossing.yaml', content: example('sky130-crossing.yaml'), open: structure, isWhole: () => true },
  { name: 'bend.yaml', content: example('bend-with-fill.yaml'), open: structure, isWhole: () => true },
  { name: 'section.yaml', content: example('coated-wires-2d.yaml'), open: structure, isWhole: () => true },
  { name: 'cube.json', content: example('cube.json'), open: structure },
  {
    name: 'wires.cap3d',
    content: example('two-wires.cap3d'),
    open: structure,
    recase: (text) => text.replace(/<.*>|^\s*\w+(?=[ (])/gm, (word) => word.toUpperCase()),
  },
  { name: 'plates.lst', content: example('coated-plates.lst'), open: panels },
  {
    name: 'section.lst',
    content: good.SECTION_LIST,
    open: panels,
    recase: lower,
  },
  { name: 'plate.qui', content: good.PANELS, open: panels, recase: lower, isWhole: () => true },
  {
    name: 'two.itf',
    content: good.ITF,
    open: stack,
    recase: lowerKeywords,
    isWhole: (start) => /\}\s*$/.test(start),
  },
  { name: 'library.json', content: LIBRARY, open: lookedUp },
  {
    name: 'two.rules',
    content: good.RULES,
    recase: lower,
    open: rules,
  },
  {
    name: 'shard.json',
    content: `${JSON.stringify(SHARD, null, 1)}\n`,
    open: (file) => merged('nets', [file]),
  },
  {
    name: 'routed.def',
    content: good.DEF,
    open: (file, onWarning) => routed(file, { lefs: [files.lef] }, onWarning),
    recase: lowerKeywords,
  },
  {
    name: 'placed.def',
    content: good.DEF,
    open: (def, onWarning) => estimated({ def }, library, onWarning),
    recase: lowerKeywords,
  },
  {
    name: 'cells.lef',
    content: good.LEF,
    open: async (lef, onWarning) => ({
      ...(await routed(files.def, { lefs: [lef] }, onWarning)),
      estimate: await estimated({ lef }, library, onWarning),
    }),
    recase: lowerKeywords,
  },
  {
    name: 'cell.gds',
    content: good.GDS,
    open: (file, onWarning) => routed(file, { layerMap: files.map }, onWarning),
  },
  {
    name: 'two.layermap',
    content: MAP,
    open: (layerMap, onWarning) => routed(files.gds, { layerMap }, onWarning),
    recase: (text) => text.toUpperCase(),
  },
  {
    name: 'nets.spef',
    content: good.SPEF,
    open: compared,
    recase: (text) => text.replace(/\*[A-Z_]+|FF/g, lower),
    isWhole: (start) => /\*(END|\/)\s*$/.test(start),
  },
  { name: 'nets.dspf', content: good.DSPF, open: compared, recase: lower },
  { name: 'nets.json', content: good.NETS_JSON, open: compared },
  { name: 'matrix.json', content: good.MATRIX_JSON, open: compared },
  {
    name: 'cells.lib',
    content: good.LIBERTY,
    open: async (file, onWarning) => ({ positive: readLiberty(await readSource(file, onWarning)) }),
    recase: (text) => text.replace(/\w+(?= [:(])|pf|input;/g, (word) => word.toUpperCase()),
  },
  {
    name: 'loads.sdc',
    content: good.SDC,
    async open(file, onWarning) {
      const { loads, clockPorts } = readSdc(await readSource(file, onWarning), design.ports, undefined);
      return { clocks: [...clockPorts].map(({ name }) => name), positive: [...loads.values()] };
    },
    isWhole: () => true,
  },
  {
    name: 'names.txt',
    content: '# The nets to extract.\nin, mid\nout[0]\n',
    open: async (file) =>
      chooseNets(
        { nets: ['in', 'mid', 'out[0]', 'other'], supplies: [] },
        await choosePatterns({ all: () => [`@${file}`] }, 'nets'),
      ),
    isWhole: () => true,
  },
];

/** The path to the first number that is not finite, or is below 0 where it may not be. */
export function findBadNumber(value, least = -Infinity) {
  if (typeof value === 'number') return Number.isFinite(value) && value >= least ? undefined : ` = ${value}`;
  if (typeof value !== 'object' || value === null) return undefined;
  for (const [key, item] of value instanceof Map ? value : Object.entries(value)) {
    const found = findBadNumber(item, key === 'positive' ? 0 : least);
    if (found) return `.${key}${found}`;
  }
  return undefined;
}

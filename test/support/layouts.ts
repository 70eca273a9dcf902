import { expect } from 'vitest';
import { parasiticsOf } from '../../src/analysis/nets/parasitics.js';
import { sampleNets } from '../../src/analysis/nets/sample.js';
import { readLayout } from '../../src/formats/read-layout.js';
import { siliconOf } from '../../src/layout/silicon.js';
import { save } from '../formats/fixtures.js';
import { processOf, TWO_METALS } from './process.js';

export const LEF = `LAYER well TYPE MASTERSLICE ; END well
LAYER M1 TYPE ROUTING ; WIDTH 0.2 ; END M1
LAYER V1 TYPE CUT ; END V1
LAYER M2 TYPE ROUTING ; WIDTH 0.4 ; END M2
VIA V12 DEFAULT
  LAYER M1 ; RECT -0.2 -0.2 0.2 0.2 ;
  LAYER V1 ; RECT -0.1 -0.1 0.1 0.1 ;
  LAYER M2 ; RECT -0.3 -0.2 0.3 0.2 ;
END V12
`;

export const MAP = 'M1 drawing 1 0\nM1 label 1 5\nM1 fill 1 9\nV1 drawing 2 0\nM2 drawing 3 0\nM2 pin 3 5\n';

/** Sections are lists of entries, without their dashes and semicolons. Lengths are in nanometres. */
export const def = (sections) =>
  [
    'DESIGN top ;\nUNITS DISTANCE MICRONS 1000 ;',
    ...Object.entries(sections).map(
      ([key, entries]) =>
        `${key} ${entries.length} ;\n${entries.map((entry) => `- ${entry} ;\n`).join('')}END ${key}`,
    ),
    'END DESIGN\n',
  ].join('\n');

/** From the text of a DEF file, or the bytes of a GDSII one. */
export async function layoutOf(content, { lef = '', tech = TWO_METALS, map = MAP, ...options } = {}) {
  const isGds = typeof content !== 'string';
  const { layout } = await readLayout(save(isGds ? 'in.gds' : 'in.def', content), await processOf(tech), {
    lefs: isGds ? [] : [save('in.lef', LEF + lef)],
    layerMap: isGds ? save('in.layermap', map) : undefined,
    renamed: new Map(),
    isSupply: () => false,
    onWarning: expect.unreachable,
    ...options,
  });
  return layout;
}

/** Two wires that each end on a cell's pin, as in golden/layouts/pins-apart. */
export function pinsApart() {
  const lef = `MACRO C SIZE 1 BY 1 ; PIN A PORT LAYER M1 ; RECT 0 0 1 1 ; END END A END C`;
  const text = def({
    COMPONENTS: ['u C + PLACED ( 0 -400 ) N', 'v C + PLACED ( 4000 500 ) N'],
    NETS: [
      'wire ( u A ) + ROUTED M1 ( 500 100 ) ( 4000 * 0 )',
      'other ( v A ) + ROUTED M1 ( 1500 600 0 ) ( 4500 * )',
    ],
  });

  return layoutOf(text, { lef });
}

/** Each as `layer x0 y0 x1 y1` in nanometres, sorted. */
export const drawn = ({ pieces }, owner = 0) =>
  pieces
    .filter((piece) => piece.owner === owner)
    .map(({ stratum, x0, y0, x1, y1 }) => [stratum.name, ...[x0, y0, x1, y1].map((x) => x / 10)].join(' '))
    .sort();

export async function extract(layout, given) {
  const options = {
    accuracy: 0.006,
    seed: 'test',
    fill: 'float',
    cellMetal: 'exclude',
    threads: 1,
    ...given,
  };
  const samples = [];
  await sampleNets(
    layout,
    siliconOf(layout, options.fill),
    [...layout.nets.keys()],
    options,
    (net, sample) => (samples[net] = [layout.nets[net], sample]),
  );
  return Object.fromEntries(parasiticsOf({ options }, samples).nets.map((net) => [net.name, net]));
}

/** Within four sigmas and a tenth of a percent. */
export function expectNear({ value, sigma }, right) {
  expect(Math.abs(value - right)).toBeLessThan(4 * sigma + 0.001 * right);
  expect(sigma).toBeLessThan(0.05 * right);
}

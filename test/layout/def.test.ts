import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solvers/structure/errors.js';
import { FILL, GROUNDED } from '../../src/layout/layout.js';
import { edit } from '../formats/fixtures.js';
import { def, drawn, layoutOf } from '../support/layouts.js';
import { SEEDED } from '../support/structures.js';

const CELL = `MACRO C ORIGIN 0 0 ; SIZE 4 BY 2 ;
  PIN A DIRECTION INPUT ; PORT LAYER M1 ; RECT 0 0 1 0.5 ; END END A
  PIN Y DIRECTION OUTPUT ; PORT LAYER M1 ; RECT 3 1.5 4 2 ; END END Y
  OBS LAYER M1 ; RECT 2 0 2.5 0.5 ; LAYER V1 ; RECT 3.1 1.6 3.3 1.8 ; LAYER M2 ; RECT 2 1.5 3.4 1.9 ; END
END C`;
const PLACED = { COMPONENTS: ['u C + PLACED ( 0 0 ) N'] };
const FAR = 'far + ROUTED M1 ( 50000 0 ) ( 51000 * )';
const routed = (wiring, options, more) => layoutOf(def({ ...more, NETS: [`n ${wiring}`] }), options);

async function warningsOf(text, options) {
  const warnings = [];
  const layout = await layoutOf(text, { onWarning: (message) => warnings.push(message), ...options });
  return { layout, warnings: warnings.join('\n') };
}

describe('routes', () => {
  it.each([
    ['M1 ( 0 0 ) ( 1000 * )', ['M1 -100 -100 1100 100']],
    ['M1 ( 0 0 0 ) ( * 1000 30 )', ['M1 -100 0 100 1030']],
    ['M1 ( 500 0 ) RECT ( -300 -100 0 200 )', ['M1 200 -100 500 200']],
    [
      'M1 ( 0 0 ) MASK 2 ( 500 * ) VIRTUAL ( 2000 * ) ( 2500 * )',
      ['M1 -100 -100 600 100', 'M1 1900 -100 2600 100'],
    ],
    [
      'M1 ( 0 0 ) V12 ( * 1000 )',
      ['M1 -200 -200 200 200', 'M2 -200 -200 200 1200', 'M2 -300 -200 300 200', 'V1 -100 -100 100 100'],
    ],
    ['M2 ( 0 0 ) V12 E', ['M1 -200 -200 200 200', 'M2 -200 -300 200 300', 'V1 -100 -100 100 100']],
  ])('draw %s', async (path, shapes) => {
    expect(drawn(await routed(`+ ROUTED ${path}`))).toEqual(shapes);
  });

  it('take a rule wherever it is named, but not on a taper', async () => {
    const wiring = '+ ROUTED M1 ( 0 0 ) ( 1000 * ) NEW M1 TAPER ( 1000 0 ) ( 2000 * ) + NONDEFAULTRULE wide';
    const shapes = ['M1 -400 -300 1400 300', 'M1 900 -100 2100 100'];
    expect(
      drawn(
        await routed(wiring, {}, { NONDEFAULTRULES: ['wide + LAYER M1 WIDTH 600 SPACING 300 WIREEXT 400'] }),
      ),
    ).toEqual(shapes);
    const lef = 'NONDEFAULTRULE wide LAYER M1 WIDTH 0.6 ; WIREEXTENSION 0.4 ; END M1 END wide';
    expect(drawn(await routed(wiring, { lef }))).toEqual(shapes);
  });

  it('may be diagonal', async () => {
    const [{ corners }] = (await routed('+ ROUTED M1 ( 0 0 0 ) ( 1000 1000 0 )')).pieces;
    expect(corners).toEqual([
      [707, -707],
      [10707, 9293],
      [9293, 10707],
      [-707, 707],
    ]);
  });

  it('generate a via from its parameters, in DEF and LEF alike', async () => {
    const parameters = (unit) => [
      'VIARULE r',
      `CUTSIZE ${200 * unit} ${100 * unit}`,
      'LAYERS M1 V1 M2',
      `CUTSPACING ${300 * unit} ${100 * unit}`,
      `ENCLOSURE ${10 * unit} ${20 * unit} 0 0`,
      'ROWCOL 2 2',
      `ORIGIN ${1000 * unit} 0`,
      `OFFSET 0 0 0 ${50 * unit}`,
      'PATTERN 1_C_1_4',
    ];
    const shapes = [
      'M1 640 -170 1360 170',
      'M2 650 -100 1350 200',
      'V1 1150 -150 1350 -50',
      'V1 1150 50 1350 150',
      'V1 650 -150 850 -50',
    ];
    const wiring = '+ ROUTED M1 ( 0 0 ) made';
    expect(drawn(await routed(wiring, {}, { VIAS: [`made + ${parameters(1).join(' + ')}`] }))).toEqual(
      shapes,
    );
    expect(
      drawn(await routed(wiring, { lef: `VIA made ${parameters(1e-3).join(' ; ')} ; END made` })),
    ).toEqual(shapes);
  });
});

it('grounds special nets, whose wires are square at the ends and full at a bend', async () => {
  const wiring =
    'M1 400 + SHAPE RING ( 0 0 ) ( 1000 * ) ( * 1000 ) + RECT M2 ( 5000 0 ) ( 6000 500 ) + VIA V12 ( 9000 0 )';
  const layout = await layoutOf(
    def({
      SPECIALNETS: [
        `VDD + ROUTED ${wiring} + USE POWER`,
        'bus + USE SIGNAL + ROUTED M1 200 ( 0 9000 ) V12 DO 2 BY 1 STEP 1000 0',
      ],
    }),
  );
  expect([layout.nets, layout.supplies]).toEqual([['bus'], ['VDD']]);
  expect(drawn(layout, GROUNDED)).toEqual([
    'M1 0 -200 1200 200',
    'M1 800 -200 1200 1000',
    'M1 8800 -200 9200 200',
    'M2 5000 0 6000 500',
    'M2 8700 -200 9300 200',
    'V1 8900 -100 9100 100',
  ]);
  expect(drawn(layout).filter((shape) => shape.startsWith('V1'))).toEqual([
    'V1 -100 8900 100 9100',
    'V1 900 8900 1100 9100',
  ]);
});

it('places fills, and each port of a pin', async () => {
  const pin =
    'p + NET n + PORT + LAYER M1 MASK 1 ( 0 0 ) ( 400 200 ) + FIXED ( 1000 0 ) W + PORT + POLYGON M2 ( 0 0 ) ( 400 * ) ( * 400 ) ( 0 * ) + PLACED ( 0 5000 ) N';
  const layout = await layoutOf(
    def({
      PINS: [pin],
      FILLS: ['LAYER M1 + OPC RECT ( 5000 0 ) ( 6000 1000 ) RECT ( 7000 0 ) ( 8000 1000 )'],
    }),
  );
  expect(drawn(layout)).toEqual(['M1 800 0 1000 400', 'M2 0 5000 400 5400']);
  expect(drawn(layout, FILL)).toEqual(['M1 5000 0 6000 1000', 'M1 7000 0 8000 1000']);
});

describe('cells', () => {
  // Pin A is at the lower left of a cell 4 um by 2 um, and lies along its longer side.
  it.each([
    ['N', '0 0 1000 500'],
    ['S', '3000 1500 4000 2000'],
    ['W', '1500 0 2000 1000'],
    ['E', '0 3000 500 4000'],
    ['FN', '3000 0 4000 500'],
    ['FS', '0 1500 1000 2000'],
    ['FW', '0 0 500 1000'],
    ['FE', '1500 3000 2000 4000'],
  ])('turn to %s', async (orientation, box) => {
    const text = def({ COMPONENTS: [`u C + FIXED ( 0 0 ) ${orientation}`], NETS: ['n ( u A )', FAR] });
    expect(drawn(await layoutOf(text, { lef: CELL }))).toEqual([`M1 ${box}`]);
  });

  it('are moved by their origin, and may hold paths, polygons and arrays', async () => {
    const shapes =
      'WIDTH 0.1 ; PATH 0 0 0.5 0 ; POLYGON 0 1 1 1 1 2 0 2 ; RECT MASK 1 ITERATE 0 3 0.1 3.1 DO 1 BY 2 STEP 0 1 ;';
    const lef = `MACRO C ORIGIN 1 0 ; SIZE 5 BY 5 ; PIN A PORT LAYER M1 ; ${shapes} END END A END C`;
    const layout = await layoutOf(def({ ...PLACED, NETS: ['n ( u A )', FAR] }), { lef });
    expect(drawn(layout)).toEqual([
      'M1 1000 1000 2000 2000',
      'M1 1000 3000 1100 3100',
      'M1 1000 4000 1100 4100',
      'M1 950 -50 1550 50',
    ]);
  });

  it('give a pin the obstructions that are connected to it, and ground the rest', async () => {
    const layout = await layoutOf(def({ ...PLACED, NETS: ['n ( u Y )', FAR] }), { lef: CELL });
    expect(drawn(layout)).toEqual([
      'M1 3000 1500 4000 2000',
      'M2 2000 1500 3400 1900',
      'V1 3100 1600 3300 1800',
    ]);
    expect(drawn(layout, GROUNDED)).toEqual(['M1 0 0 1000 500', 'M1 2000 0 2500 500']);
  });

  it('have a blanket obstruction cut back from their pins, with a warning', async () => {
    const lef = edit(CELL, /OBS.*END/, 'OBS LAYER M1 ; RECT 0 0 4 2 ; END');
    const { layout, warnings } = await warningsOf(def({ ...PLACED, NETS: ['n ( u A )', FAR] }), { lef });
    expect(warnings).toMatch(
      /in.def:7: net "n" touches an obstruction or another pin of "u" on M1 at \(0.5, 0.25\) um/,
    );
    expect(drawn(layout, GROUNDED)).toEqual([
      'M1 0 750 1250 2000',
      'M1 1250 0 4000 2000',
      'M1 3000 1500 4000 2000',
    ]);
  });

  it('have their wells ignored, with a note, and only if they are used', async () => {
    const lef = `${edit(CELL, 'OBS', 'OBS LAYER well ; RECT 0 0 4 2 ;')}\nMACRO D SIZE 1 BY 1 ; OBS LAYER M9 ; RECT 0 0 1 1 ; END END D`;
    expect((await warningsOf(def({ ...PLACED, NETS: [FAR] }), { lef })).warnings).toMatch(
      /^[^\n]*in.lef:13: shapes on "well" are ignored[^\n]*$/,
    );
  });
});

describe('a network', () => {
  const ports = (...places) =>
    places.map(
      (place, i) =>
        `p${i} + NET n + LAYER ${place.split(' ')[0]} ( -50 -50 ) ( 50 50 ) + PLACED ( ${place.slice(3)} ) N`,
    );
  const networkOf = async (wiring, ...places) =>
    (await routed(`+ ROUTED ${wiring}`, {}, { PINS: ports(...places) })).networkOf(0);
  const ohms = ({ resistors }) => resistors.reduce((sum, [, , each]) => sum + each, 0);

  it('has the squares of its wires and the ohms of its vias, in short stretches', async () => {
    const network = await networkOf('M1 ( 0 0 ) ( 40000 * ) V12 ( * 8000 )', 'M1 0 0', 'M2 40000 8000');
    expect(ohms(network)).toBeCloseTo(0.1 * 200 + 5 + 0.05 * 20, 9);
    expect(network).toMatchObject({ nodes: 7, open: undefined, resistors: { length: 6 } });
    expect([network.nodeAt([10_000, 0], 1e-6), network.nodeAt([400_000, 70_000], 2e-6)]).toEqual([0, 1]);
  });

  it('branches where a wire ends on the middle of another', async () => {
    const { resistors } = await networkOf(
      'M1 ( 0 0 ) ( 4000 * ) NEW M1 ( 1000 0 ) ( * 2000 )',
      'M1 0 0',
      'M1 4000 0',
      'M1 1000 2000',
    );
    expect(resistors).toEqual([0.5, 1.5, 1].map((each, pin) => [pin, 3, expect.closeTo(each, 9)]));
  });

  it('is joined where metal only overlaps, or only a patch bridges it', async () => {
    for (const [wiring, squares] of [
      ['NEW M1 ( 1100 100 ) ( 3000 * )', 15],
      ['RECT ( 0 0 600 100 ) NEW M1 ( 1600 100 ) ( 3000 * )', 12],
    ]) {
      const network = await networkOf(`M1 ( 0 0 ) ( 1000 * ) ${wiring}`, 'M1 0 0', 'M1 3000 100');
      expect(network.open).toBeUndefined();
      expect(ohms(network)).toBeCloseTo(0.1 * squares, 1);
    }
  });

  it('says where it is open', async () => {
    const { open } = await networkOf('M1 ( 0 0 ) ( 1000 * )', 'M1 0 0', 'M2 1000 0');
    expect(open).toBe('it is in 2 parts: port p1 at (1, 0) um is not joined to port p0 at (0, 0) um');
  });
});

it.each([
  [{ NETS: ['n + ROUTED M3 ( 0 0 ) ( 1 * )'] }, /in.def:4: no LEF file defines the layer "M3"/],
  [
    { NETS: ['n + ROUTED Mx ( 0 0 ) ( 1 * )'] },
    /in.def:4: the process has no conductor for the layer "Mx"; match them with --rename/,
  ],
  [{ NETS: ['n + ROUTED M1 ( 0 0 ) V21'] }, /in.def:4: no LEF file defines the via "V21"/],
  [{ COMPONENTS: ['u D + PLACED ( 0 0 ) N'] }, /in.def:4: no LEF file defines the cell "D"/],
  [{ COMPONENTS: ['u C + UNPLACED'], NETS: [FAR] }, /in.def:4: "u" is not placed/],
  [{ ...PLACED, NETS: ['n ( u A ) ( u Y )'] }, /no signal net is routed/],
  [{ ...PLACED, NETS: ['n ( u B )'] }, /in.def:7: the cell "C" has no pin "B"/],
  [{ ...PLACED, NETS: ['n ( u A )', 'm ( u A )'] }, /in.def:8: the pin "A" of "u" is on both "n" and "m"/],
  [
    { NETS: ['n + ROUTED M1 ( 0 0 ) ( 2000 * )', 'm + ROUTED M2 ( 1000 0 ) V12'] },
    /in.def:5: nets "n" and "m" are shorted on M1 at \(1, 0\) um/,
  ],
  [
    { SPECIALNETS: ['VSS + ROUTED M1 200 ( 50500 -900 ) ( * 900 )'], NETS: [FAR] },
    /nets "far" and "VSS" are shorted on M1 at \(50.5, 0\)/,
  ],
  [{ NETS: ['n + ROUTED M1 ( 0 0 ) ( 1,5 0 )'] }, /in.def:4: expected a number, not "1,5"/],
])('refuses what it cannot solve, with its place (%#)', async (sections, message) => {
  await expect(
    layoutOf(def(sections), { lef: `${CELL} LAYER Mx TYPE ROUTING ; WIDTH 1 ; END Mx` }),
  ).rejects.toThrow(message);
});

describe('the example', () => {
  const [text, lef, tech] = ['chain.def', 'chain.lef', 'sky130.itf'].map((name) =>
    readFileSync(`structures/${name}`, 'utf8'),
  );
  const read = (design, cells = lef) => layoutOf(design, { lef: cells, tech, onWarning() {} });

  it('is the same in other units, letter case and spacing', async () => {
    const doubled = edit(text, 'MICRONS 1000', 'MICRONS 2000').replace(
      /\( (\S+) (\S+) \)|(?<=met1 )500/g,
      (all) => all.replace(/(?<![\w\\[])\d+/g, (x) => 2 * x),
    );
    const loose = doubled
      .replaceAll(' ;', ';')
      .replace(/ROUTED|PLACED|NETS/g, (key) => key.toLowerCase())
      .replaceAll(' + ', '\r\n\t+ ');
    expect((await read(loose, lef.replaceAll(' ;', '; # µ\n'))).pieces).toEqual((await read(text)).pieces);
  });

  it('is refused if it is cut short anywhere', async () => {
    for (let length = 120; length < text.trimEnd().length; length += 23)
      await expect(read(text.slice(0, length))).rejects.toThrow(/in.def:\d+: /);
  });

  it('is read or refused, and never crashes, whichever word is changed', async () => {
    const junk = fc.constantFrom(
      '',
      ';',
      '(',
      ')',
      '+',
      '-',
      '*',
      '0',
      '-1',
      '1e99',
      'END',
      'NEW',
      'RECT',
      'POLYGON',
      'PATH',
      '"',
    );
    await fc.assert(
      fc.asyncProperty(fc.nat(1), fc.nat(), junk, async (which, at, word) => {
        const [design, cells] = [text, lef].map((each, i) =>
          each
            .split(' ')
            .map((old, k, all) => (i === which && k === at % all.length ? word : old))
            .join(' '),
        );
        await read(design, cells)
          .then((layout) => layout.nets.forEach((_, net) => layout.networkOf(net)))
          .catch((error) => expect(error).toBeInstanceOf(InputError));
      }),
      { ...SEEDED, numRuns: 600 },
    );
  });
});

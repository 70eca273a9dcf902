import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { EPSILON_0 } from '../../solvers/structure/structure.js';
import { readProcess } from '../../src/formats/itf/read.js';
import { areaCapacitance } from '../../src/technology/planes.js';
import { etched, viaResistance, wireResistance } from '../../src/technology/wires.js';
import { processOf, TWO_METALS } from '../support/process.js';
import { edit, SHARED, um, withoutShared } from './fixtures.js';

const onM1 = (keys) => edit(TWO_METALS, 'RPSQ=0.1', keys);
const metalIn = (process, name) => process.conductors.find((metal) => metal.name === name);

async function warningsOf(text) {
  const warnings = [];
  await processOf(text, { onWarning: (message) => warnings.push(message) });
  return warnings.join('\n');
}

async function ohmsPerMicrometre(text, width, spacing, options) {
  const process = await processOf(text, options);
  return 1e-6 * wireResistance(process, process.conductors[0], 1e-6 * width, 1e-6 * spacing);
}

describe('heights', () => {
  it('count a dielectric from the bottom of the conductor that it buries', async () => {
    const process = await processOf(TWO_METALS);
    const [m1, m2] = process.conductors;
    expect([m1.bottom, m1.top, m2.bottom, m2.top]).toEqual(um(0.8, 1.2, 1.8, 2.3));
    expect(process.ground).toEqual({ face: 'bottom', of: 'fox' });
    expect(areaCapacitance(process, undefined, m2) / EPSILON_0).toBeCloseTo(1e6 / (0.8 / 3.9 + 1 / 4), 3);
    expect(areaCapacitance(process, m1, m2) / EPSILON_0).toBeCloseTo(4e6 / 0.6, 3);
  });

  it('start on the lowest dielectric if no wire lies on it, unless asked otherwise', async () => {
    const text = edit(TWO_METALS, 'VIA', 'DIELECTRIC bulk { THICKNESS=0.1 ER=11.9 }\nVIA');
    expect([(await processOf(text)).conductors[0].bottom]).toEqual(um(0.8));
    expect([(await processOf(text, { ground: 'bottom' })).conductors[0].bottom]).toEqual(um(0.9));
  });

  it('follow MEASURED_FROM', async () => {
    const text = edit(
      TWO_METALS,
      'THICKNESS=1 ER=4 }',
      'THICKNESS=1 ER=4 MEASURED_FROM=fox }\nDIELECTRIC film { THICKNESS=0.1 ER=7 }',
    );
    const { dielectrics, conductors } = await processOf(text);
    expect([dielectrics[2].bottom, conductors[1].bottom]).toEqual(um(0.9, 1.8));
  });

  it('are not moved by coats, which nest from the lowest listed', async () => {
    const coats = [
      'outer { ER=7 SW_T=0.02 TW_T=0.03',
      'inner { ER=3 SW_T=0.01 TW_T=0 ASSOCIATED_CONDUCTOR=M1',
    ];
    const lines = coats.map((coat) => `DIELECTRIC ${coat} THICKNESS=0 IS_CONFORMAL }\n`).join('');
    const [m1, m2] = (await processOf(edit(TWO_METALS, 'CONDUCTOR M1', `${lines}CONDUCTOR M1`))).conductors;
    expect(m1.coats.map(({ name, side, top }) => [name, side, top])).toEqual([
      ['inner', ...um(0.01, 0)],
      ['outer', ...um(0.02, 0.03)],
    ]);
    expect([m2.bottom, m2.coats]).toEqual([...um(1.8), []]);
  });
});

describe('resistance', () => {
  const TABLE = 'WIDTHS { 0.2 0.6 } SPACINGS { 0.2 1 } VALUES';

  it.each([
    ['RPSQ=0.1', 0.1 / 0.4],
    ['RHO=0.02', 0.02 / 0.4 / 0.4],
    ['RPSQ=0.1 RESISTIVE_ONLY_ETCH=0.02', 0.1 / 0.36],
    ['RPSQ=0.1 ETCH=-0.05', 0.1 / 0.5],
    ['RPSQ=0.1 CAPACITIVE_ONLY_ETCH=0.05', 0.1 / 0.4],
    [`RPSQ_VS_WIDTH_AND_SPACING { ${TABLE} { 0.1 0.2 0.5 0.6 } }`, 0.325 / 0.4],
    [`RHO_VS_WIDTH_AND_SPACING { ${TABLE} { 0.1 0.1 0.3 0.3 } }`, 0.2 / 0.4 / 0.4],
    ['ETCH=0.05 RPSQ_VS_SI_WIDTH { (0.2, 0.1) (0.6, 0.5) }', 0.2 / 0.3],
    [`RPSQ=0.1 ETCH_VS_WIDTH_AND_SPACING RESISTIVE_ONLY { ${TABLE} { 0 0.04 0 0.04 } }`, 0.1 / 0.38],
    [`RPSQ=0.1 ETCH_VS_WIDTH_AND_SPACING CAPACITIVE_ONLY { ${TABLE} { 0 0.04 0 0.04 } }`, 0.1 / 0.4],
  ])('follows %s', async (keys, ohms) => {
    expect(await ohmsPerMicrometre(onM1(keys), 0.4, 0.4)).toBeCloseTo(ohms, 10);
  });

  it('rises from the reference temperature', async () => {
    const hot = { temperature: 125 };
    expect(await ohmsPerMicrometre(onM1('RPSQ=0.1 CRT1=3e-3 CRT2=-1e-6'), 1, 1, hot)).toBeCloseTo(0.129, 10);
    expect(await ohmsPerMicrometre(onM1('RPSQ=0.1 CRT1=3e-3 T0=75'), 1, 1, hot)).toBeCloseTo(0.115, 10);
    const process = await processOf(edit(TWO_METALS, 'RPV=5', 'RPV=5 CRT1=1e-3'), hot);
    expect(process.vias[0]).toMatchObject({ from: 'M1', to: 'M2' });
    expect(viaResistance(process, process.vias[0])).toBeCloseTo(5.5, 10);
  });
});

it('shrinks a drawn wire, and then etches each side', async () => {
  const process = await processOf(`HALF_NODE_SCALE_FACTOR = 0.9\n${onM1('RPSQ=0.1 ETCH=0.01')}`);
  expect(etched(process, process.conductors[0].capacitiveEtch, 1e-6, 2e-6)).toEqual(um(0.88, 1.82));
});

it('reads the same from a file saved another way', async () => {
  const loose = TWO_METALS.replaceAll('=', ' = ')
    .replaceAll(' {', '{\n')
    .replaceAll('\n', ' $ µ\r\n')
    .replaceAll('THICKNESS', 'thickness');
  expect(await processOf(`\ufeff# heading\r\n${loose}`)).toEqual(await processOf(TWO_METALS));
});

it.each([
  [onM1('RPSQ=0.1 SIDE_TANGENT=0.1'), /tech.itf:5: CONDUCTOR M1: "SIDE_TANGENT" is not modelled/],
  [
    onM1('RPSQ=0.1 POLYNOMIAL_BASED_THICKNESS_VARIATION { A { 1 2 } }'),
    /POLYNOMIAL_BASED_THICKNESS.* is not modelled/,
  ],
  [onM1(''), /"M1" has no RPSQ/],
  [edit(TWO_METALS, 'DIELECTRIC cap', 'DIELECTRIC ild'), /:4: DIELECTRIC ild: an earlier one has this name/],
  [edit(TWO_METALS, 'THICKNESS=1 ', 'THICKNESS=0.404 '), /"M1" and "M2" are only 4 nm apart/],
  [TWO_METALS.replace(/THICKNESS=([\d.]+)/g, (_, t) => `THICKNESS=${1000 * t}`), /look like nanometres/],
])('warns of the doubtful (%#)', async (text, message) => {
  expect(await warningsOf(text)).toMatch(message);
});

it.each([
  ['', /tech.itf:1: the file is empty/],
  [edit(TWO_METALS, 'ER=4 }', 'ER=4'), /:4: the \{ of "DIELECTRIC ild" is never closed/],
  [edit(TWO_METALS, 'ER=4 ', 'ER=four '), /:4: DIELECTRIC ild: ER must be a number above 0, not "four"/],
  [edit(TWO_METALS, 'WMIN=0.2 ', ''), /:5: CONDUCTOR M1: WMIN is missing/],
  [edit(TWO_METALS, 'TO=M1', 'TO=M11'), /:7: VIA V1: TO names "M11"/],
  [edit(TWO_METALS, 'CONDUCTOR M2', 'CONDUCTOR M1'), /another conductor/],
  [onM1('RPSQ=0.1 RPSQ=0.2'), /RPSQ is given twice/],
  [onM1('RPSQ_VS_WIDTH_AND_SPACING { WIDTHS { 1 2 } SPACINGS { 1 } VALUES { 1 } }'), /need 2 values, not 1/],
])('refuses the wrong (%#)', async (text, message) => {
  await expect(processOf(text)).rejects.toThrow(message);
});

describe("Greenwalk's own process files", () => {
  const shipped = (name) => readProcess(name, { onWarning: expect.unreachable });

  it("give sky130's documented heights, and its models' area capacitances within 6 %", async () => {
    const process = await shipped('sky130');
    expect(process.conductors.map(({ bottom }) => bottom)).toEqual(
      um(0.3262, 0.9361, 1.3761, 2.0061, 2.7861, 4.0211, 5.3711),
    );
    [106, 36.9, 25.8, 17.5, 12.6, 8.67, 6.48].forEach((published, i) =>
      expect(
        Math.abs((1e6 * areaCapacitance(process, undefined, process.conductors[i])) / published - 1),
      ).toBeLessThan(0.06),
    );
  });

  it.each([
    [undefined, 'Metal1', 31, 43],
    ['Metal1', 'Metal2', 54, 82],
    ['Metal5', 'TopMetal1', 36, 49],
    ['TopMetal1', 'TopMetal2', 10, 16],
  ])("keep SG13G2's %s to %s inside the specification", async (below, above, least, most) => {
    const process = await shipped('sg13g2');
    const area = 1e6 * areaCapacitance(process, metalIn(process, below), metalIn(process, above));
    expect(area).toBeGreaterThan(least);
    expect(area).toBeLessThan(most);
  });

  it('have six metals and poly at 180 nm', async () => {
    expect((await shipped('generic180')).conductors).toHaveLength(7);
  });
});

it.skipIf(withoutShared)("reads other people's files, and models every keyword in them", async () => {
  const folder = `${SHARED}/public/itf`;
  const warnings = [];
  const read = (name) => readProcess(`${folder}/${name}`, { onWarning: (message) => warnings.push(message) });
  for (const name of readdirSync(folder)) expect((await read(name)).conductors.length).toBeGreaterThan(6);
  expect(warnings.join('\n')).not.toMatch(/not modelled/);
  expect(warnings.join('\n')).toMatch(/asap07.* nm apart/);
  expect([metalIn(await read('skywater130.nominal.itf'), 'met5').bottom]).toEqual(um(5.2961));
  expect([metalIn(await read('sg13g2_typ.itf'), 'TopMetal2').bottom]).toEqual(um(11.23));
});

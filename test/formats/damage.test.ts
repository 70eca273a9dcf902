// Slips and damage that could pass unseen: each has its message, or gives what the good file gives.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../solvers/structure/errors.js';
import { checkStructure } from '../../solvers/structure/check.js';
import { Journal } from '../../src/batch/journal.js';
import { choosePatterns } from '../../src/cli/nets/choose.js';
import { siliconOf } from '../../src/layout/silicon.js';
import { box, gds, path, polygon, use } from '../support/gds.js';
import { layoutOf } from '../support/layouts.js';
import { recordsOf } from '../support/mutations.js';
import { READERS } from '../support/readers.js';
import { edit, save, scratch } from './fixtures.js';

const readerOf = (name) => READERS.find((reader) => reader.name === name);

function opened(name, from, to, onWarning = () => {}) {
  const { content, open } = readerOf(name);
  return open(save(name, edit(content, from, to)), onWarning);
}

async function refusalOf(opening) {
  const error = await opening.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

it.each([
  ['section.yaml', 'permittivity: 1,', 'permittivity: 1e-300,', /:13: .*must be from 1e-6 to 1e\+12/],
  ['wires.cap3d', 'diel 7', 'diel 1e14', /:26: diel, the permittivity, must be from/],
  ['two.itf', 'ER=7', 'ER=1e-300', /:6: DIELECTRIC cap: ER must be from/],
  ['two.itf', 'WMIN=0.2', 'WMIN=2e-7', /:13: CONDUCTOR M1: its least width comes to 2e-7 um/],
  ['two.itf', 'THICKNESS=1.5', 'THICKNESS=1e9', /:6: DIELECTRIC cap: its top comes to/],
  ['two.itf', 'RPV=5', 'RPV=1e300', /:15: VIA V1: RPV is too large/],
  ['two.itf', '0.06', '-0.06', /:8: .* has a negative resistance/],
  ['two.itf', 'CRT1=0.003', 'CRT1=-1', /:7: CONDUCTOR M2: its resistance is negative/],
  ['two.itf', 'FACTOR = 0.9', 'FACTOR = 1e-9', /:5: HALF_NODE_SCALE_FACTOR must be from 0.01 to 100/],
  ['two.itf', 'DIELECTRIC ild', 'DIELECTIRC ild', /:11: .*did you mean DIELECTRIC/],
  ['library.json', '[2e-7,3.031e-7', '[4e-7,3.031e-7', /json:\d\d: .*layers.0.widths: its values must rise/],
  ['library.json', '"toBelow":[[', '"toBelow":[[-', /at layers.0.sections.0.toBelow.0.0: it must be from 0/],
  ['library.json', '[[0.1]]', '[]', /sheet.table: a table does not have a value for each/],
  ['library.json', '"above":"M2"', '"above":"M9"', /sections.1.above: its process has no such layer/],
  ['library.json', '"minWidth":2e-7', '"minWidth":0', /"M1": its least width comes to 0 um/],
  ['two.rules', 'width 0.2', 'width 0', /:9: a table's width must be above 0/],
  ['two.rules', '9e-5', '1e999', /:10: this table must have 2 rows of four numbers/],
  ['two.rules', '0.25', '-0.25', /:10: a gap cannot be negative/],
  ['shard.json', '0.01', 'NaN', /:10: not a shard: at column 15 it is not JSON/],
  ['shard.json', /"digest[^]*/, '', /:20: not a shard: it has been cut short/],
  ['routed.def', '+ ROUTED M1 500', 'ROUTED M1 500', /:31: expected \+ or ; but not "ROUTED"/],
  ['routed.def', 'M1 500', 'M1 -500', /:31: a wire's width cannot be negative/],
  ['routed.def', 'M2 ( 22000', 'M2 22000', /:33: this \) has no \(/],
  ['routed.def', 'STEP -1000', 'STEP -1e999', /:32: "-1e999" is too large/],
  ['routed.def', 'DO 2 BY 1 STEP -1000', 'DO 9999 BY 1 STEP 1e6', /:32: an array's side is over 5 cm/],
  ['routed.def', 'CUTSIZE 200', 'CUTSIZE 0', /:11: CUTSIZE must be above 0/],
  ['routed.def', 'WIDTH 300', 'WIDTH 0', /:37: wires on "M1" have a WIDTH of 0/],
  ['routed.def', 'MICRONS 1000', 'MICRONS 1e9', /:5: UNITS must be from 1/],
  ['routed.def', '"[]"', '"["', /:3: BUSBITCHARS takes a value such as/],
  ['placed.def', '500 0 ;', '500 0', /:7: a ; is missing before TRACKS/],
  ['cells.lef', '0.8 0 ;', '0.8 0', /:61: expected ;, not "VIA"/],
  ['cells.lef', 'LAYER M2 ; RECT', 'LAYER M2 RECT', /:29: a ; is missing before RECT/],
  ['cells.lef', 'CLASS CORE ;', 'CLASS CORE', /:32: a ; is missing before ORIGIN/],
  ['cells.lef', 'RECT 0.2', '0.2', /:40: expected a keyword, not "0.2"/],
  ['cells.lef', 'WIDTH 0.4', 'WIDTH -0.4', /:23: WIDTH cannot be negative/],
  ['cells.lef', '-0.1 0.1 0.1', '0.1 0.1 0.1', /:28: the cuts of the via "V12" have no area/],
  ['cells.lef', 'END core', '', /no END core for line 5/],
  ['nets.spef', '*1 10', '*1 -10', /:14: the net "a\[0\]" has a negative total/],
  ['nets.spef', '*1:1 7', '*1:1 1e999', /:19: expected a capacitance/],
  ['nets.spef', '*CAP\n', '', /:1[89]: .* a keyword may be missing/],
  ['nets.spef', '*D_NET *3 4:5:6', '', /:27: \*CONN is outside any net/],
  ['nets.spef', 'net. */', '', /:25: this comment is never closed/],
  ['nets.dspf', '2FF', '2', /:13: a capacitor has 2 F; give the value its unit/],
  ['nets.dspf', 'DIVIDER /', 'DIVIDER', /:2: \*\|DIVIDER needs a value/],
  ['nets.json', '5e-15', '-5e-15', /:4: .*nets.1.total: it must be from 0/],
  ['nets.json', '"name": "b"', '"name": "a[0]"', /:1: .*a name is listed twice/],
  ['matrix.json', '[5e-17, 1e-16, 5e-17]', '[5e-17]', /:3: .*a row a master/],
  ['matrix.json', '[1e-14', '[-1e-14', /:2: .*a total from 0 up/],
  ['cells.lib', ': 0.004', '0.004', /:8: expected : or \( after "capacitance"/],
  ['cells.lib', '0.004', '0,004', /:8: capacitance must be a number/],
  ['cells.lib', '0.004', '1e999', /:8: capacitance must be a number/],
  ['cells.lib', '("BUF")', '()', /:6: this cell has no name/],
  ['cells.lib', 'pin (A)', 'pin (A', /:8: the \( of "pin" is never closed/],
  ['cells.lib', '; capacitance', ';', /:8: this : has no name/],
  ['nets.spef', '*1:1 7', '*1:1', /:20: expected a capacitor's number/],
  ['plate.qui', '0 1 0 1 1', '0 1 2 0 1', /:3: no panel of "2" has any extent/],
  ['loads.sdc', '1.0pF', '-1pF', /:2: a unit of capacitance must be above 0/],
  ['loads.sdc', '0.005', '1e999', /:8: set_load takes a number/],
  ['names.txt', 'out[0]', 'out[1]', /txt:3: --nets: no net matches "out\[1\]"/],
])('%s with %s as %j is refused', async (name, from, to, message) => {
  expect(await refusalOf(opened(name, from, to))).toMatch(message);
});

it.each([
  ['plates.lst', /Q wall.*\nEnd\n$/, '', /:27: the last section has no End/],
  ['two.itf', 'ETCH=0.005', 'ETCH=0.1', /:13: the etch of "M1" leaves nothing/],
  ['two.itf', 'FROM=M2', 'FROM=M1', /:15: VIA V1: .*joins nothing/],
  ['routed.def', '+ POLYGON', '+ POLYGN', /:33: the option "POLYGN" is not known/],
  ['routed.def', 'USE GROUND', 'USE GRUND', /:31: USE takes one of/],
  ['routed.def', 'END DESIGN', 'END DESIGN\nFILLS 0 ;', /:41: what follows END DESIGN/],
  [
    'cells.lef',
    'RECT ITERATE',
    'RETC ITERATE',
    /:60: "RETC" is not known, and is ignored; did you mean RECT/,
  ],
  ['cells.lef', 'VERSION 5.8 ;', 'VERSION 5.8 ; PITHC 1 ;', /:1: .*did you mean PITCH/],
  ['cells.lef', 'RECT ITERATE', 'BOX ITERATE', /:60: "BOX" is no kind of shape/],
  ['nets.spef', '*CAP', '*CPA', /:18: "\*CPA" is not expected/],
  ['cells.lib', '; capacitance', '; capacitence', /:8: .*did you mean capacitance/],
  ['cells.lib', ': input;', ': in;', /:8: the direction "in" is not known/],
  ['cells.lib', /$/, 'library (more) { }', /:17: a second library is ignored/],
  ['loads.sdc', 'set_load $', 'set_laod $', /:7: "set_laod" is no command/],
  ['loads.sdc', '10 \\', '10', /:5: "\[get_ports in\]" is no command/],
  ['loads.sdc', '-wire_load', '-wireload', /:8: set_load -wireload is not read/],
])('%s with %s as %j draws a warning', async (name, from, to, message) => {
  const warnings = [];
  await opened(name, from, to, (warning) => warnings.push(warning));
  expect(warnings).toContainEqual(expect.stringMatching(message));
});

it.each([
  ['routed.def', 'u1 BUF', 'u1 BUF in mid'],
  ['routed.def', 'DESIGN top ;', 'DESIGN top ;\nHISTORY for\nuse in tests ;'],
  ['routed.def', 'BY 1 STEP -1000', 'BY 9999 STEP -1000'],
  ['cells.lef', 'DIRECTION OUTPUT', 'DIRECTION OUTPUT TRISTATE'],
  ['nets.dspf', '\n+', '\n* a note\n\n+'],
  ['cells.lib', '2 * 6', '2 * (1 + 5) * scale'],
  [
    'loads.sdc',
    'set_load $heavy [all_outputs]',
    'set p in\nset p [list $p out]\nset_load $heavy $p\nset_load 0 in',
  ],
  ['names.txt', 'mid', 'mid # the long one'],
])('%s with %s as %j gives the same', async (name, from, to) => {
  expect(await opened(name, from, to, expect.unreachable)).toEqual(await opened(name, from, from));
});

it('warns of an old LEF file with no end, and not of a new one', async () => {
  const { content, open } = readerOf('cells.lef');
  const unended = edit(content, 'END LIBRARY', '');
  await open(save('new.lef', unended), expect.unreachable);
  await expect(open(save('old.lef', edit(unended, '5.8', '5.5')), expect.unreachable)).rejects.toThrow(
    'no END LIBRARY',
  );
});

it('refuses a stray quote in a large DEF file', async () => {
  const opening = opened('routed.def', 'END DESIGN', `" ${'0 '.repeat(2e7)}`);
  expect(await refusalOf(opening)).toMatch(/:41: expected a keyword/);
});

it('compares with a golden file that has no couplings', async () => {
  const { comparisons } = await opened('nets.json', '3e-15', '0');
  // The coupling of 3 fF is taken against 5 % of the smaller total, 5 fF.
  expect(comparisons[1].couplings.statistics.summed).toBeCloseTo(12, 9);
});

const SQUARE = box([1, 0], 0, 0, 400, 400);
const without = (stream, type) => {
  const records = recordsOf(stream);
  const at = records.findIndex((record) => record[2] === type);
  return Buffer.concat(records.toSpliced(at, 1));
};
const arrayOf = (counts, x) => gds({ leaf: [SQUARE], top: [use('leaf', { counts }, 0, 0, x, 0, 0, 900)] });

it.each([
  [without(gds({ top: [SQUARE, SQUARE] }), 0x11), 'the polygon before this has no end'],
  [without(gds({ top: [SQUARE, SQUARE] }), 0x08), 'an element ends that never began'],
  [without(gds({ top: [SQUARE] }), 0x0d), 'the polygon that ends here has no layer'],
  [without(gds({ top: [SQUARE] }), 0x07), 'the cell before this has no end'],
  [without(arrayOf([2, 1], 2000), 0x13), 'has no columns or no rows'],
  [arrayOf([2000, 1], 2000), 'the 2000 by 1 members of an array of "leaf" lie on one another'],
  [gds({ top: [path([1, 0], { width: 200, type: 9 }, 0, 0, 900, 0)] }), 'has the unknown type 9'],
])('refuses a damaged stream (%#)', async (stream, message) => {
  expect(await refusalOf(layoutOf(stream))).toContain(message);
});

it('takes a long array whose members abut or overlap a little', async () => {
  for (const pitch of [400, 100])
    expect((await layoutOf(arrayOf([100, 1], 100 * pitch))).nets).toHaveLength(1);
});

it('keeps the slanted metal of a large layout, less slivers too thin to solve', async () => {
  const far = box([3, 0], 4e7, 4e7, 4e7 + 900, 4e7 + 900);
  const shapes = [polygon([1, 0], 0, 0, 900, 0, 0, 900), polygon([1, 0], 0, 0, -9000, -1, -8999, -1)];
  const { structure } = siliconOf(await layoutOf(gds({ top: [...shapes, far] })), 'float');
  checkStructure(structure);
  expect(structure.conductors.flatMap(({ prisms }) => prisms)).toHaveLength(1);
});

it('a journal keeps every whole line, whatever its line ends and whichever other is damaged', () => {
  const file = join(scratch, 'run.journal');
  const first = new Journal(file, 'key');
  for (const task of 'abc') first.add(task, 1.5);
  first.close();
  save(
    'run.journal',
    `\ufeff${edit(readFileSync(file, 'utf8'), '"a",1.5', '"a",2.5').replaceAll('\n', '\r\n')}0f [`,
  );
  const second = new Journal(file, 'key');
  expect([second.wasStale, Object.fromEntries(second.done)]).toEqual([false, { b: 1.5, c: 1.5 }]);
  second.add('a', 3);
  second.close();
  const third = new Journal(file, 'key');
  third.close();
  expect(Object.fromEntries(third.done)).toEqual({ a: 3, b: 1.5, c: 1.5 });
});

it("takes a net's name for one even if it starts with a file's", async () => {
  const name = `${save('top', 'text')}/a`;
  expect((await choosePatterns({ all: () => [name] }, 'nets')).given).toEqual([name]);
});

import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readStructure } from '../../src/formats/read-structure.js';
import { edit, read, refusal, SHARED, um, withoutShared } from './fixtures.js';

const WIRES = readFileSync('structures/two-wires.cap3d', 'utf8');
const readCap3d = (text, onWarning) => read(text, 'in.cap3d', onWarning);
const adding = (sections) => edit(WIRES, '</cap3d>', `${sections}\n</cap3d>`);
const net = (name, shape) => `<conductor>\nname ${name}\n${shape}\n</conductor>`;
const shape = (tag, v1, v2, h, more = '') =>
  `<${tag}>\nbasepoint(2,2,2)\nv1(${v1})\nv2(${v2})\nhvector(${h})\n${more}</${tag}>`;

test('reads the window, plates, media, nets and task', async () => {
  const conductor = (name, box) => ({ name, floating: false, boxes: [box], prisms: [] });
  expect(await readCap3d(WIRES)).toEqual({
    dimensions: 3,
    domain: { box: um(-4, -4, -0.1, 4, 4, 4), boundary: Array(6).fill('neumann') },
    background: { permittivity: 1 },
    layers: [
      { name: 'oxide', top: 1e-6, permittivity: 3.9 },
      { name: 'lowk', top: 4e-6, permittivity: 2.7 },
    ],
    regions: [{ name: 'coat', permittivity: 7, boxes: [um(-0.75, -2.05, 1, -0.15, 2.05, 1.55)], prisms: [] }],
    conductors: [
      conductor('GROUND', um(-4, -4, -0.1, 4, 4, 0)),
      conductor('west', um(-0.7, -2, 1, -0.2, 2, 1.5)),
      conductor('east', um(0.2, -2, 1, 0.7, 2, 1.5)),
    ],
    masters: ['west'],
  });
});

test.each([
  ['spaces in vectors', WIRES.replaceAll(',', ' , ').replaceAll('(', ' ( ')],
  ['upper-case keywords', WIRES.replace(/<.*>|diel|basepoint/g, (word) => word.toUpperCase())],
  ['trailing comments', WIRES.replaceAll('\n', ' // <block>\n')],
  ['a task on one line', edit(WIRES, /<task>[^]*<\/task>/, '<task><capacitance>west</capacitance></task>')],
  [
    'sections without geometry',
    adding('<layer>\nname m1\nid 3\nwmin 0.1\n</layer>\n<parameter>\nc-ratio 0.95\n</parameter>'),
  ],
  ['a plate of no thickness', adding('<plate_medium>\nname none\ndiel 9\nz_top 4\n</plate_medium>')],
])('reads the same with %s, under any file name', async (_, text) => {
  expect(await read(text, 'in.txt')).toEqual(await readCap3d(WIRES));
});

test('a dirichlet window is grounded', async () => {
  const text = edit(edit(WIRES, '</window>', 'dirichlet\n</window>'), /<conductor>[^]*?<\/conductor>/, '');
  expect((await readCap3d(text)).domain.boundary).toEqual(Array(6).fill('ground'));
});

test('sections of one name are one net, and edges may point any way', async () => {
  const { conductors } = await readCap3d(adding(net('west', shape('block', '0,-1,0', '1,0,0', '0,0,-0.2'))));
  expect(conductors.map(({ name }) => name)).toEqual(['GROUND', 'west', 'east']);
  expect(conductors[1].boxes[1]).toEqual(um(2, 1, 1.8, 3, 2, 2));
});

test('a turned block and a poly become prisms', async () => {
  const block = shape('block', '0.5,0.5,0', '-0.5,0.5,0', '0,0,1');
  const poly = shape('poly', '0.5,0,0', '0,1,0', '0,0,-0.2', '<coord>(0,0) (2,0)\n(0, 1)</coord>\n');
  const { conductors } = await readCap3d(adding(net('n', `${block}\n${poly}`)));
  expect(conductors[3].prisms).toEqual([
    { polygon: [um(2, 2), um(2.5, 2.5), um(2, 3), um(1.5, 2.5)], z: um(2, 3) },
    { polygon: [um(2, 2), um(3, 2), um(2, 3)], z: um(1.8, 2) },
  ]);
});

test.each(['d<3>', 'd<a>', 'a b', 'top//x'])('tasks add up, and a net may be called %s', async (name) => {
  const text = adding('<task>\n<capacitance>\neast\nwest\n</capacitance>\n</task>').replaceAll('east', name);
  expect((await readCap3d(text)).masters).toEqual(['west', name]);
});

test.each([
  ['name coat', 'name coat\ncolour red', 'in.cap3d:20: unknown keyword "colour" in <medium> is ignored'],
  ['<task>', '<notes>\n<by>\nme\n</by>\n</notes>\n<task>', 'in.cap3d:55: unknown section <notes> is ignored'],
  ['z_top 4', 'z_top 3', 'in.cap3d:13: the last plate, "lowk", ends below'],
])('warns of %j as %j', async (from, to, warning) => {
  const warnings = [];
  expect(await readCap3d(edit(WIRES, from, to), (message) => warnings.push(message))).toEqual(
    await readCap3d(WIRES),
  );
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['diel 3.9', 'diel 3,9', 10, 'with a point for decimals'],
  ['diel 3.9', 'diel -1', 10, 'must be above 0'],
  ['diel 3.9', 'deil 3.9', 10, 'did you mean "diel"?'],
  ['diel 3.9', 'diel 3.9\ndiel 4', 11, 'given twice'],
  ['\tdiel 7\n', '', 18, 'this <medium> has no diel'],
  ['z_top 4', 'z_top 0.5', 16, '"lowk" ends below "oxide"'],
  ['v2(4,4,4)', 'v2(4,4)', 6, 'three numbers'],
  ['v2(4,4,4)', 'v2(4,4,1e999)', 6, 'over the limit'],
  ['v2(4,4,4)', 'v2(-4,4,4)', 6, 'no extent in x'],
  ['hvector(0,0,0.55)', 'hvector(0.1,0,0.55)', 20, 'tilted'],
  ['<conductor>', '<conductr>', 28, 'did you mean <conductor>?'],
  ['</medium>', '', 28, '<conductor> cannot be inside the <medium> of line 18'],
  ['</block>', '', 27, 'expected </block>, to close line 20'],
  ['\t\twest', 'wets', 57, 'no conductor is named "wets"; did you mean "west"?'],
  ['</cap3d>', '</cap3d>\n<cap3d>', 61, "outside the file's one <cap3d>"],
  [/<window>[^]*<\/window>/, '', 1, 'no <window>'],
  ['basepoint(0.2,', 'basepoint(-0.2,', 48, /"west" and "east" touch.*x = -0.2, y = -2 to 2/],
])('refuses %s as %j', async (from, to, line, cause) => {
  const message = await refusal(edit(WIRES, from, to), 'in.cap3d');
  expect(message).toMatch(`in.cap3d:${line}: `);
  expect(message).toMatch(cause);
});

test('refuses the file cut off at any point', async () => {
  for (let length = 1; length < WIRES.trimEnd().length; length++) {
    expect(await refusal(WIRES.slice(0, length), 'in.cap3d')).toMatch(/^in.cap3d:\d+: /);
  }
});

test.skipIf(withoutShared)('reads every block and net of the published cases', async () => {
  const folder = `${SHARED}/public/cap3d`;
  const cases = readdirSync(folder).filter((name) => name.endsWith('.cap3d'));
  expect(cases).not.toEqual([]);
  for (const name of cases) {
    const { conductors, regions, masters } = await readStructure(`${folder}/${name}`, {
      onWarning: expect.unreachable,
    });
    const blocks = readFileSync(`${folder}/${name}`, 'latin1').split('<block>').length - 1;
    expect([...conductors, ...regions].flatMap(({ boxes }) => boxes)).toHaveLength(blocks);
    expect(readFileSync(`${folder}/${name.replace('cap3d', 'dspf')}`, 'latin1')).toContain(
      `*|NET ${masters[0]} `,
    );
  }
});

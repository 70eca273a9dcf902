import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { dump, load } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../solvers/structure/errors.js';
import { readStructure } from '../../src/formats/read-structure.js';
import { edit, read, refusal, SHARED, um, WIRES, withoutShared } from './fixtures.js';

const ONE = 'units: um\nconductors: [{ name: a, boxes: [[0, 0, 0, 1, 1, 1]] }]\n';
const EAST = '[0.5, -2, 1, 1.5, 2, 1.5]';

test('reads every kind of entry, in metres and unclipped', async () => {
  const structure = await read(`
units: um
parameters: { s: 2 * w, w: 0.25 }
domain: { box: [5, 5, 4, -5, -5, 0], boundary: { default: Open, zmin: GROUND, xmax: neumann } }
background: { permittivity: 2 }
layers:
  - { name: oxide, top: 1, permittivity: 3.9 }
  - { top: 2, resistivity: 10 ohm cm }
regions:
  - { name: wedge, permittivity: 7, prisms: [{ polygon: [[0, 0], [1, 0], [0, s]], z: [2, 1] }] }
conductors:
  - { name: a, boxes: [[-w, -9, 1, w, 4, 1]] }
  - { name: fill, floating: true, boxes: [[2, 2, 1, 3, 3, 2]] }
masters: [a]
`);
  expect(structure).toEqual({
    dimensions: 3,
    domain: { box: um(-5, -5, 0, 5, 5, 4), boundary: ['open', 'open', 'ground', 'neumann', 'open', 'open'] },
    background: { permittivity: 2 },
    layers: [
      { name: 'oxide', top: 1e-6, permittivity: 3.9 },
      { name: 'layer 2', top: 2e-6, permittivity: 1, resistivity: expect.closeTo(0.1, 12) },
    ],
    regions: [
      {
        name: 'wedge',
        permittivity: 7,
        boxes: [],
        prisms: [{ polygon: [um(0, 0), um(1, 0), um(0, 0.5)], z: um(1, 2) }],
      },
    ],
    conductors: [
      { name: 'a', floating: false, boxes: [um(-0.25, -9, 1, 0.25, 4, 1)], prisms: [] },
      { name: 'fill', floating: true, boxes: [um(2, 2, 1, 3, 3, 2)], prisms: [] },
    ],
    masters: ['a'],
  });
});

test.each([
  ['nm', 1e-9],
  ['UM', 1e-6],
  ['\u00b5m', 1e-6],
  ['\u03bcm', 1e-6],
  ['mm', 1e-3],
  ['m', 1],
  ['Mil', 25.4e-6],
])('one %s is %d m', async (unit, metres) => {
  const { conductors } = await read(edit(ONE, 'um', unit));
  expect(conductors[0].boxes[0][3] / metres).toBeCloseTo(1, 14);
});

test.each([
  ['0.5', 0.5],
  ['10 ohm cm', 0.1],
  ['10ohm*cm', 0.1],
  ['10 Ohm-cm', 0.1],
  ['10 OHM CM', 0.1],
  ['2 k\u03a9·m', 2000],
  ['1.7 \u00b5\u2126 cm', 1.7e-8],
  ['3 mohm m', 3e-3],
  ['3 Mohm m', 3e6],
  ['2 * r_ohm ohm um', 8e-6],
  ['r_ohm / 8', 0.5],
])('a resistivity of %s is %d ohm m', async (text, ohmMetres) => {
  const { background } = await read(`${ONE}parameters: { r_ohm: 4 }\nbackground:\n  resistivity: ${text}`);
  expect(background.resistivity / ohmMetres).toBeCloseTo(1, 12);
});

describe('the same file written another way', () => {
  const data = load(WIRES);
  test.each([
    ['JSON', JSON.stringify(data)],
    ['JSON indented with tabs', JSON.stringify(data, null, '\t')],
    ['JSON with tabs and a trailing comma', JSON.stringify(data, null, '\t').replace(/\n}$/, ',\n}')],
    ['JSON with numbers in quotes', JSON.stringify(data, (_, x) => (typeof x === 'number' ? `${x}` : x))],
    ['block YAML', dump(data)],
    ['document markers', `%YAML 1.2\n---\n${WIRES}...\n---\n`],
    ['other spellings of numbers', edit(WIRES, EAST, '[.5, -2., +1, 15E-1, 02, !!float 1.50]')],
    ['swapped corners', edit(WIRES, EAST, '[1.5, -2, 1.5, 0.5, 2, 1]')],
    ['a typographic minus', edit(WIRES, '-1.5', '\u22121.5')],
    ['blank sections', `${WIRES}regions:\nparameters: ~\nbackground: null\n`],
    ['a merged mapping', edit(WIRES, 'top: 2, permittivity: 7', '<<: { top: 9, permittivity: 7 }, top: 2')],
  ])('%s', async (_, text) => {
    expect(await read(text)).toEqual(await read(WIRES));
  });
});

test('a box used twice through an alias is scaled once', async () => {
  const { regions, conductors } = await read(
    'units: um\nregions: [{ boxes: &b [[0, 0, 0, 1, 1, 1]] }, { boxes: *b }]\nconductors: [{ name: a, boxes: *b }]',
  );
  for (const { boxes } of [...regions, ...conductors]) expect(boxes).toEqual([um(0, 0, 0, 1, 1, 1)]);
});

test.each(['007', '1e3', '1.50', 'true', 'null'])('the name %s stays as typed', async (name) => {
  const box = '"boxes": [[0, 0, 0, 1, 1, 1]]';
  for (const text of [
    `units: um\nmasters: [${name}]\nconductors:\n  - { name: ${name}, ${box} }`,
    `units: um\nmasters:\n  - ${name}\nconductors:\n  - { name: ${name}, ${box} }`,
    `---\n{ units: um, masters: [${name}], conductors: [{ name: ${name}, ${box} }] }`,
    `{"units": "um", "masters": [${name}], "conductors": [{"name": "${name}", ${box}}]}`,
    `{"units": "um", "masters": ["${name}"], "conductors": [{"name": ${name}, ${box}}]}`,
  ]) {
    expect(await read(text)).toMatchObject({ masters: [name], conductors: [{ name }] });
  }
});

test('any names and boxes come back from YAML and JSON alike', async () => {
  const names = fc.uniqueArray(
    fc.string({ unit: 'grapheme', minLength: 1 }).filter((name) => name.trim() !== ''),
    { minLength: 1 },
  );
  await fc.assert(
    fc.asyncProperty(names, fc.double({ min: 0.01, max: 0.9, noNaN: true }), async (list, width) => {
      const data = {
        units: 'm',
        conductors: list.map((name, i) => ({ name, boxes: [[i, 0, 0, i + width, 1, 1]] })),
      };
      for (const text of [JSON.stringify(data), dump(data), dump(data, { flowLevel: 2 })]) {
        expect((await read(text)).conductors).toMatchObject(data.conductors);
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

describe('a cross-section', () => {
  const SECTION = 'units: um\ndimensions: 2\nconductors: [{ name: a, boxes: [[0, 1, 2, 1.5]] }]\n';

  test('is a slice between mirrors', async () => {
    const { domain, conductors } = await read(`${SECTION}domain: { box: [-9, 0, 9, 4], boundary: ground }`);
    expect(domain).toEqual({
      box: um(-9, 0, 0, 9, 2, 4),
      boundary: ['ground', 'neumann', 'ground', 'ground', 'neumann', 'ground'],
    });
    expect(conductors[0].boxes).toEqual([um(0, 0, 1, 2, 2, 1.5)]);
  });

  test('without a domain is open, clear of every shape', async () => {
    const { domain, regions } = await read(`${SECTION}regions: [{ boxes: [[-1, 0, 3, 1]] }]`);
    expect(domain).toEqual({
      box: um(-5, 0, -4, 7, 2, 5.5),
      boundary: ['open', 'neumann', 'open', 'open', 'neumann', 'open'],
    });
    expect(regions[0].boxes).toEqual([um(-1, 0, 0, 3, 2, 1)]);
  });

  test.each([
    [
      'domain: { box: [-9, 0, 9, 4], boundary: { ymin: ground } }',
      /:4: .*ymin: a cross-section has the faces/,
    ],
    ['domain: { box: [0, 0, 0, 1, 1, 1] }', /:4: .*4 numbers, \[x0, z0, x1, z1\], not 6/],
    ['regions: [{ prisms: [{}] }]', /:4: .*boxes only/],
    ['domain: { box: [-9, 1, 9, 4], boundary: ground }', /:3: .*touches.*\(at x = 0 to 2, z = 1 um\)/],
  ])('refuses %s', async (line, message) => {
    expect(await refusal(SECTION + line)).toMatch(message);
  });
});

describe('a fault gives its line and cause', () => {
  const prism = (polygon) => `prisms: [{ polygon: ${polygon}, z: [1, 2] }]`;
  test.each([
    [
      'permittivity: 7',
      'permitivity: 7',
      6,
      'layer "nitride": unknown key "permitivity"; did you mean "permittivity"?',
    ],
    ['units', 'unit', 2, 'unknown key "unit"; did you mean "units"?'],
    ['units: um\n', '', 1, 'units: missing; give one of nm, um, mm, m, mil'],
    ['um', 'furlong', 2, '"furlong" is not known; choose from nm, um'],
    ['format: 1', 'format: 99\nnovelty: 1', 1, 'format: 99 is newer'],
    ['format: 1', 'dimensions: 4', 1, 'expected one of 2, 3, not 4'],
    ['neumann', 'nuemann', 3, 'did you mean "neumann"?'],
    ['zmin', 'zmn', 3, 'did you mean "zmin"?'],
    ['4, 4, 4]', '4, 4, 0]', 3, 'the domain has no extent in z'],
    ['3.9', '-3.9', 5, 'layer "oxide", permittivity: must be above 0, not -3.9'],
    ['3.9', '', 5, 'permittivity: expected a number or an expression, not a blank'],
    ['3.9', '3,9', 5, 'write decimals with a point'],
    ['permittivity: 7', 'resistivity: 0', 6, 'resistivity: must be above 0'],
    ['permittivity: 7', 'resistivity: 5 ohm', 6, '"5 ohm" is not a resistivity'],
    ['top: 2', 'top:2', 6, 'put a space after the colon'],
    ['top: 2', 'top: 0.5', 6, 'layer "nitride", top: 0.5 is not above 1, the top of "oxide"'],
    ['top: 2', 'top: 2, top: 3', 6, 'the key "top" is given twice'],
    ['[0.5,', '[0,5,', 9, 'conductor "east", boxes[0]: a box is 6 numbers'],
    ['[0.5,', '[.nan,', 9, 'conductor "east", boxes[0][0]: ".nan": not a number'],
    ['[0.5,', '[1e999,', 9, 'not Infinity'],
    ['[0.5,', '[1e300,', 9, 'over the limit'],
    ['[0.5,', '[[0.5],', 9, 'expected a number or an expression, not a list'],
    [`[${EAST}]`, EAST, 9, 'boxes are a list of them'],
    [`[${EAST}]`, '[]', 9, 'conductor "east": it has no shapes'],
    ['name: east', 'name: west', 9, 'conductor "west": an earlier conductor has this name'],
    ['name: east', 'name: ground', 9, 'the grounded faces already go by the name "ground"'],
    ['name: east', 'name: " "', 9, 'a name cannot be blank'],
    ['name: east, ', '', 9, 'conductors[1].name: missing'],
    ['name: east', 'name: east, floating: maybe', 9, 'expected true or false, not "maybe"'],
    ['name: east', 'name: east, flaoting: true', 9, 'did you mean "floating"?'],
    ['name: east', 'name: east, __proto__: {}', 9, 'unknown key "__proto__"'],
    ['name: east', 'name: "\\e[2J", x: 1', 9, 'conductor "\\u001b[2J"'],
    [
      'layers:',
      'masters:\n  - west\n  - eats\nlayers:',
      6,
      'no conductor is named "eats"; did you mean "east"?',
    ],
    ['layers:', 'masters: [west, west]\nlayers:', 4, '"west" is listed twice'],
    ['layers:', 'masters: [ground]\nlayers:', 4, 'the grounded faces have no row'],
    ['units: ', 'units:\u00a0', 2, 'a no-break space'],
    ['format', '```yaml\nformat', 1, 'a Markdown fence'],
    ['layers:', '---\nlayers:', 5, 'a second document'],
    ['  - { name: east', '\t- { name: east', 9, 'not valid YAML'],
    ['1.5, 2, 1.5]] }', '1.5', 9, 'cut off'],
    ['[0.5, -2', '[-0.5, -2', 9, /"west" and "east" touch.*\(at x = -0.5, y = -2 to 2, z = 1 to 1.5 um\)/],
    [EAST, '[50, -2, 1, 51, 2, 1.5]', 9, /"east" .*outside the domain/],
    [EAST, `${EAST},\n      [3, 0, 0, 3.5, 1, 1]`, 10, /"east" touches "ground"/],
    [`boxes: [${EAST}]`, prism('[[0, 0], [1, 1]]'), 9, '3 vertices or more'],
    [`boxes: [${EAST}]`, prism('[[0, 0], [2, 1], [2, 0], [0, 2]]'), 9, 'crosses itself'],
  ])('%j as %j', async (from, to, line, cause) => {
    const message = await refusal(edit(WIRES, from, to));
    expect(message).toMatch(`in.yaml:${line}: `);
    expect(message).toMatch(cause);
  });

  test.each([
    ['# nothing yet\n', 'empty'],
    ['{\n// lengths\n"units": "um"}', 'in.yaml:2: not valid YAML or JSON: a comment starts with "#"'],
    ['just some words', 'not a structure file'],
    ['[1, 2]', 'not a structure file'],
    ['units: um\nconductors: []', 'at least one conductor'],
    [ONE.replace('name: a', 'name: a, floating: true'), 'at least one conductor that does not float'],
    ['{"units": "um",\n"units": "nm"}', 'in.yaml:2: the key "units" is given twice'],
    ['{"units": "um",\n"conductors": [{"name": "a:b",\n"n\\u0061me": "c"}]}', /in.yaml:3: the key .* twice/],
    ['{"units": "um"\n"conductors": []}', 'in.yaml:2: not valid YAML or JSON'],
  ])('%j', async (text, cause) => {
    expect(await refusal(text)).toMatch(cause);
  });

  test('wherever it lies, in any layout', async () => {
    const layouts = [
      dump,
      (data) => dump(data, { flowLevel: 4, noArrayIndent: true }),
      (data) => JSON.stringify(data, null, '\t'),
    ];
    await fc.assert(
      fc.asyncProperty(
        fc.nat(2),
        fc.nat(2),
        fc.nat(5),
        fc.constantFrom(...layouts),
        async (c, b, k, layout) => {
          const conductors = ['boxes', 'name', '0'].map((name, i) => ({
            name,
            boxes: [0, 1, 2].map((y) => [2 * i, y, 0, 2 * i + 1, y + 1, 1]),
          }));
          conductors[c].boxes[b][k] = 'wrong';
          const text = layout({ units: 'um', conductors });
          const line = text.split('\n').findIndex((words) => words.includes('wrong')) + 1;
          expect(await refusal(text)).toMatch(`in.yaml:${line}: `);
        },
      ),
      { seed: 2, numRuns: 100 },
    );
  });
});

test('warns of two layers with one name, and keeps both', async () => {
  const warnings = [];
  const { layers } = await read(edit(WIRES, 'nitride', 'oxide'), 'in.yaml', (message) =>
    warnings.push(message),
  );
  expect(layers).toHaveLength(2);
  expect(warnings).toEqual([expect.stringContaining('in.yaml:6: two layers are named "oxide"')]);
});

describe('limits', () => {
  const level = (i) => `  a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`).join(', ')}]\n`;
  test.each([
    [
      'an alias blow-up',
      `parameters:\n  a0: &a0 [1, 1]\n${Array.from({ length: 12 }, (_, i) => level(i)).join('')}`,
      /:10: aliases expand/,
    ],
    ['an alias inside itself', 'layers: &a [*a]', /alias/],
    ['deep YAML', `layers: ${'['.repeat(100_000)}`, /:1: nesting is over the limit/],
    [
      'deep JSON',
      `{"layers": ${'['.repeat(100_000)}${']'.repeat(100_000)}}`,
      /:1: nesting is over the limit/,
    ],
    ['too many values', `{"layers": [${'0,'.repeat(40_000_000)}0]}`, /:1: .*limit of 40000000 values/],
  ])('refuse %s', async (_, text, message) => {
    expect(await refusal(text)).toMatch(message);
  });

  test('leave room for more entries than a call takes arguments', async () => {
    const conductors = Array.from({ length: 150_000 }, (_, i) => ({
      name: `n${i}`,
      boxes: [[2 * i, 0, 2 * i + 1, 1]],
    }));
    const structure = await read(JSON.stringify({ units: 'nm', dimensions: 2, conductors }));
    expect(structure.conductors).toHaveLength(150_000);
  });
});

test.each(readdirSync('structures').filter((name) => /\.(yaml|json|cap3d)$/.test(name)))(
  'damage to %s is read or refused with a line, and never crashes',
  async (name) => {
    const text = readFileSync(`structures/${name}`, 'utf8');
    await read(text, name);
    const junk = fc.constantFrom(
      '',
      '\n',
      ',',
      ':',
      '[',
      ']',
      '{',
      '}',
      '<',
      '>',
      '(',
      '"',
      '-',
      '0',
      '1e9',
      '*',
      '&a ',
      '? ',
      'null',
    );
    await fc.assert(
      fc.asyncProperty(fc.nat(text.length), fc.nat(12), junk, async (at, cut, put) => {
        await read(text.slice(0, at) + put + text.slice(at + cut), name, () => {}).catch((error) => {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toMatch(/\.\w+:\d+: \S/);
        });
      }),
      { seed: 3, numRuns: 300 },
    );
  },
);

test.skipIf(withoutShared)('reads every reference case', async () => {
  const cases = readdirSync(`${SHARED}/golden`).filter((name) => name.endsWith('.expected.json'));
  expect(cases).not.toEqual([]);
  for (const name of cases) {
    const { masters } = JSON.parse(readFileSync(`${SHARED}/golden/${name}`, 'utf8'));
    const { conductors } = await readStructure(`${SHARED}/golden/${name.replace('.expected', '')}`);
    expect(conductors.map((conductor) => conductor.name)).toEqual(expect.arrayContaining(masters));
  }
});

test("reads the manual's example", async () => {
  const [, example] = /```yaml\n([^]*?)```/.exec(readFileSync('docs/structure-files.md', 'utf8'));
  expect((await read(example)).conductors.map(({ name }) => name)).toEqual(['clk', 'fill', 'pad']);
});

// The shipped JSON Schema, judged by a validator that shares no code with the reader.
import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import yaml from 'js-yaml';
import { expect, test } from 'vitest';
import { structureFile } from '../../src/formats/structure/schema.js';
import { read, refusal } from '../formats/fixtures.js';
import { succeed } from '../support/process.js';
import { PAGES, tokensOf } from './pages.js';

const SHIPPED = readFileSync('dist/structure.schema.json', 'utf8');
const accepts = new Ajv({ strictTypes: false }).compile(JSON.parse(SHIPPED));

const FILES = ['structures', 'golden']
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((file) => /(?<!\.expected|lookups)\.(yaml|json)$/.test(file));
const EXAMPLES = PAGES.flatMap((page) =>
  tokensOf(page, 'code')
    .filter(({ lang, text }) => lang === 'yaml' && text.includes('conductors:'))
    .map(({ text }) => [page, text]),
);

const shapes = () => ({
  boxes: [[0, 0, 1, 'w', 1, 2]],
  prisms: [
    {
      polygon: [
        [2, 0],
        [3, 0],
        [2, 1],
      ],
      z: [1, 2],
    },
  ],
});
const EVERY_KEY = {
  $schema: 'structure.schema.json',
  format: 1,
  units: 'um',
  dimensions: 3,
  parameters: { w: 1 },
  domain: {
    box: [-4, -4, 0, 4, 4, 4],
    boundary: {
      default: 'open',
      xmin: 'open',
      xmax: 'open',
      ymin: 'open',
      ymax: 'open',
      zmin: 'ground',
      zmax: 'open',
    },
  },
  background: { permittivity: 2, resistivity: 1 },
  layers: [{ name: 'oxide', top: 1, permittivity: 3.9, resistivity: 1 }],
  regions: [{ name: 'coat', permittivity: 7, resistivity: 1, ...shapes() }],
  conductors: [{ name: 'a', floating: false, ...shapes() }],
  masters: ['a'],
};
const VALUES = [
  ...[
    undefined,
    null,
    true,
    0,
    1,
    2,
    2.5,
    '',
    ' ',
    '1',
    '2',
    '4',
    'w',
    'NM',
    'µm',
    ' mil ',
    'inch',
    'Yes',
    'nope',
  ],
  ...[
    'Ground',
    'grounded',
    [],
    [1],
    [1, 2],
    [1, 2, 3],
    ['a'],
    [[]],
    [{}],
    {},
    { stray: 1 },
    { zmin: 'open' },
  ],
];

/** Every copy of `value` with one part, at any depth, replaced or left out, or with one key added. */
function* edits(value) {
  yield* VALUES;
  if (typeof value !== 'object') return;
  if (!Array.isArray(value)) yield { ...value, stray: 1 };
  for (const [key, part] of Object.entries(value))
    for (const edited of edits(part))
      yield Array.isArray(value) ? value.with(Number(key), edited) : { ...value, [key]: edited };
}

test('`greenwalk schema` prints the file that is shipped', () => {
  expect(succeed('schema').stdout).toBe(SHIPPED);
});

test.each([...FILES.map((file) => [file, readFileSync(file, 'utf8')]), ...EXAMPLES])(
  'accepts %s',
  (_, text) => {
    accepts(yaml.load(text, { schema: yaml.CORE_SCHEMA }));
    expect(accepts.errors).toBeNull();
  },
);

test("gives the verdict of the reader's schema on every small edit, and counts a box's numbers too", () => {
  const texts = [...edits(EVERY_KEY)].map((edited) => JSON.stringify(edited ?? null));
  const hasOddBox = ({ domain, regions, conductors }) =>
    [domain?.box, ...[...(regions ?? []), ...conductors].flatMap(({ boxes }) => boxes ?? [])].some(
      (box) => box && box.length !== 4 && box.length !== 6,
    );
  const isRight = (file) => structureFile.safeParse(file).success && !hasOddBox(file);
  expect(texts.filter((text) => accepts(JSON.parse(text)) !== isRight(JSON.parse(text)))).toEqual([]);
  const accepted = texts.filter((text) => accepts(JSON.parse(text))).length;
  expect(Math.min(accepted, texts.length - accepted)).toBeGreaterThan(500);
});

test('describes every key, and the edits above start from them all', () => {
  const keys = new Map();
  JSON.parse(SHIPPED, (key, value) => {
    if (key === 'properties')
      for (const [name, { description }] of Object.entries(value)) keys.set(name, description);
    return value;
  });
  expect(keys.has('polygon')).toBe(true);
  for (const [name, description] of keys) {
    expect(description, name).toMatch(/\w.*\.$/);
    expect(JSON.stringify(EVERY_KEY)).toContain(`"${name}":`);
  }
});

test('the reader takes a file that points at the schema', async () => {
  expect((await read(JSON.stringify(EVERY_KEY), 'in.json')).conductors).toHaveLength(1);
});

test('an unknown key is answered with all the keys of a structure', async () => {
  expect(await refusal('units: um\nfoo: 1\n')).toMatch(/choose from format, .*, masters$/);
});

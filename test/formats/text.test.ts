import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { MAX_BYTES } from '../../src/formats/input/limits.js';
import { readSource } from '../../src/formats/input/text.js';
import { WAYS_TO_SAVE } from '../support/mutations.js';
import { read, refusal, save, scratch, WIRES } from './fixtures.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.each([
  ['in.yaml', WIRES.replace('east', 'über_µ')],
  ['in.json', readFileSync('structures/cube.json', 'utf8').replace('cube', 'über_µ')],
  ['in.cap3d', readFileSync('structures/two-wires.cap3d', 'utf8').replace('east', 'über_µ')],
])('%s', (name, text) => {
  test.each(Object.entries(WAYS_TO_SAVE))('reads the same as %s', async (_, encode) => {
    const structure = await read(encode(text), name, () => {});
    expect(structure).toEqual(await read(text, name));
    expect(structure.conductors.at(-1).name).toBe('über_µ');
  });
});

test.each(Object.entries(WAYS_TO_SAVE))('a fault keeps its line in %s', async (_, encode) => {
  expect(await refusal(encode(WIRES.replace('top: 2', 'top: x')))).toMatch(/^in.yaml:6: /);
});

test.each([
  ['nothing', '', 'in.yaml:1: the file is empty'],
  ['blanks', ' \r\n\t\n', 'in.yaml:1: the file is empty'],
  ['binary data', Buffer.from('PK\x03\x04\n\0 some archive'), 'in.yaml:2: this is not text'],
  ['cut-off gzip', gzipSync(WIRES).subarray(0, 60), 'gzip data is damaged or cut off'],
  ['cut-off UTF-16', utf16(WIRES).subarray(0, 61), 'UTF-16 that is damaged'],
])('refuses %s', async (_, content, message) => {
  expect(await refusal(content)).toContain(message);
});

test('warns of a line read as Latin-1, unless it is a comment, and keeps the UTF-8 of the others', async () => {
  const warnings = [];
  const mixed = Buffer.concat([Buffer.from('# µm\nà\n', 'latin1'), Buffer.from('é')]);
  const { text } = await readSource(save('mixed', mixed), (message) => warnings.push(message));
  expect(text).toBe('# µm\nà\né');
  expect(warnings).toEqual([expect.stringContaining('mixed:2: not UTF-8, so read as Latin-1')]);
});

test('refuses a missing file and a folder', async () => {
  await expect(readSource(join(scratch, 'absent'))).rejects.toThrow(
    /absent: cannot read the file: no such file/,
  );
  await expect(readSource(scratch)).rejects.toThrow('this is a folder');
});

test('refuses a file past the size limit, gzipped or not', async () => {
  const sparse = save('large.yaml', '');
  truncateSync(sparse, MAX_BYTES + 1);
  await expect(readSource(sparse)).rejects.toThrow('over the limit of 400 MiB');
  const mebibyte = gzipSync(Buffer.alloc(2 ** 20, ' '));
  expect(await refusal(Buffer.concat(Array(401).fill(mebibyte)))).toContain('over the limit of 400 MiB');
});

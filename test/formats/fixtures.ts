import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { InputError } from '../../solvers/structure/errors.js';
import { readStructure } from '../../src/formats/read-structure.js';

export const scratch = mkdtempSync(join(tmpdir(), 'greenwalk-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export const SHARED = '../shared';

/** In CI nothing skips: a missing folder fails there. */
export const withoutShared = !existsSync(SHARED) && process.env.CI !== 'true';

export const WIRES = `format: 1
units: um
domain: { box: [-4, -4, 0, 4, 4, 4], boundary: { default: neumann, zmin: ground } }
layers:
  - { name: oxide, top: 1, permittivity: 3.9 }
  - { name: nitride, top: 2, permittivity: 7 }
conductors:
  - { name: west, boxes: [[-1.5, -2, 1, -0.5, 2, 1.5]] }
  - { name: east, boxes: [[0.5, -2, 1, 1.5, 2, 1.5]] }
`;

export function save(name, content) {
  const path = join(scratch, name);
  writeFileSync(path, content);
  return path;
}

/** Fails on any warning that the test did not ask to hear. */
export function read(content, name = 'in.yaml', onWarning = expect.unreachable) {
  return readStructure(save(name, content), { onWarning });
}

/** The message that the content is refused with, from the file's own name on. */
export async function refusal(content, name = 'in.yaml') {
  const error = await read(content, name).then(
    () => expect.unreachable('the file was accepted'),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error.message.slice(scratch.length + 1);
}

/** Like `replace`, but the text to replace must be there. */
export function edit(text, from, to) {
  expect(text).toMatch(from);
  return text.replace(from, () => to);
}

export const um = (...lengths) => lengths.map((x) => expect.closeTo(x * 1e-6, 17));

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { areaVector } from '../../solvers/charge/surface/facets.js';
import { readStructure } from '../../src/index.js';
import { save, scratch } from '../formats/fixtures.js';
import { panelsIn } from '../support/panels.js';

const PLATE = 'File p\n0 a plate\nT a 0 0 0  1 0 0  0 1 0\nEnd\n';
const mediumAbove = ({ corners, front, back }) => (areaVector(corners)[2] > 0 ? front : back);

it('adds the offsets of nested lists, and takes the innermost medium', async () => {
  const { panels, fullNames, conductors } = await panelsIn(
    `* title\nC pair 9 0 0 10\nC p 2-j0.5 0 0 0\nFile pair\nC p 3 1 0 0\nC p 4 0 0 2\nEnd\n${PLATE}`,
    { perMetre: 1000 },
  );
  expect(panels.map(({ corners, front }) => [corners[0], front])).toEqual([
    [
      [0.001, 0, 0.01],
      [3, 0],
    ],
    [
      [0, 0, 0.012],
      [4, 0],
    ],
    [
      [0, 0, 0],
      [2, -0.5],
    ],
  ]);
  expect(fullNames).toEqual(['g1_1_a', 'g1_2_a', 'g2_a']);
  expect(conductors).toEqual(fullNames);
});

it('joins, renames and merges conductors, and drops the group from a name that is the only one', async () => {
  const { panels, conductors } = await panelsIn(
    `C p 1 0 0 0 +\nC p 1 0 0 1\nC p 1 0 0 2\nC p 1 0 0 3\nN g1_a low\nN g3_a low\n${PLATE}`,
  );
  expect(conductors).toEqual(['low', 'a']);
  expect(panels.map(({ conductor }) => conductor)).toEqual([0, 0, 1, 0]);
});

it("counts groups as each program does: FastCap's end at an interface", async () => {
  const list = `C p 1 0 0 0 +\nD p 1 2 0 0 1 0 0 9\nC p 1 0 0 2\n`;
  expect((await panelsIn(list + PLATE)).fullNames).toEqual(['g1_a']);
  expect((await panelsIn(`${list}G bit\nC p 1 0 0 3\n${PLATE}`)).fullNames).toEqual([
    'a%GROUP1',
    'a%GROUP2',
    'a%bit',
  ]);
});

it("does not move a list's reference point with the panels, but moves a panel's own", async () => {
  const own = 'File own\nT d 0 0 0  0 1 0  1 0 0  0 0 -1\nEnd\n';
  const { panels } = await panelsIn(
    `C p 1 0 0 0\nD p 2 3 0 0 5 0 0 1\nD p 2 3 0 0 5 0 0 1 -\nD own 2 3 0 0 -5 0 0 0\n${PLATE}${own}`,
  );
  expect(panels.slice(1).map((panel) => mediumAbove(panel)[0])).toEqual([3, 2, 3]);
});

it('is the same with blank lines, indentation, lower case, colours and no last newline', async () => {
  const plain = await panelsIn(`* title\nC p 3.0-j0.02 0 0 1 +\nC p 1 0 0 0\n${PLATE}`);
  const loose = await panelsIn(
    'The title\r\n\r\n  c\tp 3.0 - J 0.02 0 0 1 + 0xd8d8d8ff\r\n% note\r\nc p 1 0 0 0 * why\r\nfile p\r\n t a 0 0 0 1 0 0 0 1 0',
  );
  expect(loose.panels).toEqual(plain.panels);
});

it('finds files beside the list, whatever their slashes and case', async () => {
  mkdirSync(join(scratch, 'parts'));
  save('parts/Plate.TXT', '0\nT a 0 0 0 1 0 0 0 1 0\n');
  expect((await panelsIn('C parts\\plate.txt 1 0 0 0')).panels).toHaveLength(1);
});

it('warns of all that it passes over', async () => {
  const onWarning = vi.fn();
  await panelsIn(`C p 1 0 0 0 blue\nsome words\nN b c\n${PLATE}`, { onWarning });
  expect(onWarning.mock.calls.flat()).toEqual([
    expect.stringMatching(/lst:1: "blue" after the statement is ignored \(and so for 1 more/),
    expect.stringMatching(/lst:3: no conductor "b"/),
  ]);
});

it.each([
  ['*\nC input.lst 1 0 0 0', /lst:2: "input.lst" includes itself/],
  ['C a 1 0 0 0\nFile a\nC b 1 0 0 0\nEnd\nFile b\nC a 1 0 0 0\nEnd', /lst:6: "a" includes itself/],
  ['C nowhere 1 0 0 0', /lst:1: there is no file "nowhere"/],
  ['Q a 0 0 0 1 0 0 1 1 0 0 1', /lst:1: Q takes a name and 12 numbers.*found 11/],
  ['*\nT a 0 0 0 1,5 0 0 0 1 0', /lst:2: .*found 3, then "1,5"/],
  ['*\nO a 0 0 0 1 0 0 0 1 0', /lst:2: "O" starts no statement/],
  [`C p 0 0 0 0\n${PLATE}`, /lst:1: a permittivity must be above 0/],
  [`C p 1 0 0\n${PLATE}`, /lst:1: in 3-D .*"2D".* found 2/],
  ['* my2dchip\nT a 0 0 0 1 0 0 0 1 0', /lst:2: T is a 3-D panel, but "2D"/],
  [`D p 1 2 0 0 0 5 5 0\n${PLATE}`, /lst:4: the reference point is in this panel's plane/],
  [`D p 1 2 0 0 0 0 0 1\n${PLATE}`, /there is no conductor's panel/],
])('refuses %j', async (text, message) => {
  await expect(panelsIn(text)).rejects.toThrow(message);
});

it('is not taken for a structure file', async () => {
  await expect(readStructure(save('plate.txt', PLATE))).rejects.toThrow(
    'this is a FastCap or FasterCap file',
  );
});

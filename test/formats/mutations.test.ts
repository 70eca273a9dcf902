// Every reader, and the stage after it, on good files saved in other ways, cut short, and changed at random.
import { gzipSync } from 'node:zlib';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solvers/structure/errors.js';
import { differenceOf, mutantsOf, WAYS_TO_SAVE, WAYS_TO_SPACE } from '../support/mutations.js';
import { findBadNumber, READERS } from '../support/readers.js';
import { save } from './fixtures.js';

const [MUTANTS, CUTS] = [80, 25];

const withTabs = (text) => text.replace(/"[^"\n]*"|(?<=\S) +/g, (found) => (found[0] === '"' ? found : '\t'));

describe.each(READERS)('$name', ({ name, content, open, recase, isWhole }) => {
  /** Anything thrown but an InputError fails the test. */
  async function outcomeOf(saved) {
    const warnings = [];
    try {
      return { result: await open(save(name, saved), (message) => warnings.push(message)), warnings };
    } catch (error) {
      if (error instanceof InputError) return { refusal: error.message };
      throw new Error(differenceOf(content, saved), { cause: error });
    }
  }

  it('gives the same however it is saved', async () => {
    const clean = await outcomeOf(content);
    expect(clean).toMatchObject({ warnings: [] });
    const ways =
      typeof content === 'string'
        ? // In YAML the blanks after a dash are indentation, where a tab is forbidden.
          { ...WAYS_TO_SAVE, ...WAYS_TO_SPACE, recase, tabs: !name.endsWith('.yaml') && withTabs }
        : { gzip: gzipSync, 'padded to a block': (bytes) => Buffer.concat([bytes], 2048) };
    for (const [way, resave] of Object.entries(ways))
      if (resave) expect(await outcomeOf(resave(content)), way).toEqual(clean);
  });

  it('is not taken for whole when it is cut short', async () => {
    const clean = await outcomeOf(content);
    for (let k = 0; k < CUTS; k++) {
      const start = content.slice(0, Math.floor((k * content.length) / CUTS));
      const outcome = await outcomeOf(start);
      if (outcome.warnings?.length === 0 && !isWhole?.(start))
        expect(outcome, differenceOf(content, start)).toEqual(clean);
    }
  });

  it('is refused, or gives numbers that make sense, after any one change', async () => {
    const mutants = mutantsOf(content, seedrandom(name));
    let located = 0;
    for (let k = 0; k < MUTANTS; k++) {
      const mutant = mutants.next().value.content;
      const { result, refusal = '' } = await outcomeOf(mutant);
      expect(findBadNumber(result), differenceOf(content, mutant)).toBeUndefined();
      expect(refusal).not.toMatch(/undefined|\[object|\n/);
      located += Number(/:\d+: |: at byte \d+: /.test(refusal));
    }
    expect(located).toBeGreaterThan(0);
  });
});

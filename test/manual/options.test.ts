// The table of commands against the manual, and its own examples.
import { describe, expect, test } from 'vitest';
import { COMMANDS } from './commands.js';
import { PAGES, textOf, tokensOf } from './pages.js';
import { expectToStart, withoutBash } from './shell.js';

const INDEX = 'docs/command-line.md';
const OF_OTHER_PROGRAMS = ['--silent', '--omit', '--global', '--partition', '--cpus-per-task'];

const flagsIn = (text) => text.match(/(?<![\w-])--[a-z][a-z-]*/g) ?? [];

/** Those that the command's row of the index links to. */
function pagesOf(name) {
  const rows = tokensOf(INDEX, 'table').flatMap(({ rows }) => rows);
  const row = rows.find(([first]) => first.text.includes(`\`${name}\``));
  expect(row, `${INDEX} has no row for ${name}`).toBeDefined();
  return [...row.at(-1).text.matchAll(/\(([\w-]+\.md)/g)].map(([, page]) => `docs/${page}`);
}

describe.each(COMMANDS.map((command) => [command.name, command]))('%s', (name, { options, examples }) => {
  test('has every option in its pages', () => {
    const documented = pagesOf(name).flatMap((page) => flagsIn(textOf(page)));
    expect(Object.keys(options).filter((option) => !documented.includes(`--${option}`))).toEqual([]);
  });

  test.skipIf(withoutBash)('has examples in its help that lack only the files', () => {
    expect(examples).not.toEqual([]);
    for (const [example] of examples) {
      const [command] = /\$0 [^|)]*/.exec(example);
      expect(command).toContain(`$0 ${name}`);
      expectToStart(command.replace('$0', 'greenwalk'));
    }
  });
});

test.each(PAGES)('%s names no option that does not exist', (page) => {
  const ours = COMMANDS.flatMap(({ options }) => Object.keys(options).map((option) => `--${option}`));
  const known = [...ours, '--help', '--version', ...OF_OTHER_PROGRAMS];
  const named = tokensOf(page, 'codespan').flatMap(({ text }) => flagsIn(text));
  expect(named.filter((flag) => !known.includes(flag))).toEqual([]);
});

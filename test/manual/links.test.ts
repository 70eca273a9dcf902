import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Slugger from 'github-slugger';
import { expect, test } from 'vitest';
import { PAGES, tokensOf } from './pages.js';

const plain = ({ tokens, text }) => (tokens ? tokens.map(plain).join('') : text);

function anchorsOf(page) {
  const slugger = new Slugger();
  return tokensOf(page, 'heading').map((heading) => slugger.slug(plain(heading)));
}

const linksOf = (page) =>
  tokensOf(page, 'link', 'image')
    .filter(({ href }) => !/^\w+:/.test(href))
    .map(({ href }) => {
      const [path, anchor] = href.split('#');
      return { href, anchor, file: path ? join(dirname(page), path) : page };
    });

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken.map(({ href }) => href)).toEqual([]);
});

test.each(PAGES)('the source files that %s names exist', (page) => {
  const paths = tokensOf(page, 'codespan')
    .map(({ text }) => text)
    .filter((text) => /^(solvers|src|structures|golden|bench|test|scripts|\.ci)\/[a-z\d./-]*$/.test(text));
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

test('every page can be reached from the README', () => {
  const reached = new Set(['README.md']);
  for (const page of reached)
    for (const { file } of linksOf(page)) if (PAGES.includes(file)) reached.add(file);
  expect(PAGES.filter((page) => !reached.has(page))).toEqual([]);
});

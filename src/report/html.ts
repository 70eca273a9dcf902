// One file that holds its data, its script and its style, and may load nothing else.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import manifest from '../../package.json' with { type: 'json' };
import { assetPath } from '../../solvers/runtime/assets.js';
import { printable } from '../formats/plain-text.js';
import type { Page } from './figures.js';
import { pack } from './pack.js';

function escaped(text: string): string {
  return text.replace(/[&<>]/g, (c) => `&#${c.charCodeAt(0)};`);
}

export function toHtml(page: Page): string {
  const [script, style, licences] = ['page.js', 'page.css', 'page-licences.txt'].map((name) =>
    readFileSync(assetPath(name), 'utf8'),
  );
  const digest = createHash('sha256').update(script).digest('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${digest}'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(printable(page.title))} · Greenwalk</title>
<style>${style}</style>
</head>
<body>
<main><noscript>This page needs JavaScript to draw its figures.</noscript></main>
<footer><details><summary>Made by Greenwalk ${manifest.version}. Drawn with three.js and Observable Plot, under these licences.</summary>
<pre>${escaped(licences)}</pre></details></footer>
<script id="data" type="application/octet-stream">${pack(page)}</script>
<script>${script}</script>
</body>
</html>
`;
}

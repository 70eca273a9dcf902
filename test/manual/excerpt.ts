// Output as a page shows it, where a line of `...` stands for any lines left out.
import { closest } from 'fastest-levenshtein';

const GAP = '...';

const linesOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.trimEnd());
const shapeOf = (line) => line.replace(/[-+]?\d[\d.e+-]*/g, '0').replace(/\s+/g, '');

/** The index of the line itself, or else of the one most like it apart from numbers. */
function likest(line, lines) {
  if (lines.includes(line)) return lines.indexOf(line);
  const shapes = lines.map(shapeOf);
  return Math.max(0, shapes.indexOf(closest(shapeOf(line), shapes)));
}

/** The same excerpt as `shown`, but of `output`. The two are equal if the page is right. */
export function excerptOf(output, shown) {
  const lines = linesOf(output);
  const parts = [[]];
  for (const line of linesOf(shown)) {
    if (line === GAP) parts.push([]);
    else parts.at(-1).push(line);
  }
  let next = 0;
  const taken = parts.map((part, i) => {
    if (part.length === 0) return [];
    const start = i === 0 ? 0 : next + likest(part[0], lines.slice(next));
    next = i === parts.length - 1 ? lines.length : start + part.length;
    return lines.slice(start, next);
  });
  return taken.flatMap((part, i) => (i === 0 ? part : [GAP, ...part])).join('\n');
}

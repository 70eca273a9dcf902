// A cap3d <block> or <poly>: an outline in the frame basepoint + a v1 + b v2, swept along hvector.
import type { Box, Prism, Vertex } from '../../../solvers/structure/structure.js';
import { cornersToBox } from '../input/geometry.js';
import { MAX_COORDINATE } from '../input/limits.js';
import { NUMERAL } from '../input/numeral.js';
import { faultAt } from '../input/source.js';
import { PER_METRE } from '../input/units.js';
import { quote } from '../plain-text.js';
import type { Fields, Vector } from './fields.js';
import type { Section } from './sections.js';

export const UNIT = 'um';

const VERTEX = new RegExp(String.raw`^\(\s*(${NUMERAL})\s*,\s*(${NUMERAL})\s*\)$`);

const UNIT_SQUARE: readonly Vertex[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** The `(a,b)` pairs of a <coord>. */
export function readOutline(file: string, { statements, line }: Section): Vertex[] {
  const outline = statements.flatMap((statement) =>
    statement.text.split(/(?<=\))[\s,]*(?=\()/).map((pair): Vertex => {
      const vertex = VERTEX.exec(pair)?.slice(1).map(Number);
      if (!vertex?.every((x) => Math.abs(x) <= MAX_COORDINATE))
        throw faultAt(file, statement.line, `a vertex is two numbers, (a,b), not ${quote(pair)}`);
      return [vertex[0], vertex[1]];
    }),
  );
  if (outline.length < 3)
    throw faultAt(file, line, `a polygon needs 3 vertices or more, not ${outline.length}`);
  return outline;
}

export function readPrism(fields: Fields, outline: readonly Vertex[]): Prism {
  const [base, v1, v2, h] = ['basepoint', 'v1', 'v2', 'hvector'].map((key) => fields.vector(key));
  if (v1[2] !== 0 || v2[2] !== 0 || h[0] !== 0 || h[1] !== 0) {
    fields.fail(`this <${fields.section.tag}> is tilted; v1 and v2 must be level, and hvector vertical`);
  }
  const perMetre = PER_METRE[UNIT];
  const along = (axis: number, [a, b]: Vertex): number =>
    (base[axis] + a * v1[axis] + b * v2[axis]) / perMetre;
  const [z0, z1] = [base[2] / perMetre, (base[2] + h[2]) / perMetre];
  return {
    polygon: outline.map((vertex): Vertex => [along(0, vertex), along(1, vertex)]),
    z: [Math.min(z0, z1), Math.max(z0, z1)],
  };
}

function axesOf(v: Vector): number {
  return Number(v[0] !== 0) + Number(v[1] !== 0) + Number(v[2] !== 0);
}

/** A box if each edge runs along an axis of its own, else a prism. */
export function readBlock(fields: Fields): Box | Prism {
  const base = fields.vector('basepoint');
  const [u, v, w] = [fields.vector('v1'), fields.vector('v2'), fields.vector('hvector')];
  const aligned =
    Math.max(axesOf(u), axesOf(v), axesOf(w)) <= 1 && base.every((_, a) => axesOf([u[a], v[a], w[a]]) <= 1);
  if (!aligned) return readPrism(fields, UNIT_SQUARE);
  const far = (a: number): number => base[a] + u[a] + v[a] + w[a];
  return cornersToBox([base[0], base[1], base[2], far(0), far(1), far(2)], UNIT);
}

// Panels as one FasterCap list, with the files that it names embedded in it.
import { isSame, spelt } from '../../../solvers/charge/complex.js';
import { INTERFACE, type Panel, type PanelModel } from '../../../solvers/charge/panels.js';
import { areaVector } from '../../../solvers/charge/surface/facets.js';
import { toDigits } from '../../../solvers/structure/numbers.js';
import { between, cross, minus, norm, plus, type Point, unit } from '../../../solvers/structure/vectors.js';
import { printable } from '../plain-text.js';

/** Well before a panel's front. */
function referenceOf({ corners }: Panel): Point {
  const side = minus(corners[1], corners[0]);
  const normal = corners.length === 2 ? cross(side, [0, 0, 1]) : areaVector(corners);
  return plus(
    between(corners[0], corners[corners.length - 1], 0.5),
    Math.max(...corners.map((p) => norm(minus(p, corners[0])))),
    norm(normal) > 0 ? unit(normal) : normal,
  );
}

export function* toPanelList(
  { dimensions, conductors, panels }: PanelModel,
  perMetre: number,
  notes: readonly string[],
): Generator<string> {
  const spell = (p: Point): string =>
    p
      .slice(0, dimensions)
      .map((x) => toDigits(x * perMetre, 12))
      .join(' ');
  const origin = spell([0, 0, 0]);
  // By conductor with the interfaces last, and then by media. A sheet between two media is written once for each.
  const owners = [...conductors, ''].map(() => new Map<string, Panel[]>());
  for (const panel of panels) {
    const { conductor, front, back } = panel;
    const media =
      conductor === INTERFACE
        ? [`${spelt(front)} ${spelt(back)}`]
        : (isSame(front, back) ? [front] : [front, back]).map(spelt);
    const own = owners[conductor === INTERFACE ? conductors.length : conductor];
    for (const each of media) if (own.get(each)?.push(panel) === undefined) own.set(each, [panel]);
  }
  const sections = owners.flatMap((own, owner) =>
    [...own].map(([media, members], k) => ({ owner, media, members, isLast: k === own.size - 1 })),
  );

  yield `* ${dimensions === 2 ? '2D cross-section' : 'Panels'} written by Greenwalk. A length of ${perMetre} is one metre.\n`;
  for (const note of notes) yield `* Note: ${printable(note)}.\n`;
  for (const [k, { owner, media, isLast }] of sections.entries())
    yield owner < conductors.length
      ? `C part${k + 1} ${media} ${origin}${isLast ? '' : ' +'}\n`
      : `D part${k + 1} ${media} ${origin} ${origin}\n`;
  yield 'End\n';
  for (const [k, { owner, members }] of sections.entries()) {
    yield `\nFile part${k + 1}\n0 part ${k + 1}\n`;
    const name = printable(conductors.at(owner) ?? 'interface').replace(/\s/g, '_');
    for (const panel of members) {
      const points = owner < conductors.length ? panel.corners : [...panel.corners, referenceOf(panel)];
      yield `${'STQ'[panel.corners.length - 2]} ${name} ${points.map(spell).join('  ')}\n`;
    }
    yield 'End\n';
  }
}

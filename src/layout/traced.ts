// Bare artwork as a layout: nets are traced through touching metal and cuts, and named by their labels.
import { Unions } from '../../solvers/structure/unions.js';
import { located } from '../formats/input/source.js';
import { quote } from '../formats/plain-text.js';
import type { Process } from '../technology/process.js';
import { contacts } from './contacts.js';
import { type Drawn, FILL, GROUNDED, type Layout, type Piece, pieceOf } from './layout.js';
import { FewOf } from './notices.js';
import type { LayoutOptions } from './routed.js';
import { describePoint } from './shapes.js';

/** A point, held as a shape with no size. */
export interface Label extends Drawn {
  readonly text: string;
}

export interface Artwork {
  readonly file: string;
  readonly name: string;
  /** Fill is marked by its owner. */
  readonly pieces: readonly Piece[];
  readonly labels: readonly Label[];
}

/** The names that are supplies without being asked, in any letter case. */
const SUPPLY = /^(v(dd|ss|cc|ee|pwr|gnd)[a-z]?|[ad]?(gnd|vdd|vss)|vpb|vnb)\d*!?$/i;

function describe({ text, x0, y0, stratum }: Label): string {
  return `${quote(text)} on ${stratum.name} at ${describePoint([x0, y0])}`;
}

export function tracedLayout(
  { file, name, pieces, labels }: Artwork,
  process: Process,
  { isSupply, onWarning }: LayoutOptions,
): Layout {
  const unions = new Unions(pieces.length);
  const under = new Map<number, number>();
  contacts(
    [...pieces, ...labels],
    (_, i) => Math.min(i, pieces.length),
    (a, b) => {
      if (b < pieces.length) unions.join(a, b);
      else if (pieces[a].stratum === labels[b - pieces.length].stratum) under.set(b - pieces.length, a);
    },
  );
  const [strays, shorts, opens] = [new FewOf('stray labels'), new FewOf('shorts'), new FewOf('opens')];
  const note = (list: FewOf, key: string, text: string): void =>
    list.add(key, () => located(file, undefined, text));
  const placed = labels
    .flatMap((label, i) => {
      const piece = under.get(i);
      if (piece === undefined)
        note(
          strays,
          describe(label),
          `the label ${describe(label)} lies on no metal of its layer, and names nothing`,
        );
      return piece === undefined ? [] : [{ label, cluster: unions.root(piece) }];
    })
    .sort((a, b) => Number(a.label.text > b.label.text) - Number(a.label.text < b.label.text));
  const [byCluster, byText] = [new Map<number, Label>(), new Map<string, (typeof placed)[number]>()];
  for (const each of placed) {
    const { label, cluster } = each;
    const [other, twin] = [byCluster.get(cluster) ?? label, byText.get(label.text) ?? each];
    byCluster.set(cluster, other);
    byText.set(label.text, twin);
    if (other.text !== label.text)
      note(
        shorts,
        `${other.text} ${label.text}`,
        `${describe(other)} and ${describe(label)} are shorted, and are taken as one net`,
      );
    if (twin.cluster === cluster) continue;
    note(
      opens,
      label.text,
      `${describe(twin.label)} is not joined to ${describe(label)}; they are taken as one net`,
    );
    unions.join(cluster, twin.cluster);
  }
  for (const list of [shorts, opens, strays]) list.messages().forEach(onWarning);

  const [nets, supplies]: string[][] = [[], []];
  const owners = new Map<number, number>();
  for (const [text, { cluster }] of byText) {
    if (!SUPPLY.test(text) && !isSupply(text)) continue;
    supplies.push(text);
    owners.set(unions.root(cluster), GROUNDED);
  }
  for (const [text, { cluster }] of byText)
    if (!owners.has(unions.root(cluster))) owners.set(unions.root(cluster), nets.push(text) - 1);
  const labelled = nets.length;
  // A net with no label is named after its lowest, leftmost corner in nanometres, so that the name survives a re-save.
  const corners = new Map<number, Piece>();
  pieces.forEach((piece, i) => {
    const root = unions.root(i);
    const first = corners.get(root) ?? piece;
    const isEarlier =
      (piece.stratum.bottom - first.stratum.bottom || piece.x0 - first.x0 || piece.y0 - first.y0) <= 0;
    if (!owners.has(root) && piece.owner !== FILL && isEarlier) corners.set(root, piece);
  });
  const taken = new Set(byText.keys());
  for (const [root, { stratum, x0, y0 }] of corners) {
    let text = `${stratum.name}_${[x0, y0]
      .map((x) => Math.round(x / 10))
      .join('_')
      .replaceAll('-', 'm')}`;
    while (taken.size === taken.add(text).size) text += '_';
    if (isSupply(text)) supplies.push(text);
    owners.set(root, isSupply(text) ? GROUNDED : nets.push(text) - 1);
  }
  const escaped = nets.map((text) => text.replaceAll('\\', '\\\\'));
  return {
    name,
    naming: { divider: '/', busBits: '[]' },
    process,
    nets: escaped,
    supplies,
    pieces: pieces.map((piece, i) =>
      pieceOf(piece, piece.stratum, owners.get(unions.root(i)) ?? FILL, false),
    ),
    networkOf: (net) => ({
      connections: net < labelled ? [{ pin: escaped[net], direction: 'B' }] : [],
      nodes: 1,
      resistors: [],
      nodeAt: () => 0,
    }),
  };
}

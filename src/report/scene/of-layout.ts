// A layout as a scene, as it is drawn: before any shrink, etch or coat.
import { FILL, GROUNDED, type Layout, type Stratum, unescaped } from '../../layout/layout.js';
import { ANGSTROM } from '../../layout/shapes.js';
import type { Card } from '../figures.js';
import { counted } from '../quantities.js';
import { LayerBuilder, sceneOf } from './builder.js';

/** More would not fit a browser's memory. */
const MOST_PIECES = 2e6;

export function layoutCards({ nets, pieces }: Layout): Card[] {
  if (pieces.length === 0) return [];
  const names = nets.map(unescaped);
  const unnamed = new Map<number, number>();
  for (const [owner, name] of [
    [GROUNDED, '(grounded metal)'],
    [FILL, '(fill)'],
  ] as const)
    if (pieces.some((piece) => piece.owner === owner)) unnamed.set(owner, names.push(name) - 1);
  const layers = new Map<Stratum, LayerBuilder>();
  for (const { x0, y0, x1, y1, corners, stratum, owner } of pieces.slice(0, MOST_PIECES)) {
    const { name, bottom, top } = stratum;
    const layer = layers.get(stratum) ?? new LayerBuilder(name, 'conductor');
    layers.set(stratum, layer);
    const net = unnamed.get(owner) ?? owner;
    if (corners)
      layer.addPrism(
        { polygon: corners.map(([x, y]) => [ANGSTROM * x, ANGSTROM * y]), z: [bottom, top] },
        net,
      );
    else layer.addBox([ANGSTROM * x0, ANGSTROM * y0, bottom, ANGSTROM * x1, ANGSTROM * y1, top], net);
  }
  const fromTop = [...layers].sort(([a], [b]) => b.bottom - a.bottom).map(([, layer]) => layer);
  const shown = pieces.length > MOST_PIECES ? `The first ${MOST_PIECES.toLocaleString('en')} of ` : '';
  return [
    {
      title: 'Layout',
      note: `${shown}${counted(pieces.length, 'shape')}, as drawn.`,
      isWide: true,
      figures: [sceneOf(fromTop, { nets: names, isPlane: false })],
    },
  ];
}
